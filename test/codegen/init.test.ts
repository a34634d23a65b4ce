import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { http } from "../guest/existing.js";
import { insert, refusal } from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { project } from "../support/project.js";

const SCHEMA = `
import { type AnySQLiteColumn, integer, primaryKey, sqliteTable, sqliteView, text } from "drizzle-orm/sqlite-core";
const id = () => integer().primaryKey({ autoIncrement: true });
export const users = sqliteTable("users", {
  id: id(), name: text(), passwordHash: text().notNull(), bossId: integer().references((): AnySQLiteColumn => users.id),
});
export const posts = sqliteTable("posts", {
  id: id(), title: text().notNull(), authorId: integer().references(() => users.id), rowVersion: integer().notNull().default(0),
});
export const releases = sqliteTable("releases", { id: id(), version: text() });
export const likes = sqliteTable(
  "likes",
  { userId: integer().notNull().references(() => users.id), postId: integer().notNull().references(() => posts.id) },
  (table) => [primaryKey({ columns: [table.userId, table.postId] })],
);
export const status = sqliteTable("status", { id: id(), text: text() });
export const log = sqliteTable("log", { line: text() });
export const titles = sqliteView("titles").as((query) => query.select({ title: posts.title }).from(posts));
`;
const INIT = ["init", "db/schema.ts", "--out", "src/service.ts"];

describe("ifmatch init", () => {
  it("writes a service that compiles, generates and runs, and names what it skips", async () => {
    const { ifmatch, typeErrors, folder } = project({ "db/schema.ts": SCHEMA });
    const { stdout } = await ifmatch(...INIT, "--open", "posts, users");
    expect(stdout).toMatch(/Skipped log: .*no key/);
    expect(stdout).toContain("Skipped titles: it is a view.");
    expect(stdout).toContain("Excluded users.passwordHash");
    expect((await ifmatch("generate", "src/service.ts", "--out", "src/app.gen.ts")).code).toBe(0);
    expect(await typeErrors()).toBe("");

    const { service } = await import(join(folder, "src/app.gen.ts"));
    expect(service.sets).toMatchObject({
      posts: { fields: { rowVersion: { timestamp: true } }, associations: { author: { set: "users" } } },
      releases: { fields: { version: { concurrencyCheck: true } } },
      likes: { key: ["userId", "postId"], allow: ["insert", "delete"] },
      users: { associations: { boss: { set: "users" }, usersByBoss: { many: true }, posts: { many: true } } },
      statusSet: {},
    });

    const [tables, { app }] = [
      await import(join(folder, "db/schema.ts")),
      await import(join(folder, "src/service.ts")),
    ];
    const seed = "insert into users values (1, 'A', 'hash', null); insert into posts values (1, 'Hi', 1, 0)";
    const client = await (await startApp(sqlite, { ...tables }, app, { seed })).client();
    const [post] = (await client.posts.load({ include: ["author"] })).rows;
    expect(client.posts.related(post, "author")).toEqual({ id: 1, name: "A", bossId: null });
    client.posts.update(post, { title: "Hello" });
    expect((await client.submit()).saved).toMatchObject([{ row: { title: "Hello" } }]);
  });

  it("lets no client read or write a table until it is opened, whatever its names", async () => {
    const { ifmatch, read, folder } = project({
      "db/schema.ts": `import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
        const id = () => integer().primaryKey({ autoIncrement: true });
        export const konten = sqliteTable("konten", { id: id(), kennwort: text(), "a\\nb": text(), apiKey: text() });
        export const posts = sqliteTable("posts", { id: id(), kontoId: integer().references(() => konten.id) });`,
    });
    expect((await ifmatch(...INIT)).stdout).toContain("No client can read or write");
    expect(read("src/service.ts")).toContain('// Once open, it shows: id, kennwort, "a\\nb"\n');
    await ifmatch("init", "db/schema.ts", "--out", "src/half.ts", "--open", "posts");

    const tables = { ...(await import(join(folder, "db/schema.ts"))) };
    const seed = "insert into konten (id, kennwort) values (1, 'geheim'); insert into posts values (1, 1)";
    const start = async (file) => startApp(sqlite, tables, (await import(join(folder, file))).app, { seed });
    const [closed, half] = [await start("src/service.ts"), await start("src/half.ts")];
    for (const set of ["konten", "posts"]) {
      expect((await failureOf((await closed.client())[set].load())).code).toBe("FORBIDDEN");
      expect((await http(closed, "GET", `/${set}/1`)).status).toBe(403);
      expect((await refusal(closed.plain(), insert(set, {}))).code).toBe("FORBIDDEN");
    }
    const { posts } = await half.client();
    expect((await posts.load()).rows).toEqual([{ id: 1, kontoId: 1 }]);
    expect((await failureOf(posts.load({ include: ["konto"] }))).code).toBe("FORBIDDEN");
  });

  it("refuses to open what is no set", async () => {
    const { ifmatch, read } = project({ "db/schema.ts": SCHEMA });
    expect((await ifmatch(...INIT, "--open", "posts,log")).stderr).toMatch(/"log".*likes, posts/);
    expect(read("src/service.ts")).toBeUndefined();
  });

  it("writes a service for PostgreSQL tables", async () => {
    const { ifmatch, read, typeErrors } = project({
      "db/schema.ts": `import { integer, pgSchema, uuid } from "drizzle-orm/pg-core";
        export const orders = pgSchema("sales").table("orders", { id: uuid().primaryKey(), version: integer().notNull().default(1) });`,
    });
    await ifmatch(...INIT, "--name", "sales");
    expect(read("src/service.ts")).toContain("{ fields: { version: { timestamp: true } } }");
    expect(await typeErrors()).toBe("");
  });

  it("marks a column that can flag a deleted row, and no other", async () => {
    const { ifmatch, read, typeErrors } = project({
      "db/schema.ts": `import { boolean, integer, pgTable, text, timestamp } from "drizzle-orm/pg-core";
        const common = () => ({ id: integer().primaryKey(), title: text() });
        export const posts = pgTable("posts", { ...common(), deleted_at: timestamp() });
        export const pages = pgTable("pages", { ...common(), isDeleted: boolean().notNull().default(false) });
        export const trash = pgTable("trash", { ...common(), deletedAt: timestamp().notNull(), deletedBy: text() });`,
    });
    expect((await ifmatch(...INIT)).stdout).toContain("posts.deleted_at marks a deleted row");
    expect(
      read("src/service.ts")
        .match(/\w+(?=: \{ softDelete: true)/g)
        .sort(),
    ).toEqual(["deleted_at", "isDeleted"]);
    expect(await typeErrors()).toBe("");
  });

  it("overwrites a file only with --force, and never the schema", async () => {
    const { ifmatch, read } = project({ "db/schema.ts": SCHEMA, "src/service.ts": "// Mine" });
    expect(await ifmatch(...INIT)).toMatchObject({ code: 1, stderr: expect.stringContaining("--force") });
    expect((await ifmatch("init", "db/schema.ts", "--out", "./db/schema.ts", "--force")).code).toBe(2);
    expect([read("src/service.ts"), read("db/schema.ts")]).toEqual(["// Mine", SCHEMA]);
    await ifmatch(...INIT, "--force");
    expect(read("src/service.ts")).toContain("defineService");
  });

  it("writes nothing when no table can be an entity", async () => {
    const { ifmatch, read } = project({ "db/schema.ts": "export const a = 1;" });
    expect(await ifmatch(...INIT)).toMatchObject({ code: 1, stderr: expect.stringContaining("exports no SQLite or") });
    expect(read("src/service.ts")).toBeUndefined();
  });
});
