import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { tasks } from "./schema";

const Task = defineEntity("Task", tasks, {
  fields: {
    title: { schema: z.string().min(1, "Give it a title.") },
    hours: { schema: z.number().min(0).max(40, "Split a task that takes more than 40 hours.") },
    version: { timestamp: true },
  },
});

export const board = defineService("board", { tasks: Task })
  .rules("tasks", { allow: ["insert", "update"] })
  .sync();
