import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import pg from "pg";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { postgres } from "../support/dialects.js";
import { needsPostgresPrograms, needsUsualDriver } from "../support/needs.js";
import { startPostgres } from "../support/postgres-server.js";

const RUN = `const { startPostgres } = await import("./test/support/postgres-server.ts");
  process.send((await startPostgres()).url);`;

describe("the PostgreSQL server that the tests start", () => {
  beforeEach(() => {
    needsUsualDriver(postgres);
    needsPostgresPrograms();
  });

  it("goes, with its data, when its run is killed", async () => {
    const options = ["--import", "tsx", "--input-type=module", "--eval", RUN];
    const run = spawn(process.execPath, options, { cwd: ROOT, stdio: ["ignore", "ignore", "inherit", "ipc"] });
    onCleanup(() => run.kill("SIGKILL"));
    const [url] = await once(run, "message");
    const client = new pg.Client({ connectionString: url }).on("error", () => {});
    await client.connect();
    const folder: string = dirname((await client.query("show data_directory")).rows[0].data_directory);
    const disconnected = new Promise((resolve) => client.on("end", resolve));
    expect(existsSync(folder)).toBe(true);

    run.kill("SIGKILL");
    await disconnected;
    await vi.waitUntil(() => !existsSync(folder), { timeout: 100_000 });
    await expect(new pg.Client({ connectionString: url }).connect()).rejects.toThrow("ECONNREFUSED");
  });

  it("says why it did not start", async () => {
    await expect(startPostgres(["no_such_setting=1"])).rejects.toThrow(/did not start[\s\S]*no_such_setting/);
  });
});
