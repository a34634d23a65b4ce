import { TRPCError } from "@trpc/server";
import { eq, getTableName, sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { libraryModel } from "./library.js";
import { merged, SECRET } from "./marks.js";
import { tallyModel } from "./tallies.js";
import { triggers } from "./triggers.js";

/**
 * One set for each way of guarding a row, and one foreign key of each kind. `origin` names a row for life, whatever key
 * it is given. Users may write `state` and never do: it has a SQL default, and handlers of other rows change it.
 */
export function model(d, hooks = {}, softSets = [], hasLibrary = false) {
  const common = () => ({
    origin: d.text().notNull(),
    log: d.text().notNull(),
    state: d.text().notNull().default(sql`(lower('FRESH'))`),
    secret: d.text().default(SECRET),
    gone: d.boolean("gone").notNull().default(false),
  });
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
  const folders = d.table("folders", {
    id: d.id(),
    ...common(),
    parentId: d.integer("parent_id").references(() => folders.id, { onDelete: "cascade" }),
    size: d.integer().notNull().default(0),
    version: d.integer().notNull().default(1),
  });
  const docs = d.table("docs", {
    id: d.id(),
    ...common(),
    folderId: d
      .integer("folder_id")
      .notNull()
      .references(() => folders.id, { onDelete: "cascade" }),
    version: d.integer().notNull().default(1),
  });
  const sheets = d.table("sheets", {
    id: d.id(),
    ...common(),
    side: d.text().notNull().default(""),
    docId: d.integer("doc_id").references(() => docs.id, { onDelete: "restrict" }),
  });
  const tags = d.table("tags", { ...common(), origin: d.text().primaryKey(), version: d.text().default("first") });
  const memos = d.table("memos", { id: d.id(), ...common(), version: d.date() });
  const audited = ["origin", "place", "was", "was_state", "was_in", "now", "now_state", "now_in", "kept", "buried"];
  const audit = d.table("audit", { id: d.id(), ...Object.fromEntries(audited.map((name) => [name, d.text()])) });

  const entity = (name, table, fields, options) =>
    defineEntity(name, table, {
      ...options,
      fields: {
        origin: { readOnly: "afterInsert" },
        secret: { exclude: true },
        gone: softSets.includes(getTableName(table)) ? { softDelete: true } : { exclude: true },
        ...fields,
      },
    });
  const version = { timestamp: true };
  const rules = { allow: ["insert", "update", "delete"], afterCommit: hooks.afterCommit };
  /** A handler that marks the rows of `table` whose `column` has the new row's `field`. */
  const citing =
    (table, column, field) =>
    ({ values, tx, defer }) =>
      values[field]
        ? d.run(tx.update(table).set({ state: "cited" }).where(eq(column, values[field])), defer)
        : undefined;
  const merging = tallyModel(d);
  const library = hasLibrary ? libraryModel(d, softSets.length > 0) : undefined;
  const core = defineService("world", {
    notes: entity("Note", notes, { version, stamps: { readOnly: true }, team: { readOnly: true } }),
    steps: entity("Step", steps),
    cards: entity("Card", cards, {}, { concurrencyCheck: "whenChanged" }),
    sheets: entity("Sheet", sheets, {}, { concurrencyCheck: true }),
    tags: entity("Tag", tags, { version }),
    memos: entity("Memo", memos, { version, log: { roundtripOriginal: true } }),
    folders: entity("Folder", folders, { version, size: { readOnly: true } }),
    docs: entity("Doc", docs, { version }),
    ...merging.entities,
    ...library?.entities,
  })
    .identity(async ({ ctx }) => {
      // It is asked anew for each changeset of a batch, which lets the checks tell their transactions apart.
      await ctx.beforeChangeset?.();
      if (!ctx.user) throw new TRPCError({ code: "UNAUTHORIZED" });
      return { id: ctx.user.id, scopeVersion: ctx.user.team };
    })
    .associations({
      notes: { steps: { many: "steps", by: ["noteId"], composition: true } },
      steps: { note: { one: "notes", by: ["noteId"] } },
    })
    .rules("notes", {
      ...rules,
      scope: ({ ctx }) => eq(notes.team, ctx.user.team),
      onInsert: ({ ctx }) => ({ team: ctx.user.team }),
      validate: ({ row }) => (row.isValid ? undefined : { isValid: "Is not valid." }),
    })
    .rules("cards", { ...rules, onInsert: citing(steps, steps.noteId, "noteId") })
    .rules("sheets", { ...rules, onInsert: citing(docs, docs.id, "docId") })
    .rules("folders", rules)
    .rules("docs", rules)
    .rules("tags", rules)
    .rules("memos", {
      ...rules,
      onConflict: ({ kind, original, client, store }) =>
        kind === "update-update"
          ? { resolution: "Merge", merged: { log: merged(original.log, client.log, store.log) } }
          : undefined,
    })
    .rules("tallies", { allow: ["update"] })
    .rules("pools", { allow: ["update"], onConflict: merging.onConflict })
    .action("notes", "stamp", z.string(), ({ row, input }) => ({ stamps: row.stamps + input }))
    .sync();
  const tables = {
    notes,
    steps,
    cards,
    sheets,
    tags,
    memos,
    folders,
    docs,
    audit,
    ...merging.tables,
    ...library?.tables,
  };
  return { tables, service: library?.extend(core) ?? core, triggers: triggers(d), softSets };
}
