import { eq } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { column, insert, refusal, rowsOf, update } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { hostOn, http, idsIn, openService, syncedClient, trigger, VERSION, versionedTable } from "./existing.js";

const NOTES = `create table notes (id integer primary key, body text, trashed integer not null default 0, ${VERSION});
  insert into notes (id, body) values (1, 'one'), (2, 'two');`;
const SKIPPED = { code: "UNPROCESSABLE_CONTENT", issues: [{ set: "notes" }] };

describe.each(dialects)("a write that the table's own trigger skips on $name", (d) => {
  const notes = versionedTable(d, "notes", { body: d.text(), trashed: d.integer().notNull().default(0) });
  const service = openService({ notes }).sync();
  const skip = (op, when) => trigger(d, "guard", `before ${op} on notes`, { when, skips: true });
  const trashOnDelete = trigger(d, "trash", "before delete on notes", {
    statements: "update notes set trashed = 1 where id = old.id;",
    skips: true,
  });
  const bodies = (app) => column(app, "select body from notes order by id");

  it("is refused if it is an update, and the edit is kept until it can be saved", async () => {
    const app = await hostOn(d, NOTES + skip("update", "new.body = 'rude'"), service);
    const client = await syncedClient(app);
    client.notes.update(client.notes.get(1), { body: "rude" });
    expect(await failureOf(client.submit())).toMatchObject(SKIPPED);
    expect([client.notes.get(1).body, client.hasChanges]).toEqual(["rude", true]);
    client.notes.update(client.notes.get(1), { body: "kind" });
    await client.submit();
    expect(await bodies(app)).toEqual(["kind", "two"]);
  });

  it("is refused if it is a delete, and the row stays in the cache", async () => {
    const app = await hostOn(d, NOTES + skip("delete"), service);
    const client = await syncedClient(app);
    client.notes.remove(client.notes.get(1));
    expect(await failureOf(client.submit())).toMatchObject(SKIPPED);
    expect(client.hasChanges).toBe(true);
    client.rejectChanges();
    expect(idsIn(client.notes)).toEqual([1, 2]);
  });

  it("is refused if it is an insert, and takes the rest of its changeset with it", async () => {
    const app = await hostOn(d, NOTES + skip("insert", "new.body = 'rude'"), service);
    const changes = ["kind", "rude", "fine"].map((body, at) => insert("notes", { id: 3 + at, body }));
    expect(await refusal(app.trpc, ...changes)).toMatchObject({ ...SKIPPED, issues: [{ change: 1 }] });
    expect(await bodies(app)).toEqual(["one", "two"]);
  });

  it("is traced to its row among updates that went through", async () => {
    const app = await hostOn(d, NOTES + skip("update", "old.id = 2"), service);
    const changes = (await rowsOf(app.trpc, "notes")).map((row) => update("notes", row, { body: "new" }));
    expect(await refusal(app.trpc, ...changes)).toMatchObject({ ...SKIPPED, issues: [{ change: 1 }] });
    expect(await bodies(app)).toEqual(["one", "two"]);
  });

  it("is a 422 over HTTP", async () => {
    const app = await hostOn(d, NOTES + skip("update"), service);
    const headers = { "if-match": (await http(app, "GET", "/notes/1")).etag };
    expect((await http(app, "PATCH", "/notes/1", { headers, body: '{"body":"new"}' })).status).toBe(422);
  });

  it("is saved if the trigger turns a delete into a flag, and the cache has the flagged row", async () => {
    const app = await hostOn(d, NOTES + trashOnDelete, service);
    const client = await syncedClient(app);
    client.notes.remove(client.notes.get(1));
    await client.submit();
    expect([client.notes.get(1), client.hasChanges]).toMatchObject([{ trashed: 1 }, false]);
    client.notes.update(client.notes.get(1), { trashed: 0 });
    await client.submit();
  });

  it("is saved if that flag takes the row out of scope, and the cache loses the row", async () => {
    const scoped = openService({ notes }).rules("notes", { scope: () => eq(notes.trashed, 0) });
    const app = await hostOn(d, NOTES + trashOnDelete, scoped);
    const client = await app.client();
    client.notes.remove((await client.notes.load()).rows[0]);
    await client.submit();
    expect([idsIn(client.notes), await column(app, "select trashed from notes order by id")]).toEqual([[2], [1, 0]]);
  });

  it("is saved if it is an update that would have changed nothing", async () => {
    const app = await hostOn(d, NOTES + skip("update", "new.body = old.body and new.version = old.version"), service);
    const [row] = await rowsOf(app.trpc, "notes");
    const { saved } = await app.trpc.submit.mutate({ changes: [update("notes", row, { body: "one" })] });
    expect(saved).toMatchObject([{ row: { id: 1, body: "one" } }]);
  });
});

describe("a write that something other than a trigger skips", () => {
  const serviceOn = (d) => openService({ notes: versionedTable(d, "notes", { body: d.text() }) });

  it("is refused when SQLite's ON CONFLICT IGNORE drops it", async () => {
    const script = NOTES.replace("body text", "body text unique on conflict ignore");
    const app = await hostOn(sqlite, script, serviceOn(sqlite));
    const [row] = await rowsOf(app.trpc, "notes");
    expect(await refusal(app.trpc, update("notes", row, { body: "two" }))).toMatchObject(SKIPPED);
    expect(await refusal(app.trpc, insert("notes", { id: 3, body: "two" }))).toMatchObject(SKIPPED);
  });

  it("is saved when suppress_redundant_updates_trigger finds nothing to write", async () => {
    const script = `${NOTES} create trigger z_min_update before update on notes
      for each row execute function suppress_redundant_updates_trigger()`;
    const app = await hostOn(postgres, script, serviceOn(postgres));
    const [row] = await rowsOf(app.trpc, "notes");
    const { saved } = await app.trpc.submit.mutate({ changes: [update("notes", row, { body: "one" })] });
    expect(saved).toMatchObject([{ row: { id: 1, body: "one" } }]);
  });
});
