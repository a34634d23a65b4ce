import { openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it, vi } from "vitest";
import { Ledger } from "../../dist/client/ledger/ledger.js";
import { Ancestry } from "../../dist/client/queue/ancestors.js";
import { edit, helpdesk, states } from "../client/desk.js";
import { series } from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { sqlite } from "../support/dialects.js";
import { enqueueEach, times } from "./batches.js";

const COUNT = 50;

/** How often the ledger is asked for a changeset's changes, or for a row's. */
async function readsDuring(work) {
  const { contents, changesTo } = Ledger.prototype;
  let reads = 0;
  const counted = (method) =>
    function (...given) {
      reads++;
      return method.apply(this, given);
    };
  Object.assign(Ledger.prototype, { contents: counted(contents), changesTo: counted(changesTo) });
  await work().finally(() => Object.assign(Ledger.prototype, { contents, changesTo }));
  return reads;
}

async function start() {
  const app = await helpdesk(sqlite).start();
  await app.sql(`${series(2 * COUNT)} insert into tickets (id, title) select i + 10, 'Old' from n`);
  return { app, ...(await app.loaded()) };
}

async function parkConflict({ app, desk }, ids, writer = desk) {
  await app.sql(`update tickets set priority = 2 where id = ${ids[0]}`);
  for (const id of ids) edit(writer.tickets, id, { title: "Mine" });
  await failureOf(writer.submit());
}

const PARKED = {
  "a conflict": (given) => parkConflict(given, [1]),
  "a large conflict": (given) =>
    parkConflict(
      given,
      times(COUNT, (at) => 11 + COUNT + at),
    ),
  "an editor's conflict": (given) => parkConflict(given, [1], openEditor(given.desk)),
  async "a refusal"({ desk }) {
    edit(desk.tickets, 1, { title: "Refused" });
    await failureOf(desk.submit());
  },
  async "a conflict that many wait for"({ app, desk }) {
    await app.sql("update tickets set priority = 2 where id = 1");
    await enqueueEach(desk, ...times(COUNT, (at) => () => edit(desk.tickets, 1, { note: `${at}` })));
    await desk.sync();
  },
};

const QUEUERS = {
  "the client": (desk) => enqueueEach(desk, ...times(COUNT, (at) => () => edit(desk.tickets, 11 + at, { note: "N" }))),
  async "an editor for each"(desk) {
    for (let at = 0; at < COUNT; at++) {
      const editor = openEditor(desk);
      edit(editor.tickets, 11 + at, { note: "N" });
      await editor.enqueue();
      editor.close();
    }
  },
};

it("queues edits of one row behind a parked changeset without going through the row's earlier ones", async () => {
  const given = await start();
  await parkConflict(given, [1]);
  const { versionsOf } = Ancestry.prototype;
  let passed = 0;
  const spy = vi.spyOn(Ancestry.prototype, "versionsOf").mockImplementation(function (...row) {
    const versions = versionsOf.apply(this, row);
    passed += versions.length;
    return versions;
  });
  onCleanup(() => spy.mockRestore());
  await enqueueEach(given.desk, ...times(COUNT, (at) => () => edit(given.desk.tickets, 11, { note: `${at}` })));
  expect(passed).toBeLessThan(COUNT);
});

describe.each(Object.entries(QUEUERS))("queueing through %s", (_, queue) => {
  it.each(Object.entries(PARKED))("costs about the same behind %s", async (_, park) => {
    const [free, stopped] = [await start(), await start()];
    await park(stopped);
    const usual = await readsDuring(() => queue(free.desk));
    expect(usual / COUNT).toBeLessThan(30);
    expect((await readsDuring(() => queue(stopped.desk))) / usual).toBeLessThan(5);
    await stopped.desk.sync();
    expect(await stopped.app.column("select count(*) from tickets where note = 'N'")).toEqual([COUNT]);
  });
});

const folders = sqlite.table("folders", {
  id: sqlite.id(),
  name: sqlite.text(),
  parentId: sqlite.integer("parent_id").references(() => folders.id, { onDelete: "cascade" }),
});
const tree = defineService("tree", { folders: defineEntity("Folder", folders, { concurrencyCheck: true }) }).rules(
  "folders",
  { allow: ["update", "delete"], validate: ({ row }) => (row.name === "Refused" ? "Is not wanted." : undefined) },
);

describe("what waits for a parked changeset", () => {
  /** The comment's edit is refused, and then unrelated removals are queued. */
  async function refusedComment() {
    const { app, desk } = await start();
    await app.sql(
      "create trigger no before update on comments when new.body = 'No' begin select raise(abort, 'No'); end",
    );
    edit(desk.comments, 1, { body: "No" });
    await failureOf(desk.submit());
    await enqueueEach(desk, ...[11, 12].map((id) => () => desk.tickets.remove(desk.tickets.get(id))));
    return { app, desk };
  }

  it("includes the removal of a row that a load has since shown to be above it", async () => {
    const { app, desk } = await refusedComment();
    await app.sql("update comments set ticket_id = 2");
    await desk.comments.load();
    await enqueueEach(desk, () => desk.tickets.remove(desk.tickets.get(2)));
    await desk.sync();
    expect(states(desk)).toEqual(["parked", "queued"]);
  });

  it("includes the removal of a row that the queue has since put above it", async () => {
    const app = await startApp(sqlite, { folders }, tree, {
      seed: "insert into folders (id, parent_id) values (1, null), (2, null), (3, 2), (4, null), (5, null)",
    });
    const client = await app.client();
    await client.folders.load();
    edit(client.folders, 3, { name: "Refused" });
    await failureOf(client.submit());
    await enqueueEach(
      client,
      ...[4, 5].map((id) => () => client.folders.remove(client.folders.get(id))),
      () => edit(client.folders, 2, { parentId: 1 }),
      () => client.folders.remove(client.folders.get(1)),
    );
    await client.sync();
    expect([states(client), (await app.sql("select id from folders")).length]).toEqual([["parked", "queued"], 3]);
  });
});
