import { describe, expect, it } from "vitest";
import { edit, helpdesk } from "../client/desk.js";
import { series } from "../server/changes.js";
import { observed, storages } from "../storage/storages.js";
import { dialects, sqlite } from "../support/dialects.js";
import { scaled } from "../support/runs.js";
import { enqueueEach, times } from "./batches.js";

describe.each(dialects)("draining a long queue on $name", (d) => {
  const { start } = helpdesk(d);
  // Each changeset is a commit, which takes longer on PostgreSQL. The benchmark has 2,000 there too.
  const count = d === sqlite ? 2 * scaled(1000) : 400;
  const half = count / 2;

  it.each([
    {
      work: "many rows",
      edit: (desk, at) => edit(desk.tickets, 10 + at, { title: "Edited" }),
      check: ["select count(*) from tickets where title = 'Edited'", count],
    },
    {
      work: "one row with a version",
      edit: (desk, at) => edit(desk.tickets, 1, { priority: at + 2 }),
      check: ["select priority from tickets where id = 1", count + 1],
    },
    {
      work: "one row that is checked by value",
      edit: (desk, at) => edit(desk.comments, 1, { stars: at }),
      check: ["select stars from comments", count - 1],
    },
    {
      work: "one row that is checked field by field",
      edit: (desk, at) =>
        edit(desk.tags, { ticketId: 1, name: "urgent" }, at % 2 ? { weight: at } : { color: `${at}` }),
      check: ["select weight from tags", count - 1],
    },
    {
      work: "new rows, each then edited",
      edit: (desk, at, drafts) =>
        at % 2
          ? desk.tickets.update(drafts.pop(), { note: "Edited" })
          : drafts.push(desk.tickets.add({ title: "New" })),
      check: ["select count(*) from tickets where title = 'New' and note = 'Edited'", half],
    },
    {
      work: "one new row",
      edit: (desk, at, drafts) =>
        at ? desk.tickets.update(drafts[0], { priority: at + 1 }) : drafts.push(desk.tickets.add({ title: "New" })),
      check: ["select priority from tickets where title = 'New'", count],
    },
    {
      work: "the children of one parent",
      edit: (desk, at) => edit(desk.steps, 1 + (at % 2), { label: `${at}` }),
      check: ["select label from steps where id = 2", 199],
      size: 200,
    },
  ])(
    "takes a request for twenty changesets or more, on $work",
    async ({ edit, check: [query, expected], size = count }) => {
      const app = await start();
      await app.sql(`${series(count)} insert into tickets (id, title) select i + 9, 'Old' from n`);
      if (d !== sqlite) await app.sql("alter table tickets alter id restart with 5000");
      const { desk, network } = await app.loaded();
      const drafts = [];
      await enqueueEach(desk, ...times(size, (at) => () => edit(desk, at, drafts)));
      const saved = [];
      desk.onSettled(({ id, outcome }) => outcome === "saved" && saved.push(id));
      const ids = desk.pending.map(({ id }) => id);
      network.log = [];
      await desk.sync();
      expect(network.log.length).toBeLessThanOrEqual(size / 20);
      expect(saved).toEqual(ids);
      expect(Number((await app.column(query))[0])).toBe(expected);
    },
  );
});

describe.each(storages)("a queue on one row, in $name storage", ({ create }) => {
  async function costOf(count) {
    const app = await helpdesk(sqlite).start();
    const storage = observed(create());
    const { desk } = await app.loaded({ storage });
    await desk.flush();
    const written = () => {
      const batches = storage.batches.splice(0);
      const records = batches.flatMap(({ cache, modifications, notices }) => [...cache, ...modifications, ...notices]);
      return { writes: batches.length, records: records.length, bytes: JSON.stringify(records).length };
    };
    written();
    await enqueueEach(desk, ...times(count, (at) => () => edit(desk.tickets, 1, { priority: at + 2 })));
    const queueing = written();
    await desk.sync();
    expect(await app.column("select priority from tickets where id = 1")).toEqual([count + 1]);
    return { queueing, draining: written() };
  }

  it("writes about ten times as much for ten times the changesets", async () => {
    const [small, large] = [await costOf(scaled(120)), await costOf(10 * scaled(120))];
    for (const phase of ["queueing", "draining"])
      for (const unit of ["writes", "records", "bytes"])
        expect(large[phase][unit] / small[phase][unit], `${unit} for ${phase}`).toBeLessThan(13);
  });
});
