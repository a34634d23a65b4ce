import { neon } from "@neondatabase/serverless";
import { drizzle as d1 } from "drizzle-orm/d1";
import { drizzle as neonHttp } from "drizzle-orm/neon-http";
import { drizzle as nodePostgres } from "drizzle-orm/node-postgres";
import { withReplicas } from "drizzle-orm/pg-core";
import { drizzle as proxy } from "drizzle-orm/sqlite-proxy";
import { drizzle as vercel } from "drizzle-orm/vercel-postgres";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import pg from "pg";
import { expect, it } from "vitest";
import { project } from "../support/project.js";

const URL = "postgres://user:password@127.0.0.1/none";

it.each([
  [
    "a proxy driver",
    () =>
      sqliteStore(
        Object.assign(
          proxy(async () => ({ rows: [] })),
          { $client: {} },
        ),
      ),
    /no interactive transactions/,
  ],
  ["Neon over HTTP as SQLite", () => sqliteStore(neonHttp({ client: neon(URL) })), /use postgresStore/],
  ["D1 as PostgreSQL", () => postgresStore(d1({})), /use sqliteStore/],
  ["one pg Client", () => postgresStore(nodePostgres({ client: new pg.Client(URL) })), /One Client cannot/],
  ["a pool with no Drizzle", () => postgresStore(new pg.Pool()), /needs what drizzle\(\) returns for node-postgres/],
  ["nothing", () => sqliteStore(undefined), /needs what drizzle\(\) returns for better-sqlite3/],
])("refuses %s, with the reason", (_, make, reason) => {
  expect(make).toThrow(reason);
});

it("takes Vercel's default pool before it has an address, and the primary among replicas", () => {
  expect(postgresStore(vercel()).dialect).toBe("postgres");
  expect(postgresStore(withReplicas(nodePostgres(URL), [nodePostgres(URL)])).dialect).toBe("postgres");
});

it("loads no driver with any of the server's entries", async () => {
  const { node } = project({
    // A hook has a thread of its own, whose console.log may be lost when the process ends.
    "hook.mjs": `import { writeSync } from "node:fs";
      export function resolve(name, context, next) { writeSync(1, name + "\\n"); return next(name, context); }`,
    "main.mjs": `import { register } from "node:module"; register("./hook.mjs", import.meta.url);
      for (const entry of ["server", "server/sqlite", "server/postgres", "codegen"]) await import("ifmatch/" + entry);`,
  });
  const names = (await node("main.mjs")).stdout
    .split("\n")
    .filter((name) => /^[@a-z]/.test(name) && !name.startsWith("node:"));
  expect(names).toContain("drizzle-orm");
  expect(
    names.filter((name) =>
      /^(pg|postgres|better-sqlite3|bun|@libsql|@neon|@vercel|@electric)|^drizzle-orm\/(?!casing|.*-core)/.test(name),
    ),
  ).toEqual([]);
});
