import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { taskRules } from "./rules.js";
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

/** The same services, for a caller who may see only one owner's tasks. */
export const scoped = {
  onSqlite: defineService("bench", { tasks: defineEntity("Task", sqliteTasks, options) })
    .identity(() => ({ id: "owner1" }))
    .rules("tasks", { ...rules, scope: () => eq(sqliteTasks.owner, "owner1") }),
  onPostgres: defineService("bench", { tasks: defineEntity("Task", postgresTasks, options) })
    .identity(() => ({ id: "owner1" }))
    .rules("tasks", { ...rules, scope: () => eq(postgresTasks.owner, "owner1") }),
};

/** With a scope, authorization, validation and a handler. */
export const ruled = defineService("bench", { tasks: defineEntity("Task", postgresTasks, options) })
  .identity(() => ({ id: "owner1" }))
  .rules("tasks", {
    ...rules,
    scope: taskRules.inScope,
    authorize: ({ values = {} }) => taskRules.mayUpdate(Object.keys(values)),
    validate: ({ row }) => taskRules.problemWith(row),
    onUpdate: ({ store }) => taskRules.stamp(store),
  });

/** The client is generated from this one, and serves them all. */
export const synced = onSqlite.sync();
