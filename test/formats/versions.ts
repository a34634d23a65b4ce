import { indexedDbStorage } from "ifmatch/client/indexeddb";
import { sqliteStorage } from "ifmatch/client/sqlite";
import { hostService } from "ifmatch/server";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { createDatabase } from "../support/database.js";
import { runsOn } from "../support/drivers.js";
import { clientFactory } from "../support/generated.js";
import { leaveOutIf } from "../support/leave-out.js";
import { as, listen } from "../support/listen.js";
import { Network } from "../support/network.js";
import { needsRelease } from "./releases.js";
import { pad, SEED, USER } from "./story.js";

// Servers and clients of the story's service, from any version of the library: `today`, or one of `releases`.

export const today = {
  name: "today",
  tableFormat: 2,
  hasEveryDriver: true,
  hasLeanAnswers: true,
  hasBatches: true,
  hasSideEffects: true,
  ...{ pad, hostService, postgresStore, sqliteStore, listen, clientFactory, indexedDbStorage, sqliteStorage },
};

/** Leaves a test out if this version's server cannot run on the dialect's driver. */
export function needsServerOf(version, d) {
  needsRelease(version);
  const isUnreachable = d.name === "sqlite" ? runsOn("bun") : runsOn("pglite");
  leaveOutIf(
    isUnreachable && !version.hasEveryDriver,
    `They run a server of ${version.name}, which has only better-sqlite3 and node-postgres.`,
  );
}

/** Two versions in both orders: one begins some work, and the other finishes it. */
export const handovers = (release) => [
  { first: today, second: release },
  { first: release, second: today },
];

const tables = new Map();

/** A database with the story's rows, and nothing of ifmatch's yet. */
export async function padDatabase(d) {
  if (!tables.has(d)) tables.set(d, pad(d).tables);
  const database = await createDatabase(d, tables.get(d));
  await database.sql(SEED);
  const titles = async () =>
    (await database.sql("select title from notes where team = 1 order by id")).map(({ title }) => title);
  return { ...database, d, titles };
}

/** `reports` has what the host gave to `onError` and `onWarning`. */
export async function serverOf(version, { d, address }, options = {}) {
  const { db, close } = connect(address, { usualDriver: !version.hasEveryDriver });
  onCleanup(close);
  const store = d.name === "sqlite" ? version.sqliteStore(db) : version.postgresStore(db);
  const reports = [];
  const report = (each) => reports.push(each);
  const host = await version.hostService(version.pad(d).service, store, {
    onError: report,
    onWarning: report,
    ...options,
  });
  const server = await version.listen("pad", host);
  const stop = async () => {
    await host.close();
    await server.close();
  };
  onCleanup(stop);
  return { d, url: server.url, host, reports, stop };
}

/** A client that the same version generated. `moveTo` sends its later requests to another server, as a balancer would. */
export async function clientOf(version, server, options = {}) {
  const create = await version.clientFactory(version.pad(server.d).service);
  const network = new Network();
  let { url } = server;
  const fetch = (address, init) => network.fetch(String(address).replace(server.url, url), init);
  const client = await create({ url, headers: as(USER), fetch, ...options });
  onCleanup(() => client.close().catch(() => {}));
  const moveTo = (other) => {
    url = other.url;
  };
  return { client, network, moveTo };
}

/** A client's rows, to compare with those of one that has just downloaded them. */
export const rowsOf = ({ notes, steps }) => ({
  notes: notes.list({ orderBy: { id: "asc" } }).map((row) => ({ ...row })),
  steps: steps.list({ orderBy: { id: "asc" } }).map((row) => ({ ...row })),
});

export async function freshRows(server) {
  const { client } = await clientOf(today, server);
  await client.sync();
  return rowsOf(client);
}
