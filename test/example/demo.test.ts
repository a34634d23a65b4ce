import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { serverUrl } from "../support/needs.js";
import { freePort } from "../support/postgres-server.js";
import { run, runExample } from "./run.js";

async function tour(env) {
  const TMPDIR = scratchFolder();
  const result = await runExample("demo/main.ts", { TMPDIR, ...env }).ended;
  expect(readdirSync(TMPDIR).filter((name) => name.startsWith("helpdesk"))).toEqual([]);
  return result;
}

describe("the demo", () => {
  it("passes its own checks on SQLite, and leaves nothing behind", async () => {
    const { code, output } = await tour();
    expect(code, output).toBe(0);
    expect(output).toMatch(/SQLite[\s\S]*field +original +mine +theirs[\s\S]*Every check held/);
  });

  it("passes them on PostgreSQL, in a database of its own that it drops", async () => {
    const { code, output } = await tour({ DATABASE_URL: serverUrl() });
    expect(code, output).toBe(0);
    const server = connect(serverUrl());
    onCleanup(server.close);
    const [name] = output.match(/helpdesk_demo_\w+/);
    expect(await server.sql("select from pg_database where datname = ?", name)).toEqual([]);
    expect(await server.sql("select from pg_tables where tablename = 'helpdesk_migrations'")).toEqual([]);
  });

  it("says what to do when that server cannot be reached", async () => {
    const { code, output } = await tour({ DATABASE_URL: `postgres://127.0.0.1:${await freePort()}/none` });
    expect([code, output]).toEqual([1, expect.stringMatching(/ECONNREFUSED[\s\S]*unset DATABASE_URL/)]);
  });
});

describe.each([
  ["SQLite", {}],
  // The variable only chooses the tables: the command connects to nothing.
  ["PostgreSQL", { DATABASE_URL: "postgres://%2Fno-server/helpdesk" }],
])("the committed client", (name, env) => {
  it(`is what the service generates on ${name}`, async () => {
    const files = ["examples/helpdesk/src/service.ts", "--out", "examples/helpdesk/src/helpdesk.gen.ts"];
    const { code, output } = await run(["bin/ifmatch.js", "generate", ...files, "--check"], env).ended;
    expect(code, output).toBe(0);
  });
});
