import { execSync } from "node:child_process";
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { type Seeded, seedPostgres, seedSqlite } from "./database.js";
import type { Name } from "./entrant.js";
import { distant } from "./suites/distant.js";
import { editors } from "./suites/editors.js";
import { filtered } from "./suites/filtered.js";
import { grids } from "./suites/grids.js";
import { lists } from "./suites/lists.js";
import { live } from "./suites/live.js";
import { memory } from "./suites/memory.js";
import { merges } from "./suites/merges.js";
import { plainSql } from "./suites/plain-sql.js";
import { queue } from "./suites/queue.js";
import { clientRace, postgresRace, sqliteRace } from "./suites/races.js";
import { saves } from "./suites/saves.js";
import { scaling } from "./suites/scaling.js";
import { throughput } from "./suites/throughput.js";
import { tooling } from "./suites/tooling.js";
import { wide } from "./suites/wide.js";

const { values, positionals } = parseArgs({
  options: { "no-peers": { type: "boolean" }, help: { type: "boolean" } },
  allowPositionals: true,
});

// A promise, because contenders ask for their databases all at once.
let server: Promise<{ url: string; remove(): Promise<void> }> | undefined;
const onSqlite = async (rows?: number): Promise<Seeded> => seedSqlite(rows);
async function onPostgres(rows?: number): Promise<Seeded> {
  if (process.env.DATABASE_URL) return seedPostgres(process.env.DATABASE_URL, rows);
  // With PostgreSQL's own settings, so that commits are flushed.
  server ??= import("../test/support/postgres-server.js").then(({ startPostgres }) => startPostgres([]));
  return seedPostgres((await server).url, rows);
}

function installPeers(): void {
  const cwd = new URL("./peers", import.meta.url);
  execSync("npx --yes pnpm@10 install --frozen-lockfile", { cwd, stdio: ["ignore", 2, 2] });
}

const SUITES: Readonly<Record<string, () => Promise<void>>> = {
  async sqlite() {
    const peers: Name[] = values["no-peers"] ? [] : ["Remult", "MikroORM"];
    if (peers.length > 0) installPeers();
    await saves(sqliteRace(onSqlite, peers));
  },
  postgres: () => saves(postgresRace(onPostgres)),
  distant: () => distant(onPostgres),
  libsql: () => saves(clientRace("libSQL", onSqlite)),
  "postgres.js": () => saves(clientRace("postgres.js", onPostgres)),
  wide: () => wide({ SQLite: onSqlite, PostgreSQL: onPostgres }),
  "plain-sql": () => plainSql({ SQLite: onSqlite, PostgreSQL: onPostgres }),
  throughput: () => throughput({ SQLite: onSqlite, PostgreSQL: onPostgres }),
  async growth() {
    await scaling("SQLite", onSqlite);
    await scaling("PostgreSQL", onPostgres);
  },
  async filtered() {
    await filtered("SQLite", onSqlite);
    await filtered("PostgreSQL", onPostgres);
  },
  async grids() {
    await grids("SQLite", onSqlite);
    await grids("PostgreSQL", onPostgres);
  },
  async lists() {
    if (!values["no-peers"]) installPeers();
    await lists(!values["no-peers"]);
  },
  editors,
  queue: () => queue({ SQLite: onSqlite, PostgreSQL: onPostgres }),
  live: () => live(onPostgres),
  memory,
  merges,
  tooling,
};

if (values.help || !positionals.every((name) => Object.hasOwn(SUITES, name))) {
  console.log(`pnpm bench [${Object.keys(SUITES).join("] [")}] [--no-peers]\nWith no suite named, runs them all.`);
  process.exit(values.help ? 0 : 2);
}
console.log(`${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) await SUITES[name]?.();
await (await server)?.remove();
