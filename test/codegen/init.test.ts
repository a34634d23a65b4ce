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

  it("finds link tables, and writes associations through them that compile and run", async () => {
    const { ifmatch, typeErrors, folder } = project({
      "db/schema.ts": `import { integer, primaryKey, sqliteTable as table, text, unique } from "drizzle-orm/sqlite-core";
        const id = () => integer().primaryKey({ autoIncrement: true });
        export const users = table("users", { id: id() });
        export const posts = table("posts", { id: id(), tags: text(), userId: integer().references(() => users.id) });
        export const tags = table("tags", { id: id() });
        const user = () => integer().notNull().references(() => users.id);
        const post = () => integer().notNull().references(() => posts.id);
        const tag = () => integer().notNull().references(() => tags.id);
        export const likes = table("likes", { userId: user(), postId: post(), at: integer().default(0) }, (t) => [
          primaryKey({ columns: [t.postId, t.userId] }),
        ]);
        export const follows = table("follows", { id: id(), followerId: user(), leaderId: user() }, (t) => [
          unique().on(t.leaderId, t.followerId),
        ]);
        export const tagging = table("tagging", { A: post(), B: tag() }, (t) => [unique().on(t.A, t.B)]);
        // These are no link tables: one needs a value, one may have a pair twice, and one is referred to by its id.
        export const reviews = table("reviews", { userId: user(), tagId: tag(), stars: integer().notNull() }, (t) => [
          primaryKey({ columns: [t.userId, t.tagId] }),
        ]);
        export const visits = table("visits", { id: id(), userId: user(), tagId: tag() });
        export const seats = table("seats", { id: id(), userId: user(), tagId: tag() }, (t) => [unique().on(t.userId, t.tagId)]);
        export const bills = table("bills", { id: id(), seatId: integer().references(() => seats.id) });`,
    });
    const { stdout } = await ifmatch(...INIT, "--open", "users,posts,tags,likes,follows,tagging");
    expect(stdout.match(/\w+ is a link table.*/g)).toEqual([
      "follows is a link table: users.leaders and users.followers go through it.",
      "likes is a link table: users.postsViaLikes and posts.users go through it.",
      "tagging is a link table: posts.tagsViaTagging and tags.posts go through it.",
    ]);
    expect(stdout).toContain("follows is keyed by followerId and leaderId");
    expect((await ifmatch("generate", "src/service.ts", "--out", "src/app.gen.ts")).code).toBe(0);
    expect(await typeErrors()).toBe("");

    const tables = { ...(await import(join(folder, "db/schema.ts"))) };
    const seed = "insert into users values (1), (2); insert into posts (id) values (1); insert into tags values (1)";
    const app = await startApp(sqlite, tables, (await import(join(folder, "src/service.ts"))).app, { seed });
    for (const { users, posts, submit } of [await app.client(), await app.client()]) {
      users.link({ id: 1 }, "leaders", { id: 2 });
      posts.link({ id: 1 }, "users", { id: 2 });
      posts.link({ id: 1 }, "tagsViaTagging", { id: 1 });
      await submit();
    }
    expect(await app.sql("select * from follows, likes, tagging")).toEqual([
      { id: 1, followerId: 1, leaderId: 2, userId: 2, postId: 1, at: 0, A: 1, B: 1 },
    ]);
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
