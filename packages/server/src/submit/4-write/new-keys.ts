import type { Row } from "#protocol";
import { isNewKey } from "../../store/plan/plan.js";
import type { Task } from "../../store/task.js";
import type { PlannedWrite } from "../changeset/planned-write.js";

// In a plan, a key that an insert generates is SQL until the plan has been sent. Whoever needs its value waits for it here.

export function* withKnownKeys(row: Row): Task<Row> {
  let known: Record<string, unknown> | undefined;
  for (const field in row) {
    const value = row[field];
    if (!isNewKey(value)) continue;
    known ??= { ...row };
    known[field] = yield* value.resolve();
  }
  return known ?? row;
}

export function* learnKeys(writes: readonly PlannedWrite[]): Task<void> {
  if (!writes.some(({ op }) => op === "insert")) return;
  for (const write of writes) {
    write.key = yield* withKnownKeys(write.key);
    write.values = yield* withKnownKeys(write.values);
  }
}
