import { join } from "node:path";
import { hostService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { column, conflictsOf } from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { ddlOf } from "../support/database.js";
import { postgres, sqlite } from "../support/dialects.js";
import { needsUsualDriver } from "../support/needs.js";
import { project } from "../support/project.js";
import { idsIn, statementsIn, syncedClient } from "./existing.js";
import { ownedDatabase } from "./postgres-sessions.js";

const PUSH = [join(ROOT, "node_modules/drizzle-kit/bin.cjs"), "push", "--force"];
const user = { id: "ann" };

const schema = (d, columns) => `
  import { integer, text, ${d === sqlite ? "sqliteTable" : "pgTable"} as table } from "drizzle-orm/${d === sqlite ? "sqlite" : "pg"}-core";
  export const orders = table("orders", {
    id: integer().primaryKey(), team: integer(), version: integer().notNull().default(1), ${columns}
  });
  export const lines = table("lines", { id: integer().primaryKey(), orderId: integer().notNull(), item: text() });`;
const service = (from) => `
  import { eq } from "drizzle-orm";
  import { defineEntity, defineService } from "ifmatch/server";
  import { lines, orders } from "./${from}.js";
  export const shop = defineService("shop", {
    orders: defineEntity("Order", orders, { fields: { version: { timestamp: true } } }),
    lines: defineEntity("Line", lines),
  })
    .associations({ orders: { lines: { many: "lines", by: ["orderId"], composition: true } } })
    .identity(({ ctx }) => ({ id: ctx.user.id }))
    .rules("orders", { allow: ["insert", "update", "delete"], scope: () => eq(orders.team, 1) })
    .sync();`;
const COLUMNS = "note: text(), fax: text()";

/** A project whose database was hosted with COLUMNS, and whose schema.ts and service.ts now have `columns`. */
async function start(d, columns = COLUMNS) {
  // The command chooses its own driver.
  needsUsualDriver(d);
  const app = project({
    "old-schema.ts": schema(d, COLUMNS),
    "old-service.ts": service("old-schema"),
    "schema.ts": schema(d, columns),
    "service.ts": service("schema"),
  });
  const load = (name) => import(join(app.folder, name));
  const address = d === sqlite ? join(app.folder, "shop.sqlite") : (await ownedDatabase()).owner.address;
  const config = { schema: "schema.ts", dbCredentials: { url: address }, tablesFilter: ["!_ifmatch_*"] };
  app.write("drizzle.config.json", JSON.stringify({ dialect: d === sqlite ? "sqlite" : "postgresql", ...config }));
  const database = connect(address);
  onCleanup(database.close);
  await database.sql(await ddlOf(d, { ...(await load("old-schema.ts")) }));
  await database.sql(`insert into orders (id, team, note) values (1, 1, 'one'), (2, 1, 'two');
    insert into lines values (1, 1, 'tea')`);
  const old = await serve((await load("old-service.ts")).shop, database.store);
  const { shop } = await load("service.ts");
  return {
    ...app,
    ...database,
    shop,
    old,
    migrate: (...command) => app.ifmatch("migrate", "service.ts", "--database", address, "--", ...command),
    /** Hosts the new service where the old one was. It must find nothing left to install. */
    async restart() {
      await old.close();
      return serve(shop, database.store, { port: old.port, host: { install: false } });
    },
  };
}

it("leaves drizzle-kit push nothing to do on PostgreSQL, with the manual's tablesFilter", async () => {
  const app = await start(postgres);
  const { stdout, stderr } = await app.node(...PUSH);
  expect(stdout + stderr).not.toMatch(/error|cannot drop/i);
  expect(stdout).toContain("No changes detected");
  await app.restart();
});

describe("ifmatch migrate", () => {
  it.each([
    [
      "rebuilds a composition's parent",
      'note: text().notNull().default(""), fax: text()',
      /`note` text DEFAULT '' NOT NULL/,
    ],
    ["drops a column of a scoped, synced table", "note: text()", /^(?!.*fax)/s],
  ])("lets drizzle-kit push through when it %s on SQLite", async (_, columns, definition) => {
    const app = await start(sqlite, columns);
    const { code, stderr } = await app.migrate(process.execPath, ...PUSH);
    expect(code, stderr).toBe(0);
    expect((await column(app, "select sql from sqlite_master where name = 'orders'"))[0]).toMatch(definition);

    const client = await syncedClient(await app.restart(), { user });
    expect([idsIn(client.orders), idsIn(client.lines)]).toEqual([[1, 2], [1]]);
    await app.sql("update lines set item = 'plain'");
    client.orders.update(client.orders.get(1), { note: "stale" });
    expect(await conflictsOf(client)).toEqual(["update-update"]);
  });

  describe.each([sqlite, postgres])("on $name", (d) => {
    /** A command that runs this SQL on the project's database, and exits with `code`. */
    const running = (statements, code = 0) => [
      process.execPath,
      "--input-type=module",
      "--eval",
      `import { readFileSync } from "node:fs";
       const { url } = JSON.parse(readFileSync("drizzle.config.json")).dbCredentials;
       const { default: driver } = await import("${d === sqlite ? "better-sqlite3" : "pg"}");
       await ${d === sqlite ? "new driver(url).exec" : "new driver.Pool({ connectionString: url }).query"}(${JSON.stringify(statements)});
       process.exit(${code});`,
    ];

    it("makes the rows that its command changed conflict with older edits, and has them pulled", async () => {
      const app = await start(d);
      const [editor, reader] = [await syncedClient(app.old, { user }), await syncedClient(app.old, { user })];
      const statements = "update orders set note = 'new' where id = 2; update lines set item = 'new'";
      const { code, stderr } = await app.migrate(...running(statements));
      expect(code, stderr).toBe(0);
      await app.restart();
      await reader.sync();
      expect([reader.orders.get(2).note, reader.lines.get(1).item]).toEqual(["new", "new"]);
      editor.orders.update(editor.orders.get(2), { note: "stale" });
      expect(await conflictsOf(editor)).toEqual(["update-update"]);
      editor.lines.update(editor.lines.get(1), { item: "stale" });
      expect(await conflictsOf(editor)).toEqual(["update-update"]);
    });

    it("fails if its command fails, and puts the triggers back", async () => {
      const app = await start(d);
      const { code, stderr } = await app.migrate(...running("create table has_run (id integer)", 1));
      expect(code, stderr).toBe(1);
      expect(await app.sql("select * from has_run")).toEqual([]);
      await app.restart();
    });
  });

  it("is pointed to by init", async () => {
    needsUsualDriver(sqlite);
    const { ifmatch } = project({ "schema.ts": schema(sqlite, COLUMNS) });
    expect((await ifmatch("init", "schema.ts", "--out", "service.ts")).stdout).toContain("ifmatch migrate");
  });
});

it("prints the repair when a host finds that a rebuild stopped halfway on SQLite", async () => {
  const app = await start(sqlite);
  await app.old.close();
  const [definition] = await column(app, "select sql from sqlite_master where name = 'orders'");
  await app.sql(`${definition.replace("orders", "__new_orders")};
    insert into __new_orders select * from orders; drop table orders`);

  const error = await failureOf(hostService(app.shop, app.store));
  expect(error).toMatchObject({ code: "SETUP", message: expect.stringContaining("__new_orders") });
  await app.sql(statementsIn(error.message));
  const client = await syncedClient(await serve(app.shop, app.store), { user });
  expect([idsIn(client.orders), idsIn(client.lines)]).toEqual([[1, 2], [1]]);
});
