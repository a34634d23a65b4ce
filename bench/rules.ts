import { ne, type SQL } from "drizzle-orm";
import { postgresTasks, type Task } from "./tables.js";

/** A back office's rules for a task, which ifmatch and the hand-written contender both apply. */
export const taskRules = {
  inScope: (): SQL => ne(postgresTasks.status, "archived"),
  mayUpdate: (fields: readonly string[]): boolean => !fields.includes("owner"),
  problemWith: ({ created, due }: Task): string | undefined =>
    due < created ? "Is due before it was made." : undefined,
  stamp: (stored: Task): Pick<Task, "note"> => ({ note: `Was: ${stored.title}` }),
};
