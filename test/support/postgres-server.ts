import { type ChildProcess, execFile, spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { chownSync, closeSync, mkdtempSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { postgresBinaries, programIn } from "./postgres-binaries.js";
import { until } from "./until.js";

const run = promisify(execFile);

export interface PostgresServer {
  readonly url: string;
  /** Ends its connections, and keeps its data for `start`. */
  stop(): Promise<void>;
  start(): Promise<void>;
  remove(): Promise<void>;
}

interface User {
  readonly uid: number;
  readonly gid: number;
}

/** One server's programs, its temporary folder, and the user who runs it if that is not the present one. */
interface Cluster {
  readonly binaries: string;
  readonly folder: string;
  readonly user: User | undefined;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** PostgreSQL refuses to run as root. */
function unprivilegedUser(): User | undefined {
  if (process.getuid?.() !== 0) return undefined;
  for (const name of ["postgres", "nobody"]) {
    const [uid, gid] = ["-u", "-g"].map((option) =>
      Number(spawnSync("id", [option, name], { encoding: "utf8" }).stdout),
    );
    if (uid && gid) return { uid, gid };
  }
  throw new Error('PostgreSQL cannot run as root, and there is no user "postgres" or "nobody". Run as another user.');
}

/** Sees to it that the server and its folder go when this process does. The result removes them sooner. */
function guard({ binaries, folder, user }: Cluster): () => Promise<void> {
  const script = fileURLToPath(new URL("./postgres-watchdog.mjs", import.meta.url));
  const job = JSON.stringify({ pgCtl: programIn(binaries, "pg_ctl"), folder, user });
  // Detached, so that Ctrl-C does not end it with the run.
  const watchdog = spawn(process.execPath, [script, job], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
  const ended = once(watchdog, "exit");
  watchdog.unref();
  return async () => {
    watchdog.ref();
    watchdog.stdin.end();
    await ended;
  };
}

async function initialise({ binaries, folder, user }: Cluster, password: string): Promise<void> {
  writeFileSync(join(folder, "password"), password);
  if (user) for (const path of [folder, join(folder, "password")]) chownSync(path, user.uid, user.gid);
  const access = ["--username=postgres", "--pwfile=password", "--auth=password"];
  const options = ["--pgdata=data", ...access, "--encoding=UTF8", "--locale=C", "--no-sync"];
  await run(programIn(binaries, "initdb"), options, { ...user, cwd: folder });
}

/** Copies a running server. A standby gets the settings that make it follow that server. */
async function copy({ binaries, folder, user }: Cluster, primaryUrl: string, isStandby: boolean): Promise<void> {
  if (user) chownSync(folder, user.uid, user.gid);
  const options = [
    "--pgdata=data",
    `--dbname=${primaryUrl}`,
    ...(isStandby ? ["--write-recovery-conf"] : []),
    "--checkpoint=fast",
    "--no-sync",
  ];
  await run(programIn(binaries, "pg_basebackup"), options, { ...user, cwd: folder });
}

/** The server writes its state on the last line of this file. */
async function isReady(folder: string): Promise<boolean> {
  const text = await readFile(join(folder, "data/postmaster.pid"), "utf8").catch(() => "");
  return text.trimEnd().endsWith("\nready");
}

const isRunning = (child: ChildProcess): boolean => child.exitCode === null && child.signalCode === null;

/** Starts the server as a child of this process. The result stops it. */
async function launch({ binaries, folder, user }: Cluster, settings: readonly string[]): Promise<() => Promise<void>> {
  // A file, since a pipe would fill up and hold the server while this process runs a command synchronously.
  const log = openSync(join(folder, "log"), "w");
  const options = ["-D", "data", ...settings.flatMap((setting) => ["-c", setting])];
  const server = spawn(programIn(binaries, "postgres"), options, { ...user, cwd: folder, stdio: ["ignore", log, log] });
  closeSync(log);
  await once(server, "spawn");
  const ended = once(server, "exit");
  await until(() => {
    if (!isRunning(server)) throw new Error(readFileSync(join(folder, "log"), "utf8"));
    return isReady(folder);
  }, "PostgreSQL is ready");
  return async () => {
    if (!isRunning(server)) return;
    await run(programIn(binaries, "pg_ctl"), ["stop", "--pgdata=data", "--mode=fast", "--no-wait"], {
      ...user,
      cwd: folder,
    });
    await ended;
  };
}

/** Starts a PostgreSQL server of its own, on loopback. `settings` are its `-c` options. */
export function startPostgres(settings: readonly string[] = ["fsync=off"]): Promise<PostgresServer> {
  const password = randomUUID();
  return startCluster((cluster) => initialise(cluster, password), password, settings);
}

/** Starts a hot standby of a server from `startPostgres`. */
export function startStandby({ url }: PostgresServer): Promise<PostgresServer> {
  return startCluster((cluster) => copy(cluster, url, true), new URL(url).password, ["fsync=off"]);
}

/** Takes a base backup of a server from `startPostgres`, and starts it as it is: on the same timeline. */
export function startBackup({ url }: PostgresServer): Promise<PostgresServer> {
  return startCluster((cluster) => copy(cluster, url, false), new URL(url).password, ["fsync=off"]);
}

async function startCluster(
  makeData: (cluster: Cluster) => Promise<void>,
  password: string,
  settings: readonly string[],
): Promise<PostgresServer> {
  const [binaries, user] = [await postgresBinaries(), unprivilegedUser()];
  const cluster: Cluster = { binaries, user, folder: mkdtempSync(join(tmpdir(), "ifmatch-postgres-")) };
  const discard = guard(cluster);
  try {
    await makeData(cluster);
    const port = await freePort();
    const all = [
      `port=${port}`,
      "listen_addresses=127.0.0.1",
      "unix_socket_directories=",
      "max_connections=200",
      ...settings,
    ];
    let stop = await launch(cluster, all);
    return {
      url: `postgres://postgres:${password}@127.0.0.1:${port}/postgres`,
      stop: () => stop(),
      async start() {
        stop = await launch(cluster, all);
      },
      remove: () => stop().finally(discard),
    };
  } catch (cause) {
    await discard();
    const rights = user ? ` It runs as user ${user.uid}, who must be able to reach that folder and ${tmpdir()}.` : "";
    throw new Error(
      `PostgreSQL did not start from ${binaries}.${rights} Set POSTGRES_BIN or DATABASE_URL to use another.\n${cause}`,
      { cause },
    );
  }
}
