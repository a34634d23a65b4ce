import * as pg from "drizzle-orm/pg-core";
import { describe, expect, it } from "vitest";
import { planService } from "../../dist/codegen/scaffold/plan.js";
import { project } from "../support/project.js";

const { pgTable, text, integer, serial, timestamp } = pg;
const planOf = (name, columns) => planService({ [name]: pgTable(name, { id: serial().primaryKey(), ...columns }) });
const texts = (names) => Object.fromEntries(names.split(" ").map((name) => [name, text()]));

describe("init's choice of a timestamp", () => {
  it.each([
    ["orders", { version: integer().notNull().default(1) }, true],
    ["orders", { lock_version: integer() }, true],
    ["orders", { concurrencyStamp: text() }, true],
    ["orders", { version: serial() }, false],
    ["orders", { rowVersion: integer().generatedByDefaultAsIdentity() }, false],
    ["orders", { version: integer() }, false],
    ["orders", { version: integer().notNull() }, false],
    ["orders", { version: integer().notNull().default(3) }, false],
    ["orders", { version: integer().notNull().default(1).unique() }, false],
    ["uploads", { etag: text() }, false],
    ["prompt_versions", { version: integer().notNull().default(1) }, false],
  ])("in %s, case %#", (table, columns, isChosen) => {
    const { sets, notes } = planOf(table, columns);
    const [field] = Object.keys(columns);
    expect(!!sets[0].options.fields?.[field]?.timestamp).toBe(isChosen);
    expect(notes[0]).toContain(isChosen ? `${table}.${field} is the timestamp` : `${table} is checked by the values`);
  });
});

describe("init's secrets", () => {
  const hidden = (table, columns) => Object.keys(planOf(table, columns).sets[0].options.fields ?? {});

  it.each([
    [
      "links",
      "token sessionToken id_token secretAccessKey backupCodes hashed_password apiKeyEncrypted tokenHash webhookSecret pin connectionString recovery_codes",
    ],
    ["api_keys", "key keyHash hash value"],
    ["deployments", "env envVars buildEnv environmentVariables"],
    ["webhooks", "headers customHeaders"],
    ["integrations", "config configuration settings"],
    ["payees", "iban accountNumber routing_number cardNumber taxId passportNumber"],
    ["verification_codes", "code"],
  ])("are excluded in %s, and each is named", (table, names) => {
    expect(hidden(table, texts(names))).toEqual(names.split(" "));
    for (const name of names.split(" "))
      expect(planOf(table, texts(names)).notes.join()).toContain(`Excluded ${table}.${name}:`);
  });

  it("are found by their column's name too, and in JSON and arrays", () => {
    expect(hidden("links", { a: text("refresh_token"), credentials: pg.jsonb(), backupCodes: text().array() })).toEqual(
      ["a", "credentials", "backupCodes"],
    );
  });

  it("are numbers too, where a code can be one", () => {
    expect(hidden("login_codes", { code: integer(), pin: integer(), tries: integer() })).toEqual(["code", "pin"]);
  });

  it.each([
    ["products", "code key settings header environment"],
    ["postal_codes", "code"],
  ])("are not the plain names of %s", (table, names) => {
    expect(hidden(table, texts(names))).toEqual([]);
  });

  it.each([
    ["auth", true],
    ["vault", true],
    ["sales", false],
  ])("keep the tables of the schema %s out: %s", (schema, isSkipped) => {
    const users = pg.pgSchema(schema).table("users", { id: pg.uuid().primaryKey(), ...texts("email phone") });
    expect(planService({ users }).sets.length === 0).toBe(isSkipped);
  });

  it("are not what only speaks of one", () => {
    const columns = {
      ...texts("key value code tokenType publicKey secretName postalCode compass bypass"),
      totalTokens: integer(),
      tokenExpiresAt: timestamp(),
    };
    expect(hidden("settings", columns)).toEqual([]);
  });

  it.each([
    ["app_account", "userId provider providerAccountId", true],
    ["account", "userId providerId accountId password", true],
    ["session", "userId expiresAt", true],
    ["verification", "identifier value expiresAt", true],
    ["two_factor", "userId secret backupCodes", true],
    ["authenticator", "credentialID userId", true],
    ["user", "name email emailVerified", true],
    ["accounts", "userId name balance", false],
    ["sessions", "title speaker room", false],
    ["users", "name email", false],
  ])("keep %s with %s out: %s", (table, names, isSkipped) => {
    const { sets, notes } = planOf(table, texts(names));
    expect([sets.length === 0, notes[0].startsWith(`Skipped ${table}`)]).toEqual([isSkipped, isSkipped]);
  });

  it("keep out a table whose key is one", () => {
    const { sets, notes } = planService({ shares: pgTable("shares", { token: text().primaryKey(), note: text() }) });
    expect([sets, notes]).toEqual([[], [expect.stringContaining("its key token looks like a secret")]]);
  });
});

describe("a project's own set-up", () => {
  const SCHEMA = `import { integer, pgTable } from "drizzle-orm/pg-core";
    export const notes = pgTable("notes", { id: integer().primaryKey(), size: integer() });`;
  const INIT = ["init", "db/schema.ts", "--out", "src/service.ts"];
  const GENERATE = ["generate", "src/service.ts", "--out", "src/app.gen.ts"];

  it("gets imports with no extension under a bundler, also through extends", async () => {
    const { ifmatch, read } = project({
      "db/schema.ts": SCHEMA,
      "base.json": '\uFEFF{ // A comment\n "compilerOptions": { "moduleResolution": "Bundler", } }',
      "tsconfig.json": '{ "extends": "./base.json" }',
    });
    await ifmatch(...INIT);
    await ifmatch(...GENERATE, "--import-types");
    expect(read("src/service.ts")).toContain('from "../db/schema";');
    expect(read("src/app.gen.ts")).toContain('from "./service";');
  });

  it("loads with server-only, paths, and an env module that needs .env files", async () => {
    const { ifmatch } = project({
      "package.json": '{ "type": "module" }',
      "tsconfig.json": '{ "compilerOptions": { "paths": { "~/*": ["./db/*"] } } }',
      ".env": "\uFEFFFIRST=a\r\nSECOND=old\r\n",
      ".env.local": Buffer.from('\uFEFFSECOND="b"', "utf16le"),
      "db/env.js": 'if (process.env.FIRST + process.env.SECOND !== "ab") throw new Error("Invalid environment");',
      "db/schema.ts": `import "server-only"; import "~/env"; ${SCHEMA}`,
    });
    expect(await ifmatch(...INIT)).toMatchObject({ code: 0, stderr: "" });
  });

  it("says in a line that a tsconfig's extends is broken, and goes on", async () => {
    const { ifmatch } = project({
      "db/schema.ts": SCHEMA,
      "tsconfig.json": '{ "extends": "@repo/tsconfig/base.json" }',
    });
    const { code, stderr } = await ifmatch(...INIT);
    expect([code, stderr.trim().split("\n")]).toEqual([
      0,
      [expect.stringMatching(/could not be read.*@repo\/tsconfig/)],
    ]);
  });

  it("is told what drizzle-kit pull's unknown() is, and where", async () => {
    const { ifmatch } = project({ "db/schema.ts": SCHEMA.replace("size: integer()", 'photo: unknown("photo")') });
    expect((await ifmatch(...INIT)).stderr).toMatch(/schema\.ts:2:.*drizzle-kit pull writes unknown\(\).*customType/s);
  });
});

it("keeps $type, custom types, brands and transforms with --import-types, and imports nothing of the server at run time", async () => {
  const { ifmatch, read, typeErrors } = project({
    "service.ts": `import { customType, integer, jsonb, pgTable, text } from "drizzle-orm/pg-core";
      import { defineEntity, defineService } from "ifmatch/server";
      import { z } from "zod";
      export type NoteId = number & { readonly brand: "note" };
      const link = customType<{ data: URL }>({ dataType: () => "text" });
      const notes = pgTable("notes", {
        id: integer().$type<NoteId>().primaryKey(), tone: text().$type<"warm" | "cold">().notNull(), link: link(),
        settings: jsonb().$type<{ size: number }>(), loose: jsonb(), shaped: jsonb(), secret: text(),
      });
      const Note = defineEntity("Note", notes, { concurrencyCheck: true, fields: { secret: { exclude: true }, shaped: { schema: z.array(z.string()) } } });
      export default defineService("pad", { notes: Note })
        .context<{ user: string }>()
        .rules("notes", { allow: ["insert", "update"] })
        .action("notes", "move", z.custom<NoteId>(), () => {})
        .query("notes", "near", z.custom<NoteId>(), () => undefined)
        .invoke("count", { output: z.string().transform(Number) }, () => "1");`,
    "use.ts": `import { expectTypeOf } from "vitest";
      import type { JsonValue } from "ifmatch/client";
      import type { Note, PadClient } from "./pad.gen.js";
      import type { NoteId } from "./service.js";
      expectTypeOf<Note>().toEqualTypeOf<{
        readonly id: NoteId; readonly tone: "warm" | "cold"; readonly link: URL | null; readonly settings: { size: number } | null;
        readonly loose: JsonValue; readonly shaped: readonly string[] | null;
      }>();
      declare const pad: PadClient, note: Note;
      pad.notes.actions.move(note, note.id);
      pad.notes.queries.near(note.id);
      expectTypeOf(await pad.invoke.count()).toEqualTypeOf<number>();
      // @ts-expect-error a plain number is no NoteId
      pad.notes.get(1);
      // @ts-expect-error nor is it here
      pad.notes.actions.move(note, 1);
      // @ts-expect-error there is no such tone
      pad.notes.update(note, { tone: "mild" });`,
  });
  await ifmatch("generate", "service.ts", "--out", "pad.gen.ts", "--import-types");
  expect(await typeErrors()).toBe("");
  expect(read("pad.gen.ts").match(/^import (?!type).*/gm)).toEqual([
    'import * as runtime from "ifmatch/client/generated";',
  ]);
  expect(read("pad.gen.ts")).not.toContain("secret");
});
