import { withReplicas } from "drizzle-orm/pg-core";
import { postgresStore } from "ifmatch/server/postgres";
import { expect, it } from "vitest";
import { openService, VERSION, versionedTable } from "../guest/existing.js";
import { session } from "../guest/postgres-sessions.js";
import { rowsOf, series } from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { postgres as d } from "../support/dialects.js";
import { needsPostgresPrograms } from "../support/needs.js";
import { startPostgres, startStandby } from "../support/postgres-server.js";

const service = openService({ notes: versionedTable(d, "notes", { body: d.text() }) }).sync();
const PAGES_OF_TWO = { host: { limits: { maxPageSize: 2 } } };
const REFUSAL = { code: "SERVICE_UNAVAILABLE", message: expect.stringContaining("hot standby") };

function open(server) {
  onCleanup(server.remove);
  const connection = connect(server.url);
  onCleanup(connection.close);
  return { ...connection, address: server.url };
}

// One test, because starting the two servers is most of its time.
it("loads from a hot standby, and pulls only from a primary", async () => {
  needsPostgresPrograms();
  const primaryServer = await startPostgres();
  const primary = open(primaryServer);
  await primary.sql(`create table notes (id integer primary key, body text, ${VERSION});
    ${series(3)} insert into notes (id, body) select i, 'old' from n`);
  const onPrimary = await serve(service, primary.store, PAGES_OF_TWO);
  const standby = open(await startStandby(primaryServer));
  const onStandby = await serve(service, standby.store, PAGES_OF_TWO);
  const replicated = await serve(service, postgresStore(withReplicas(primary.db, [standby.db])));

  /** A client behind a balancer, whose requests go to the hosts in `route` and then to the last of them. */
  async function balanced() {
    const client = await onPrimary.client({
      fetch: (url, init) => {
        const host = route.length > 1 ? route.shift() : route[0];
        return fetch(String(url).replace(onPrimary.url, host.url), init);
      },
    });
    return client;
  }
  let route = [onPrimary];
  const [client, viaReplicas] = [await balanced(), await replicated.client()];
  await Promise.all([client.sync(), viaReplicas.sync()]);
  const bodiesIn = ({ notes }) => notes.list().map(({ body }) => body);

  // A standby's snapshot does not list the open transaction, which is older than the one that has committed.
  const slow = await session(primary);
  await slow("begin; update notes set body = 'slow' where id = 1");
  await primary.sql("update notes set body = 'quick' where id = 2");
  await expect.poll(() => rowsOf(onStandby.plain(), "notes")).toMatchObject([{ body: "old" }, { body: "quick" }]);
  route = [onStandby];
  const outcome = await client.sync().catch((error) => error);
  await viaReplicas.sync();
  await slow("commit");
  route = [onPrimary];
  await Promise.all([client.sync(), viaReplicas.sync()]);
  expect(bodiesIn(viaReplicas)).toEqual(["slow", "quick", "old"]);
  expect(bodiesIn(client)).toEqual(["slow", "quick", "old"]);
  expect(outcome).toMatchObject(REFUSAL);
  expect([onStandby.warnings, replicated.warnings]).toEqual([[expect.stringContaining("hot standby")], []]);

  // A download's later page would be older than the place in the log that its first page noted.
  await standby.sql("select pg_wal_replay_pause()");
  await expect.poll(() => standby.sql("select pg_get_wal_replay_pause_state() as is")).toEqual([{ is: "paused" }]);
  await primary.sql("update notes set body = 'late' where id = 3");
  const fresh = await balanced();
  route = [onPrimary, onStandby];
  expect(await failureOf(fresh.sync())).toMatchObject(REFUSAL);

  await standby.sql("select pg_promote()");
  await fresh.sync();
  expect(bodiesIn(fresh)).toEqual(["slow", "quick", "late"]);
});
