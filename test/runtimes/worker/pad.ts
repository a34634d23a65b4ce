import { integer, pgTable, text } from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";

export const notes = pgTable("notes", {
  id: integer().primaryKey().generatedByDefaultAsIdentity(),
  body: text().notNull(),
  version: integer().notNull().default(1),
});

const Note = defineEntity("Note", notes, { fields: { version: { timestamp: true } } });

export const pad = defineService("pad", { notes: Note })
  .rules("notes", { allow: ["insert", "update"] })
  .sync();
