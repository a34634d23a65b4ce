import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { merged, SECRET, SETS, TEXTS } from "./marks.js";

/** One set for each way of guarding a row. `origin` names a row for life, whatever key it is given. */
export function model(d, hooks = {}) {
  const common = () => ({ origin: d.text().notNull(), log: d.text().notNull(), secret: d.text().default(SECRET) });
  const notes = d.table("notes", {
    id: d.id(),
    ...common(),
    stamps: d.text().notNull().default(""),
    isValid: d.boolean("is_valid").notNull().default(true),
    team: d.integer(),
    version: d.integer().notNull().default(1),
  });
  const steps = d.table("steps", {
    id: d.id(),
    ...common(),
    noteId: d
      .integer("note_id")
      .notNull()
      .references(() => notes.id, { onDelete: "cascade" }),
  });
  const cards = d.table("cards", {
    id: d.id(),
    ...common(),
    side: d.text().notNull().default(""),
    noteId: d.integer("note_id").references(() => notes.id, { onDelete: "set null" }),
  });
  const sheets = d.table("sheets", { id: d.id(), ...common(), side: d.text().notNull().default("") });
  const tags = d.table("tags", { ...common(), origin: d.text().primaryKey(), version: d.text().default("first") });
  const memos = d.table("memos", { id: d.id(), ...common(), version: d.date() });
  const audit = d.table("audit", { id: d.id(), origin: d.text(), was: d.text(), now: d.text() });

  const entity = (name, table, fields, options) =>
    defineEntity(name, table, {
      ...options,
      fields: { origin: { readOnly: "afterInsert" }, secret: { exclude: true }, ...fields },
    });
  const version = { timestamp: true };
  const rules = { allow: ["insert", "update", "delete"], afterCommit: hooks.afterCommit };
  const service = defineService("world", {
    notes: entity("Note", notes, { version, stamps: { readOnly: true }, team: { readOnly: true } }),
    steps: entity("Step", steps),
    cards: entity("Card", cards, {}, { concurrencyCheck: "whenChanged" }),
    sheets: entity("Sheet", sheets, {}, { concurrencyCheck: true }),
    tags: entity("Tag", tags, { version }),
    memos: entity("Memo", memos, { version, log: { roundtripOriginal: true } }),
  })
    .identity(({ ctx }) => ({ id: ctx.user.id, scopeVersion: ctx.user.team }))
    .associations({ notes: { steps: { many: "steps", by: ["noteId"], composition: true } } })
    .rules("notes", {
      ...rules,
      scope: ({ ctx }) => eq(notes.team, ctx.user.team),
      onInsert: ({ ctx }) => ({ team: ctx.user.team }),
      validate: ({ row }) => (row.isValid ? undefined : { isValid: "Is not valid." }),
    })
    .rules("cards", rules)
    .rules("sheets", rules)
    .rules("tags", rules)
    .rules("memos", {
      ...rules,
      onConflict: ({ kind, original, client, store }) =>
        kind === "update-update"
          ? { resolution: "Merge", merged: { log: merged(original.log, client.log, store.log) } }
          : undefined,
    })
    .action("notes", "stamp", z.string(), ({ row, input }) => ({ stamps: row.stamps + input }))
    .sync();
  return { tables: { notes, steps, cards, sheets, tags, memos, audit }, service, auditing: auditTriggers(d) };
}

/** The database's own account of every write: the truth that clients' beliefs are checked against. */
function auditTriggers(d) {
  const script = SETS.flatMap((set) =>
    ["insert", "update", "delete"].map((event) => {
      const text = (row) => TEXTS[set].map((field) => `${row}.${field}`).join(" || ");
      const values = [`${event === "delete" ? "old" : "new"}.origin`];
      values.push(event === "insert" ? "null" : text("old"), event === "delete" ? "null" : text("new"));
      const body = `begin insert into audit (origin, was, now) values (${values.join(", ")});`;
      const head = `create trigger audit_${set}_${event} after ${event} on ${set} for each row`;
      if (d.name === "sqlite") return `${head} ${body} end;`;
      return `create function audit_${set}_${event}() returns trigger language plpgsql as $$ ${body} return null; end $$;
        ${head} execute function audit_${set}_${event}();`;
    }),
  );
  return script.join("\n");
}
