import { isBytes, isPlainObject, rowId } from "#protocol";
import { isSql } from "../drizzle/fragments.js";
import type { Query } from "./driver.js";
import { withStoredDigits } from "./json-numbers.js";
import type { Statement } from "./statement.js";
import { DriverValue, MESSAGES, Violation, type Write } from "./store.js";
import type { TablePlan } from "./table-plan.js";
import type { Task } from "./task.js";
/**
 * A client that edits one part of a JSON value sends all of it back, with each number as JavaScript read it. This gives
 * the updates with the stored digits put back, or a violation where that cannot be done.
 */
export function* keepDigits(
  query: Query,
  plan: TablePlan,
  newStatement: () => Statement,
  updates: readonly Write[],
): Task<(Write | Violation)[]> {
  const { key } = plan.set;
  const kept: (Write | Violation)[] = [...updates];
  for (const column of plan.jsonColumns) {
    const { name } = column.field;
    const atRisk = updates.filter(
      ({ key, values }) => !isSql(values[name]) && hasNumber(values[name]) && !Object.values(key).some(isSql),
    );
    if (atRisk.length === 0) continue;
    const statement = newStatement();
    const found = yield* query(
      statement.jsonWithLongNumbers(
        column,
        atRisk.map((write) => write.key),
      ),
      statement.params,
    );
    const stored = new Map(found.map((cells) => [rowId(key, plan.decodeKey(cells, 1)), String(cells[0])]));
    for (const [at, write] of stored.size > 0 ? kept.entries() : []) {
      if (write instanceof Violation || isSql(write.values[name])) continue;
      const json = hasNumber(write.values[name]) && stored.get(rowId(key, write.key));
      if (!json) continue;
      const value = restored(column.write(write.values[name]), json);
      kept[at] =
        value === undefined
          ? new Violation("other", MESSAGES.digits, [name])
          : { ...write, values: { ...write.values, [name]: new DriverValue(value) } };
    }
  }
  return kept;
}

function hasNumber(value: unknown): boolean {
  if (typeof value === "number") return true;
  return (Array.isArray(value) || isPlainObject(value)) && Object.values(value).some(hasNumber);
}

/** The driver takes JSON as text, as the bytes of that text, or as an array of texts. */
function restored(driverValue: unknown, stored: string): unknown {
  if (driverValue === null) return null;
  if (Array.isArray(driverValue)) {
    const items = driverValue.map((item) => restored(item, stored));
    return items.includes(undefined) ? undefined : items;
  }
  const text = withStoredDigits(String(driverValue), stored);
  return text !== undefined && isBytes(driverValue) ? Buffer.from(text) : text;
}
