import { eq } from "drizzle-orm";
import { numeric as pgNumeric } from "drizzle-orm/pg-core";
import { numeric as sqliteNumeric } from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { insert, placesOf, refusal, update, VERSIONED, WRITABLE } from "../server/changes.js";
import { startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { billing, MISMATCH, matchesLines, told, under } from "./billing.js";

const TAKEN = "Another row already has this value.";
const MISSING = "Refers to a row that does not exist.";

describe.each(dialects)("a refusal on $name", (d) => {
  const { tables, withRules, start } = billing(d, {
    number: { schema: z.string().max(3, "Too long.") },
    note: { schema: z.string().refine((note) => !note.includes("!"), "Too loud.") },
    extra: { schema: z.object({ tags: z.array(z.string()).max(1, "Too many.") }) },
  });
  const validate = ({ row }) => (row.total < 0 ? { total: "Negative." } : undefined);
  const scoped = (table) => ({ scope: () => eq(table.team, "red") });

  it("has what interceptors, columns, schemas, validate, constraints and invariants say, all at once", async () => {
    const service = withRules({ invoices: { validate, invariant: matchesLines } }).intercept("customers", {
      uploadRequest: ({ changes, reject }) => reject(changes[0], "No new customers."),
    });
    const app = await start(service);
    const [first, second] = [await app.load("invoices", 1), await app.load("invoices", 2)];
    const refused = await refusal(
      app.trpc,
      update("invoices", first, { number: "Long" }),
      update("invoices", second, { note: "Pay!", total: -1, number: "C" }),
      insert("invoices", { customer: 77 }),
      insert("lines", { invoice: 1, amount: 1 }, under(first)),
      insert("customers", { team: 5 }),
    );
    expect(refused.code).toBe("UNPROCESSABLE_CONTENT");
    expect(told(refused)).toEqual([
      [0, "number", "Too long."],
      [0, "total", MISMATCH],
      [1, "note", "Too loud."],
      [1, "total", "Negative."],
      [1, "number", TAKEN],
      [1, "total", MISMATCH],
      [2, "customer", MISSING],
      [4, null, "No new customers."],
      [4, "team", "Must be text."],
    ]);
    expect(await app.load("invoices", 1)).toEqual(first);
  });

  it("has the constraints with the invariants, whichever is met first", async () => {
    const app = await start(withRules({ invoices: { invariant: matchesLines } }));
    const edit = update("invoices", await app.load("invoices", 1), { total: 1 });
    expect(told(await refusal(app.trpc, edit, insert("invoices", { number: "B" })))).toEqual([
      [0, "total", MISMATCH],
      [1, "number", TAKEN],
    ]);
  });

  it("shows no rule a row with a value of the wrong type, and forgives one that trips over a refused value", async () => {
    const shown = [];
    const invariant = ({ row }) => void shown.push(row.total);
    const touchy = ({ row }) => {
      shown.push(row.extra);
      if (row.note) throw new Error("Counted on the schema.");
    };
    const app = await start(withRules({ invoices: { validate: touchy, invariant } }));
    const wrong = [{ total: "1" }, { total: null }, { extra: { tags: "a" } }, { number: 5 }];
    expect(placesOf(await refusal(app.trpc, ...wrong.map((values) => insert("invoices", values))))).toEqual([
      [0, "total"],
      [1, "total"],
      [2, "extra"],
      [3, "number"],
    ]);
    expect(shown).toEqual([]);

    const extra = { tags: ["a", "b"] };
    expect((await refusal(app.trpc, insert("invoices", { extra, note: "!" }))).issues).toHaveLength(2);
    expect([shown, app.errors]).toEqual([[extra, 0], []]);
  });

  it("guesses nothing that a handler or another change could put right, and runs no handler", async () => {
    let runs = 0;
    const onInsert = () => ({ amount: ++runs });
    const app = await start(withRules({ invoices: { invariant: matchesLines }, lines: { onInsert } }));
    const [first, second] = [await app.load("invoices", 1), await app.load("invoices", 2)];
    const refused = await refusal(
      app.trpc,
      update("invoices", first, { total: 31, number: "B", customer: 9 }),
      insert("lines", { invoice: 1, amount: 0 }, under(first)),
      update("invoices", second, { number: "Long" }),
      insert("customers", { id: 9 }),
    );
    expect([told(refused), runs]).toEqual([[[2, "number", "Too long."]], 0]);
  });

  it("does not judge a document without a line that may be meant for it", async () => {
    const app = await start(withRules({ invoices: { invariant: matchesLines } }));
    const invoice = await app.load("invoices", 1);
    for (const parent of ["1", undefined]) {
      const line = insert("lines", { invoice: parent, amount: 1 }, under(invoice));
      const refused = await refusal(app.trpc, update("invoices", invoice, { total: 31 }), line);
      expect(placesOf(refused)).toEqual([[1, "invoice"]]);
    }
  });

  it("says nothing of rows that the caller cannot see, and tells those from missing ones no more than a save does", async () => {
    const invariant = ({ children }) => `Has ${children.lines.length} lines.`;
    const invoices = { ...scoped(tables.invoices), validate: ({ row }) => `Is ${row.number}.`, invariant };
    const app = await start(withRules({ invoices, customers: scoped(tables.customers) }));
    const hidden = { id: 3, version: 1 };
    const refused = await refusal(
      app.trpc,
      update("invoices", hidden, { note: "!" }),
      update("lines", { id: 4, version: 1, $parentVersion: 1 }, { amount: 1 }),
      insert("lines", { invoice: 3, amount: 1 }, under(hidden)),
    );
    expect(told(refused)).toEqual([[0, "note", "Too loud."]]);

    const pointing = await refusal(app.trpc, insert("invoices", { customer: 2 }), insert("invoices", { customer: 77 }));
    expect(placesOf(pointing).filter(([, field]) => field)).toEqual([
      [0, "customer"],
      [1, "customer"],
    ]);
  });

  it("has only the rejections if the caller may not write", async () => {
    const service = withRules({ invoices: { authorize: ({ op }) => op === "read", validate: () => "Judged." } });
    const app = await start(
      service.intercept({ uploadRequest: ({ changes, reject }) => reject(changes[0], "Old app.") }),
    );
    expect(told(await refusal(app.trpc, insert("invoices", { number: "A" })))).toEqual([[0, null, "Old app."]]);
  });

  it("has every constraint that is broken, although the database stops at the first", async () => {
    const version = () => d.integer().notNull().default(1);
    const teams = d.table("teams", { id: d.id(), name: d.text().unique(), version: version() });
    const users = d.table("users", {
      id: d.id(),
      email: d.text().unique(),
      nick: d.text().unique(),
      team: d.integer().references(() => teams.id),
      version: version(),
    });
    const service = defineService("staff", {
      teams: defineEntity("Team", teams, VERSIONED),
      users: defineEntity("User", users, VERSIONED),
    })
      .rules("users", { allow: WRITABLE })
      .rules("teams", { allow: WRITABLE });
    const seed =
      "insert into users (id, email, nick) values (100, 'a', 'a'); insert into teams (id, name) values (100, 't')";
    const app = await startApp(d, { teams, users }, service, { seed });
    const fieldsOf = async (...changes) =>
      (await refusal(app.plain(), ...changes)).issues.map(({ field }) => field).sort();

    expect(await fieldsOf(insert("users", { email: "a", nick: "a", team: 9 }))).toEqual(["email", "nick", "team"]);
    const team = insert("teams", { name: "t" }, { ref: "t" });
    expect(await fieldsOf(team, insert("users", { email: "a", team: { $ref: "t" } }))).toEqual(["email", "name"]);
  });

  it("has nothing on a foreign key that stays as it is, though its target is hidden", async () => {
    const service = withRules({ customers: scoped(tables.customers), invoices: { invariant: matchesLines } });
    const app = await start(service, { sql: "update invoices set customer = 2;" });
    const change = update("invoices", await app.load("invoices", 1), { customer: 2, total: 1 });
    expect(told(await refusal(app.trpc, change))).toEqual([[0, "total", MISMATCH]]);
  });

  it("does not judge an insert that would conflict as a new document", async () => {
    const app = await start(withRules({ invoices: { invariant: matchesLines } }));
    const change = insert("invoices", { id: 2, total: 5, number: "Long" });
    expect(told(await refusal(app.trpc, change))).toEqual([[0, "number", "Too long."]]);
  });

  it("has a decimal that is no number, beside another row's issue", async () => {
    const price = (d.name === "sqlite" ? sqliteNumeric : pgNumeric)();
    const tracks = d.table("tracks", { id: d.id(), name: d.text(), price, version: d.integer().notNull().default(1) });
    const service = defineService("shop", { tracks: defineEntity("Track", tracks, VERSIONED) }).rules("tracks", {
      allow: WRITABLE,
      validate: ({ row }) => (row.name ? undefined : { name: "Is empty." }),
    });
    const app = await startApp(d, { tracks }, service);
    const rows = [
      ["", "-1.5e2"],
      ["a", "1,50"],
      ["b", " .5 "],
    ];
    const refused = await refusal(app.plain(), ...rows.map(([name, price]) => insert("tracks", { name, price })));
    expect(placesOf(refused)).toEqual([
      [0, "name"],
      [1, "price"],
    ]);
  });
});
