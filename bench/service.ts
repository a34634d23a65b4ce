import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { postgresTasks, sqliteTasks } from "./tables.js";

const options = { fields: { title: { schema: z.string().min(1).max(200) }, version: { timestamp: true } } } as const;
const rules = { allow: ["insert", "update", "delete"] } as const;

export const onSqlite = defineService("bench", { tasks: defineEntity("Task", sqliteTasks, options) }).rules(
  "tasks",
  rules,
);
export const onPostgres = defineService("bench", { tasks: defineEntity("Task", postgresTasks, options) }).rules(
  "tasks",
  rules,
);

/** The client is generated from this one, and serves them all. */
export const synced = onSqlite.sync();
