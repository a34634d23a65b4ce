import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { memoryStorage, watchLoad } from "ifmatch/client";
import { beforeEach, describe, expect, it } from "vitest";
import { openService, ordersWithLines, VERSION, versionedTable } from "../guest/existing.js";
import { series } from "../server/changes.js";
import { failureOf, serve, startApp } from "../support/app.js";
import { backUp } from "../support/backup.js";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { sqlite as d } from "../support/dialects.js";
import { needsDialect } from "../support/needs.js";
import { balancer, expectConverged } from "./setting.js";

const notes = versionedTable(d, "notes", { body: d.text() });
const service = openService({ notes }).sync();
const seed = "insert into notes (id, body) values (1, 'one'), (2, 'two')";

beforeEach(() => needsDialect(d));

/** A client that has synced, and a backup from just after that. */
async function start(options = {}) {
  const app = await startApp(d, { notes }, service, { seed });
  const line = balancer(app);
  const client = await app.client({ fetch: line.fetch, ...options });
  await client.sync();
  return { app, line, client, restore: await backUp(app) };
}

function save(client, id, body) {
  client.notes.update(client.notes.get({ id }), { body });
  return client.submit();
}

const WAYS_TO_LEARN = {
  "its own update": ({ client }) => save(client, 1, "lost"),
  async "its own insert"({ client }) {
    client.notes.add({ id: 3, body: "lost" });
    await client.submit();
  },
  async "its own delete"({ client }) {
    client.notes.remove(client.notes.get({ id: 1 }));
    await client.submit();
  },
  async "a load"({ app, client }) {
    await app.sql("update notes set body = 'lost' where id = 1");
    await client.notes.load();
  },
  async "a conflict"({ app, client }) {
    await app.sql("update notes set body = 'lost' where id = 1");
    await failureOf(save(client, 1, "mine"));
    await client.rejectChanges();
  },
};

describe.each(Object.entries(WAYS_TO_LEARN))("a write that a client knows from %s", (_, learn) => {
  it("leaves the cache when a restore undoes it, whatever is saved afterwards", async () => {
    const { app, client, line, restore } = await start();
    await learn({ app, client });
    await restore();
    await app.sql(`${series(50)} insert into notes (id, body) select i + 10, 'later' from n`);
    await save(client, 2, "after");
    await client.sync();
    await expectConverged(client, app.sql);
    await client.sync();
    expect(line.downloads).toBe(2);
  });

  it("costs no download while the database has it", async () => {
    const { app, client, line } = await start();
    await learn({ app, client });
    await client.sync();
    await client.sync();
    await expectConverged(client, app.sql);
    expect(line.downloads).toBe(1);
  });
});

it("notices a lost save after both the client and the host have restarted, on a file that was copied back", async () => {
  const [file, backup] = ["live", "backup"].map((name) => join(scratchFolder(), name));
  const storage = memoryStorage();
  const session = async (work) => {
    const database = connect(file);
    await database.sql(`create table if not exists notes (id integer primary key, body text, ${VERSION})`);
    const served = await serve(service, database.store);
    const client = await served.client({ storage });
    await work(client, database.sql);
    await client.close();
    await served.close();
    database.close();
  };
  await session(async (client, sql) => {
    await sql(seed);
    await client.sync();
  });
  copyFileSync(file, backup);
  await session((client) => save(client, 1, "lost"));
  copyFileSync(backup, file);
  await session(async (client, sql) => {
    await client.sync();
    await expectConverged(client, sql);
  });
});

it("notices in one tab that another tab's save is lost", async () => {
  const storage = memoryStorage();
  const { app, client, restore } = await start({ storage });
  const other = await app.client({ storage });
  await save(other, 1, "lost");
  await restore();
  await client.sync();
  await expectConverged(client, app.sql);
  await expect.poll(() => other.notes.get({ id: 1 }).body).toBe("one");
});

it("brings back a row that a lost save took out of the sync filter", async () => {
  const { app, client, restore } = await start({ syncSets: { notes: { where: { body: { in: ["one", "two"] } } } } });
  await save(client, 1, "outside");
  await restore();
  await client.sync();
  await expectConverged(client, app.sql);
});

async function startOrders() {
  const { service, script } = ordersWithLines(d);
  const address = join(scratchFolder(), "orders.sqlite");
  const database = { ...connect(address), address };
  onCleanup(database.close);
  await database.sql(script);
  const client = await (await serve(service.sync(), database.store)).client();
  await client.sync();
  return { database, client, restore: await backUp(database) };
}

it("drops a composition's child that a load alone has brought", async () => {
  const { database, client, restore } = await startOrders();
  await database.sql("insert into lines values (3, 1, 'lost')");
  await client.lines.load({ where: { id: 3 } });
  await restore();
  await client.sync();
  expect(client.lines.list().map(({ item }) => item)).toEqual(["tea", "jam"]);
});

it.each(["download", "log"])("drops a lost write that a later page of the %s had brought", async (stage) => {
  const app = await startApp(d, { notes }, service, { seed, host: { limits: { maxPageSize: 2 } } });
  let [pages, restore] = [Number.NaN, undefined];
  const line = balancer(app, async (url) => {
    if (url.includes(".pull")) pages++;
    if (pages === 2) {
      restore = await backUp(app);
      await app.sql("update notes set body = 'lost' where id = 13");
    }
    if (pages === 3) await restore();
    return app;
  });
  const client = await app.client({ fetch: line.fetch });
  if (stage === "log") await client.sync();
  await app.sql(`${series(6)} insert into notes (id, body) select i + 10, 'new' from n`);
  if (stage === "download") await app.sql("delete from notes where id < 10");
  pages = 0;
  await client.sync();
  await expectConverged(client, app.sql);
});

it("does not move an old form over a lost save, onto another's write with the same version", async () => {
  const { app, client, restore } = await start();
  const form = { ...client.notes.get({ id: 1 }) };
  await save(client, 1, "lost");
  await client.sync();
  await restore();
  await app.sql("update notes set body = 'theirs' where id = 1");
  await client.sync();
  client.notes.update(form, { body: "mine" });
  expect(await failureOf(client.submit())).toMatchObject({ code: "CONFLICT" });
});

it.each(["before", "after"])(
  "finds the conflict of an open edit whose version is used again %s the pull",
  async (when) => {
    const { app, client, restore } = await start();
    await save(client, 1, "lost");
    client.notes.update(client.notes.get({ id: 1 }), { body: "mine" });
    client.notes.update(client.notes.get({ id: 2 }), { body: "unharmed" });
    await restore();
    if (when === "after") await client.sync();
    await app.sql("update notes set body = 'theirs' where id = 1");
    if (when === "before") await client.sync();
    expect(await failureOf(client.submit())).toMatchObject({ code: "CONFLICT", conflicts: [{ key: { id: 1 } }] });
    client.conflicts[0].resolve("ClientWins");
    await client.submit();
    expect(await app.sql("select body from notes")).toEqual([{ body: "mine" }, { body: "unharmed" }]);
  },
);

it("finds the conflict of a child's edit whose parent's version is used again", async () => {
  const { database, client, restore } = await startOrders();
  await database.sql("update lines set item = 'lost' where id = 1");
  await client.sync();
  client.lines.update(client.lines.get({ id: 1 }), { item: "mine" });
  await restore();
  await client.sync();
  await database.sql("update lines set item = 'theirs' where id = 1");
  expect(await failureOf(client.submit())).toMatchObject({ code: "CONFLICT" });
});

it("finds the conflict of an edit that is based on a lost version, if versions are random", async () => {
  const notes = d.table("notes", { id: d.integer().primaryKey(), body: d.text(), version: d.text() });
  const app = await startApp(d, { notes }, openService({ notes }).sync(), { seed });
  const client = await app.client();
  await client.sync();
  const restore = await backUp(app);
  await save(client, 1, "lost");
  await restore();
  await app.sql("update notes set body = 'theirs' where id = 1");
  expect(await failureOf(save(client, 1, "mine"))).toMatchObject({ code: "CONFLICT" });
});

it("makes every client download afresh once the log's nonces are changed, as the manual says", async () => {
  const { app, client, line } = await start();
  await app.sql(`update "_ifmatch_log_app" set nonce = nonce + 1`);
  await client.sync();
  expect(line.downloads).toBe(2);
});

it("tells a stream and a live load of a restore", async () => {
  const { app, client, restore } = await start();
  const loader = await app.client();
  const watched = watchLoad(loader.notes, {}, { live: true });
  onCleanup(watched.subscribe(() => {}));
  client.startSync();
  const bodies = () => [client, loader].map(({ notes }) => notes.get({ id: 1 })?.body);
  await app.sql("update notes set body = 'lost' where id = 1");
  await expect.poll(bodies).toEqual(["lost", "lost"]);
  await restore();
  await expect.poll(bodies).toEqual(["one", "one"]);
});
