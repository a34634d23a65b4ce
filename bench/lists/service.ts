import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";
import { sqliteTasks } from "../tables.js";

const notes = sqliteTable("notes", { id: integer().primaryKey({ autoIncrement: true }), text: text().notNull() });

/** The benchmark's tasks, and a second set to save. `ifmatch generate` makes `board.gen.ts` from it. */
export const board = defineService("board", {
  tasks: defineEntity("Task", sqliteTasks, { fields: { version: { timestamp: true } } }),
  notes: defineEntity("Note", notes),
})
  .rules("tasks", { allow: ["update"] })
  .rules("notes", { allow: ["insert"] })
  .sync();
