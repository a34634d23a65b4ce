import { describe, expect, it } from "vitest";
import { check, column, insert, refusal, remove, rowsOf, save, update } from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { postgres } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { idsIn, openService, syncedClient, VERSION, versionedTable } from "./existing.js";
import { ownedDatabase } from "./postgres-sessions.js";

const service = openService({ notes: versionedTable(postgres, "notes", { body: postgres.text() }) }).sync();
const FORBIDDEN = { code: "FORBIDDEN", issues: [{ change: 0, set: "notes" }] };

/** The owner installs the service. It is then hosted by a role that has `rights` on the notes, under these policies. */
async function start({ rights = "all", policies = [] }) {
  const { owner, login } = await ownedDatabase();
  await owner.sql(`create table notes (id integer primary key, body text, ${VERSION});
    insert into notes (id, body) values (1, 'one'), (2, 'two');
    ${policies.length > 0 ? "alter table notes enable row level security;" : ""}
    ${policies.map((policy, at) => `create policy policy_${at} on notes ${policy};`).join("\n")}`);
  await (await serve(service, owner.store)).close();
  await owner.sql(`grant select, insert, update, delete on all tables in schema public to ${login.role};
    revoke all on notes from ${login.role}; grant ${rights} on notes to ${login.role}`);
  const app = await serve(service, login.store, { host: { install: false } });
  const trpc = app.plain();
  const bodies = () => column(owner, "select body from notes order by id");
  return { ...app, sql: owner.sql, trpc, bodies, rows: await rowsOf(trpc, "notes") };
}

const READ = "for select using (true)";

describe("a host whose PostgreSQL role may not do everything", () => {
  it.each([
    ["no DELETE policy", { policies: [READ, "for update using (true)"] }],
    ["no DELETE right", { rights: "select, update" }],
  ])("refuses a delete under %s, and the client keeps both the edit and the row", async (_, setUp) => {
    const app = await start(setUp);
    const client = await syncedClient(app);
    client.notes.remove(client.notes.get(1));
    expect(await failureOf(client.submit())).toMatchObject(FORBIDDEN);
    expect(client.hasChanges).toBe(true);
    client.rejectChanges();
    expect([idsIn(client.notes), await app.bodies()]).toEqual([
      [1, 2],
      ["one", "two"],
    ]);
  });

  it.each([
    ["a policy that lets the row be read and not updated", { policies: [READ, "for update using (id = 2)"] }],
    ["no UPDATE policy", { policies: [READ] }],
    ["a WITH CHECK that fails", { policies: ["using (true) with check (body <> 'new')"] }],
    ["no UPDATE right", { rights: "select" }],
  ])("refuses an update under %s", async (_, setUp) => {
    const app = await start(setUp);
    expect(await refusal(app.trpc, update("notes", app.rows[0], { body: "new" }))).toMatchObject(FORBIDDEN);
    expect([await app.bodies(), app.errors]).toEqual([["one", "two"], []]);
  });

  it.each([
    ["a WITH CHECK that fails", { policies: ["using (true) with check (body <> 'new')"] }],
    ["no INSERT right", { rights: "select, update" }],
  ])("refuses an insert under %s", async (_, setUp) => {
    const app = await start(setUp);
    expect(await refusal(app.trpc, insert("notes", { id: 3, body: "new" }))).toMatchObject(FORBIDDEN);
  });

  it.each([
    ["policy", { policies: [READ, "for delete using (true)"] }],
    ["right", { rights: "select, delete" }],
  ])("deletes with a DELETE %s and no UPDATE one, and still checks the version", async (_, setUp) => {
    const app = await start(setUp);
    await save(app.trpc, remove("notes", app.rows[0]));
    await app.sql("update notes set body = 'plain'");
    expect((await refusal(app.trpc, remove("notes", app.rows[1]))).conflicts).toMatchObject([
      { kind: "delete-update" },
    ]);
    expect(await app.bodies()).toEqual(["plain"]);
  });

  it.each([
    ["rights", { rights: "select" }],
    ["policies", { policies: [READ] }],
  ])("refuses ensureUnchanged with only SELECT %s, which cannot lock the row", async (_, setUp) => {
    const app = await start(setUp);
    expect(await refusal(app.trpc, check("notes", app.rows[0]))).toMatchObject(FORBIDDEN);
  });

  it("names no key in a pull that the policies hide, though the set has no scope", async () => {
    const app = await start({ policies: ["using (body <> 'hidden')"] });
    const network = new Network();
    const client = await syncedClient(app, { fetch: network.fetch });
    for (const statement of [
      "insert into notes (id, body) values (987654321, 'hidden')",
      "update notes set body = 'hidden' where id in (1, 987654321)",
      "delete from notes where id in (2, 987654321)",
    ]) {
      await app.sql(statement);
      await client.sync();
    }
    expect(JSON.stringify(network.log)).not.toContain("987654321");
    expect(idsIn(client.notes)).toEqual([]);
  });
});
