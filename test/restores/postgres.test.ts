import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { openService, VERSION, versionedTable } from "../guest/existing.js";
import { session } from "../guest/postgres-sessions.js";
import { series } from "../server/changes.js";
import { serve } from "../support/app.js";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { postgres as d } from "../support/dialects.js";
import { needsPostgresPrograms } from "../support/needs.js";
import { postgresBinaries, programIn } from "../support/postgres-binaries.js";
import { startBackup, startPostgres, startStandby } from "../support/postgres-server.js";
import { balancer, expectConverged, proxyTo } from "./setting.js";

// Starting servers is most of the time here. So each server has several cases, each in a schema of its own.

const service = openService({ notes: versionedTable(d, "notes", { body: d.text() }) }).sync();

function open(url, schema = "public") {
  const address = `${url}?options=${encodeURIComponent(`-c search_path=${schema}`)}`;
  const connection = connect(address);
  onCleanup(connection.close);
  return { ...connection, address };
}

async function kept(starting) {
  const server = await starting;
  onCleanup(server.remove);
  return server;
}

/** A host that runs throughout, and a client that has synced. */
async function startCase(url, schema, directUrl = url, rewrite = (text) => text) {
  const database = open(url, schema);
  await database.sql(`create schema ${schema}; create table notes (id integer primary key, body text, ${VERSION});
    create table other (n integer); insert into notes (id, body) values (1, 'one'), (2, 'two')`);
  const served = await serve(service, database.store);
  const line = balancer(served);
  const client = await served.client({ fetch: (to, init) => line.fetch(rewrite(String(to)), init) });
  await client.sync();
  return { ...database, schema, client, line, direct: open(directUrl, schema) };
}

/** Leaves a write open, which is lost although later entries of the log are not. */
async function beginLongWrite(shop, laterEntries) {
  shop.slow = await session(shop.direct);
  await shop.slow("begin; update notes set body = 'slow' where id = 1");
  await shop.sql(`${series(laterEntries)} insert into notes (id, body) select i + 100, 'quick' from n`);
}

async function commitLongWrite({ slow, client }) {
  await slow("commit");
  await client.sync();
}

const otherTables = {
  async lost({ sql, client }) {
    for (let n = 0; n < 30; n++) await sql("insert into other values (1)");
    await client.sync();
  },
  after: ({ sql }) => sql("update notes set body = 'under a used id' where id = 1"),
};

/** Makes a request's cursor one from a host that gives no proofs: a version, a fingerprint and a bare position. */
const withoutProof = (url) =>
  url.replace(/(?<=cursor%5C%22%3A%5C%22)[\w-]+/, (cursor) => {
    const [tag, version, fingerprint, position] = JSON.parse(Buffer.from(cursor, "base64url").toString());
    const bare = JSON.stringify({ ...JSON.parse(position), proof: undefined });
    return Buffer.from(JSON.stringify([tag, version, fingerprint, bare])).toString("base64url");
  });

const CASES = {
  other_tables: otherTables,
  bare_cursor: { ...otherTables, rewrite: withoutProof },
  own_saves: {
    async lost({ client }) {
      client.notes.add({ id: 3, body: "three" });
      client.notes.remove(client.notes.get({ id: 2 }));
      await client.submit();
    },
  },
  pulled_writes: {
    async lost({ sql, client }) {
      await sql("update notes set body = 'lost'");
      await client.sync();
    },
    after: ({ sql }) => sql("update notes set body = 'same version' where id = 1"),
  },
  late_commit: { before: (shop) => beginLongWrite(shop, 2), lost: commitLongWrite },
  very_late_commit: { before: (shop) => beginLongWrite(shop, 300), lost: commitLongWrite },
};

async function promotedStandby(primary) {
  const standby = await kept(startStandby(primary));
  await open(standby.url).sql("select pg_promote()");
  return standby;
}

it.each([
  ["a promoted standby", promotedStandby],
  ["a base backup that is started as it is", (primary) => kept(startBackup(primary))],
])("brings every cache to what %s has", async (_, fork) => {
  needsPostgresPrograms();
  const primary = await kept(startPostgres());
  const proxy = await proxyTo(primary.url);
  const cases = [];
  for (const [name, steps] of Object.entries(CASES))
    cases.push({ ...(await startCase(proxy.url, name, primary.url, steps.rewrite)), ...steps });
  const untouched = await startCase(proxy.url, "untouched");
  for (const each of cases) await each.before?.(each);
  const survivor = await fork(primary);
  for (const each of cases) await each.lost(each);

  proxy.moveTo(survivor.url);
  for (const each of cases) await each.after?.(open(survivor.url, each.schema));
  // The new history goes past every transaction id of the old.
  const admin = open(survivor.url);
  for (let n = 0; n < 80; n++) await admin.sql("select pg_current_xact_id()");
  for (const { client, schema, line } of [...cases, untouched]) {
    await expect.poll(() => client.sync().then(() => true)).toBe(true);
    await expectConverged(client, open(survivor.url, schema).sql, schema);
    await client.sync();
    expect(line.downloads, schema).toBe(schema === "untouched" ? 1 : 2);
  }
});

it("brings a cache to what a dump has, in another cluster or over the same database", async () => {
  needsPostgresPrograms();
  const [first, second] = await Promise.all([kept(startPostgres()), kept(startPostgres())]);
  const proxy = await proxyTo(first.url);
  const shop = await startCase(proxy.url, "shop");
  const [binaries, dump] = [await postgresBinaries(), join(scratchFolder(), "dump")];
  const run = (program, ...args) => promisify(execFile)(programIn(binaries, program), args);
  await run("pg_dump", `--dbname=${first.url}`, "--format=custom", `--file=${dump}`);

  const secondUrl = Object.assign(new URL(second.url), { password: new URL(first.url).password });
  await open(second.url).sql(`alter role postgres password '${secondUrl.password}'`);

  for (const url of [first.url, secondUrl.href]) {
    await CASES.own_saves.lost(shop);
    await run("pg_restore", `--dbname=${url}`, "--clean", "--if-exists", dump);
    proxy.moveTo(url);
    const { sql } = open(url, "shop");
    await sql("update notes set body = 'after' where id = 1");
    await expect.poll(() => shop.client.sync().then(() => true)).toBe(true);
    await expectConverged(shop.client, sql);
  }
});

it("downloads nothing afresh after a restart that has lost nothing", async () => {
  needsPostgresPrograms();
  const server = await kept(startPostgres());
  const { client, sql, line } = await startCase(server.url, "shop");
  await CASES.pulled_writes.lost({ client, sql });
  await CASES.own_saves.lost({ client });
  await server.stop();
  await server.start();
  await expect.poll(() => client.sync().then(() => true)).toBe(true);
  await expectConverged(client, sql);
  expect(line.downloads).toBe(1);
});
