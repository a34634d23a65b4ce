import { sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import {
  existingDatabase,
  http,
  openService,
  ordersWithLines,
  syncedClient,
  VERSION,
  versionedTable,
} from "../guest/existing.js";
import {
  check,
  column,
  conflictsOf,
  insert,
  refusal,
  remove,
  rowsOf,
  save,
  update,
  WRITABLE,
} from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { postgres as d } from "../support/dialects.js";
import { needsServer, needsUsualDriver } from "../support/needs.js";

const notes = versionedTable(d, "notes", { body: d.text() });
const NOTES = `create table notes (id integer primary key, body text, ${VERSION}); insert into notes values (1, 'old');`;

/** Two schemas with the same tables. The host's connections start in `home`. */
async function twoSchemas(script = NOTES) {
  needsServer();
  const open = async () => {
    const database = await existingDatabase(d, script);
    return { ...database, name: (await column(database, "select current_schema()"))[0] };
  };
  return { home: await open(), tenant: await open() };
}

const setPath = ({ tx, defer }, ...schemas) =>
  d.run(tx.execute(sql`select set_config('search_path', ${schemas.map(({ name }) => name).join()}, true)`), defer);
const pickedBy = (service, ...schemas) => service.onTransaction((given) => setPath(given, ...schemas));
const lastError = (app) => app.errors.at(-1)?.error.message;

describe("a table that search_path picks, and that has no triggers,", () => {
  it.each(["with", "without"])(
    "is loaded, and not saved to by any route, %s the host's schema on the path",
    async (how) => {
      const { home, tenant } = await twoSchemas();
      const app = await serve(pickedBy(openService({ notes }), tenant, ...(how === "with" ? [home] : [])), home.store);
      const [client, trpc] = [await app.client(), app.plain()];
      const [row] = (await client.notes.load()).rows;
      const expectRefused = async (saving) => {
        app.errors.length = 0;
        await failureOf(saving);
        expect(app.errors[0].error.message).toMatch(new RegExp(`${tenant.name}.*notes`));
      };
      client.notes.update(row, { body: "new" });
      await expectRefused(client.submit());
      for (const change of [insert("notes", { id: 2 }), remove("notes", row), check("notes", row)])
        await expectRefused(save(trpc, change));
      const { etag } = await http(app, "GET", "/notes/1");
      const patched = await http(app, "PATCH", "/notes/1", { headers: { "if-match": etag }, body: '{"body":"new"}' });
      expect([patched.status, client.hasChanges]).toEqual([500, true]);
      for (const schema of [home, tenant]) expect(await column(schema, "select body from notes")).toEqual(["old"]);
    },
  );

  it("is not pulled from", async () => {
    const { home, tenant } = await twoSchemas();
    const app = await serve(pickedBy(openService({ notes }).sync(), tenant, home), home.store);
    await failureOf(syncedClient(app));
    expect(lastError(app)).toContain(`${tenant.name}.notes`);
  });

  it("is not written once a handler has picked it", async () => {
    const { home, tenant } = await twoSchemas();
    const service = defineService("app", {
      notes: defineEntity("Note", notes, { fields: { version: { timestamp: true } } }),
    });
    const rules = { allow: WRITABLE, onUpdate: (given) => setPath(given, tenant, home) };
    const app = await serve(service.rules("notes", rules), home.store);
    await refusal(app.plain(), update("notes", { id: 1, version: 1 }, { body: "new" }));
    expect(lastError(app)).toContain(`${tenant.name}.notes`);
  });

  it("is not written as a composition's child", async () => {
    const { service, script } = ordersWithLines(d);
    const { home, tenant } = await twoSchemas(script);
    await tenant.sql("drop table orders cascade");
    const app = await serve(pickedBy(service, tenant, home), home.store);
    await refusal(app.plain(), update("lines", (await rowsOf(app.plain(), "lines"))[0], { item: "new" }));
    expect(lastError(app)).toContain(`${tenant.name}.lines`);
  });

  it("is saved to if its tokens need no trigger", async () => {
    const { home, tenant } = await twoSchemas();
    const plain = d.table("notes", { id: d.integer().primaryKey(), body: d.text() });
    const app = await serve(pickedBy(openService({ notes: plain }), tenant, home), home.store);
    await expectOneOfTwoSaves(app);
    expect(await column(tenant, "select body from notes")).toEqual(["first"]);
  });
});

async function expectOneOfTwoSaves(app) {
  const clients = [await app.client(), await app.client()];
  for (const [at, client] of clients.entries())
    client.notes.update((await client.notes.load()).rows[0], { body: at ? "second" : "first" });
  await clients[0].submit();
  expect(await conflictsOf(clients[1])).toEqual(["update-update"]);
}

describe("a connection that has changed since the host started", () => {
  it.each([
    ["has another search_path", ({ home, tenant }) => `set search_path = ${tenant.name}, ${home.name}`],
    ["has a temporary table of that name", () => "create temp table notes as table notes"],
    ["has a temporary view of that name", ({ tenant }) => `create temp view notes as table ${tenant.name}.notes`],
  ])("neither saves nor pulls if it %s", async (_, statement) => {
    needsUsualDriver(d);
    const schemas = await twoSchemas();
    const { client: pool, store } = schemas.home.connect();
    pool.options.max = 1;
    const app = await serve(openService({ notes }).sync(), store);
    const client = await syncedClient(app);
    await pool.query(statement(schemas));
    await failureOf(client.sync());
    expect(lastError(app)).toMatch(/\w\.notes/);
    for (const id of [undefined, "with-an-id"]) {
      app.errors.length = 0;
      await failureOf(app.plain().submit.mutate({ id, changes: [insert("notes", { id: 2 })] }));
      expect(lastError(app)).toMatch(/\w\.notes/);
    }
    await pool.query("discard all");
    await save(app.plain(), insert("notes", { id: 2 }));
    await client.sync();
  });

  it("does not save to a table that a migration has put in the old one's place, until that has triggers", async () => {
    const { home } = await twoSchemas();
    const service = openService({ notes });
    await (await serve(service, home.store)).close();
    const app = await serve(service, home.store, { host: { install: false } });
    await home.sql(`drop table notes; ${NOTES}`);
    await refusal(app.plain(), update("notes", { id: 1, version: 1 }, { body: "new" }));
    expect(lastError(app)).toMatch(/on notes is missing/);
    await serve(service, home.store);
    await expectOneOfTwoSaves(app);
  });
});

describe("a tenant's schema in which the service is installed too", () => {
  it("has conflicts and pulls, with a warning of what it lacks", async () => {
    const { home, tenant } = await twoSchemas();
    const service = openService({ notes }).sync();
    await (await serve(service, tenant.store)).close();
    const app = await serve(pickedBy(service, tenant), home.store);
    const reader = await syncedClient(app);
    await expectOneOfTwoSaves(app);
    await reader.sync();
    expect(reader.notes.list()).toMatchObject([{ body: "first" }]);
    expect(await column(home, "select body from notes")).toEqual(["old"]);
    expect([app.errors, app.warnings]).toEqual([[], [expect.stringMatching(/live updates/i)]]);
  });

  it("is not pulled from with another schema's log", async () => {
    const { home, tenant } = await twoSchemas();
    const service = openService({ notes }).sync();
    await (await serve(service, tenant.store)).close();
    await tenant.sql("drop table notes");
    const app = await serve(pickedBy(service, tenant, home), home.store);
    await failureOf(syncedClient(app));
    expect(lastError(app)).toContain(`${home.name}.notes`);
  });
});
