import { memoryStorage, openEditor } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { edit, helpdesk, states } from "../client/desk.js";
import { series } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { times } from "./batches.js";

const WRITERS = { "the client": (desk) => desk, "an editor": (desk) => openEditor(desk) };
const [FIRST, SECOND] = [times(10, (at) => 11 + at), times(10, (at) => 21 + at)];

async function start(d, limits, { note = "", ...options } = {}) {
  const kit = helpdesk(d);
  const app = await kit.start(kit.service, { host: { limits } });
  await app.sql(`${series(30)} insert into tickets (id, title, note) select i + 10, 'Old', '${note}' from n`);
  const count = async (test) => Number((await app.column(`select count(*) from tickets where ${test}`))[0]);
  return { app, count, ...(await app.loaded(options)) };
}

/** Leaves two changesets of ten changes parked, with their conflicts resolved. */
async function parkTwo(app, writer, patch) {
  await app.sql("update tickets set priority = 2 where id in (11, 21)");
  for (const ids of [FIRST, SECOND]) {
    for (const id of ids) edit(writer.tickets, id, patch);
    await failureOf(writer.submit());
  }
  for (const conflict of writer.conflicts) conflict.resolve("Merge");
}

describe.each(Object.entries(WRITERS))("parked changesets of %s", (_, writerOf) => {
  describe.each([
    ["another row", [1]],
    ["a row of each", [12, 22, 1]],
  ])("that are resolved, with an edit of %s", (_, edited) => {
    it.each([
      ["maxChanges", { maxChanges: 20 }, "Mine", ""],
      ["maxRequestBytes", { maxRequestBytes: 8000 }, "m".repeat(500), ""],
      ["maxRequestValues", { maxRequestValues: 170 }, "Mine", ""],
      ["maxReplyBytes", { maxReplyBytes: 16_000 }, "Mine", "n".repeat(800)],
    ])("are each saved where together they would pass %s", async (_, limits, status, note) => {
      const { app, desk, count } = await start(sqlite, limits, { note });
      const writer = writerOf(desk);
      await parkTwo(app, writer, { status });
      for (const id of edited) edit(writer.tickets, id, { title: "Later" });
      await writer.submit();
      expect([await count("status <> 'open'"), await count("title = 'Later'")]).toEqual([20, edited.length]);
      expect(desk.pending).toEqual([]);
    });
  });

  it("are not joined by corrections that could then never be saved", async () => {
    const { desk, count } = await start(sqlite, { maxChanges: 15 });
    const writer = writerOf(desk);
    for (const ids of [FIRST, SECOND]) {
      for (const id of ids) edit(writer.tickets, id, { title: id === ids[0] ? "Refused" : "Mine" });
      await failureOf(writer.submit());
      await desk.sync();
    }
    for (const id of [11, 21]) edit(writer.tickets, id, { title: "Mine" });
    expect(await failureOf(writer.submit())).toMatchObject({
      code: "PAYLOAD_TOO_LARGE",
      limit: { option: "maxChanges", value: 15 },
      message: expect.stringContaining("one at a time"),
    });
    edit(writer.tickets, 21, { title: "Refused" });
    await writer.submit();
    await desk.sync();
    edit(writer.tickets, 21, { title: "Mine" });
    await writer.submit();
    expect(await count("title = 'Mine'")).toBe(20);
  });
});

describe.each(dialects)("a join that would be too large, on $name", (d) => {
  it("is avoided after a restart", async () => {
    const storage = memoryStorage();
    const { app, desk, count } = await start(d, { maxChanges: 20 }, { storage });
    await parkTwo(app, desk, { status: "Mine" });
    await desk.close();
    const { desk: again } = await app.connect({ storage });
    edit(again.tickets, 1, { status: "Mine" });
    await again.submit();
    expect(await count("status = 'Mine'")).toBe(21);
  });

  it("is avoided under a proxy's limit, of which the client is not told", async () => {
    const limited = (url, init) => (init.body?.length > 100_000 ? new Response("", { status: 413 }) : fetch(url, init));
    const { app, desk, count } = await start(d, {}, { fetch: limited });
    await parkTwo(app, desk, { status: "m".repeat(6000) });
    edit(desk.tickets, 1, { status: "Mine" });
    await desk.submit();
    expect(await count("status <> 'open'")).toBe(21);
  });

  it("leaves behind the changesets that only wait for the one that is corrected", async () => {
    const { desk, count } = await start(d, { maxChanges: 15 });
    for (const id of FIRST) edit(desk.tickets, id, { title: id === 11 ? "Refused" : "Mine" });
    for (const id of [12, ...SECOND]) {
      if (id === 12) await desk.enqueue();
      edit(desk.tickets, id, { status: "Later" });
    }
    await desk.enqueue();
    await desk.sync();
    expect(states(desk)).toEqual(["parked", "queued"]);
    edit(desk.tickets, 11, { title: "Mine" });
    await desk.submit();
    expect([await count("title = 'Mine'"), await count("status = 'Later'")]).toEqual([10, 11]);
  });

  it("keeps a conflict open, and the edits behind it", async () => {
    const { app, desk, count } = await start(d, { maxChanges: 15 });
    await app.sql("update tickets set priority = 2 where id = 11");
    for (const id of FIRST) edit(desk.tickets, id, { title: "Mine" });
    await failureOf(desk.submit());
    for (const id of [11, ...SECOND]) edit(desk.tickets, id, { status: "Later" });
    await desk.submit({ onConflict: "Merge" });
    expect([await count("title = 'Mine'"), await count("status = 'Later'")]).toEqual([10, 11]);
  });
});
