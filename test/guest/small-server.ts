import { fork } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createTRPCClient, httpLink } from "@trpc/client";
import superjson from "superjson";
import { afterAll, beforeEach } from "vitest";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { sqlite } from "../support/dialects.js";
import { runsOn } from "../support/drivers.js";
import { clientFactory } from "../support/generated.js";
import { leaveOutIf } from "../support/leave-out.js";
import { needsServer, serverUrl } from "../support/needs.js";
import { archive } from "./fixtures/archive.js";

async function runOnce(address, script) {
  const { sql, close } = connect(address);
  await sql(script).finally(close);
}

/** An empty database that outlives a test. */
async function lastingDatabase(d) {
  if (d === sqlite) {
    const folder = mkdtempSync(join(tmpdir(), "ifmatch-archive-"));
    return { address: join(folder, "archive.sqlite"), remove: () => rmSync(folder, { recursive: true }) };
  }
  const [server, name] = [serverUrl(), `test_${randomBytes(8).toString("hex")}`];
  await runOnce(server, `create database ${name}`);
  const address = Object.assign(new URL(server), { pathname: name }).href;
  return { address, remove: () => runOnce(server, `drop database ${name} with (force)`) };
}

/**
 * Serves the archive to a whole suite, from a process with a heap of 256 MB. The function that it gives returns that
 * server, and starts another if a test has ended it, so that one failure does not hide the next.
 */
export function smallServer(d) {
  const { service, script } = archive(d);
  let [database, running] = [undefined, undefined];

  async function launch() {
    const child = fork("test/guest/fixtures/archive-server.ts", {
      cwd: ROOT,
      execArgv: ["--import", "tsx", "--max-old-space-size=256"],
      env: { ...process.env, ARCHIVE_DATABASE: database.address },
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    let output = "";
    child.stderr.on("data", (chunk) => (output += chunk));
    const exited = once(child, "exit");
    const nextMessage = async () => {
      const [message] = await Promise.race([once(child, "message"), exited.then(() => [])]);
      if (message === undefined) throw new Error(`The server has ended. ${/FATAL.*/.exec(output) ?? output}`);
      return message;
    };
    const { url, api } = await nextMessage();
    return {
      api,
      trpc: createTRPCClient({ links: [httpLink({ url, transformer: superjson })] }).archive,
      async client(options) {
        const client = await (await clientFactory(service))({ url, ...options });
        onCleanup(() => client.close());
        return client;
      },
      /** The processor time that the server has used. It rejects if the server has ended. */
      seconds() {
        child.send("seconds", () => {});
        return nextMessage();
      },
      stop: () => child.kill("SIGKILL") && exited,
    };
  }

  beforeEach(async () => {
    needsServer(d);
    leaveOutIf(runsOn("neon", "vercel"), "The WebSocket proxy would be inside the heap that they measure.");
    if (database) return;
    database = await lastingDatabase(d);
    await runOnce(database.address, script);
  });
  afterAll(async () => {
    await running?.stop();
    await database?.remove();
  });
  return async () => {
    running ??= await launch();
    onCleanup(() =>
      running.seconds().catch((error) => {
        running = undefined;
        throw error;
      }),
    );
    return running;
  };
}
