import type { SQL } from "drizzle-orm";
import { ensure, PARENT_VERSION, type Row } from "#protocol";
import type { Cells, Query } from "../driver.js";
import type { Statement } from "../statement.js";
import type { TablePlan } from "../table-plan.js";
import type { Later, Task } from "../task.js";
import { isNewKey, type KeyOrigin, NewKey } from "./plan.js";

/** The key of one row of an insert that is held back. `returned` has the key's cells of each row. */
export function newKeyOf(plan: TablePlan, origins: readonly KeyOrigin[], row: number, returned: Later<Cells[]>): Row {
  const key: Record<string, unknown> = {};
  for (const [n, field] of plan.set.key.entries())
    key[field] = new NewKey(origins[n] as KeyOrigin, row, () => returnedValue(plan, returned, row, field));
  return key;
}

function* returnedValue(plan: TablePlan, returned: Later<Cells[]>, row: number, field: string): Task<unknown> {
  return plan.decodeKey((yield* returned())[row] as Cells)[field];
}

/** Splits items so that the keys of each part can go in one statement. `width` is the number of values for each. */
export function inParts<Item extends { readonly key: Row }>(
  statement: Statement,
  items: readonly Item[],
  width: number,
): Item[][] {
  const byOrigin = new Map<string, Item[]>();
  for (const item of items) {
    const origin = Object.values(item.key).map((value) => (isNewKey(value) ? value.origin.name : ""));
    ensure(byOrigin, origin.join(), () => []).push(item);
  }
  const size = statement.mostRows(width);
  return [...byOrigin.values()].flatMap((group) =>
    Array.from({ length: Math.ceil(group.length / size) }, (_, n) => group.slice(n * size, (n + 1) * size)),
  );
}

/** SQL for a `Glimpse`'s mark. A version stands for the whole row. Without one, every column counts. */
export function markOf(statement: Statement, plan: TablePlan, scope: SQL | undefined): string {
  const { sources } = plan.reader();
  const versions = sources.filter(({ name }) => name === PARENT_VERSION || name === plan.timestamp?.field.name);
  const inScope = scope ? `case when ${statement.embed(scope)} then 'in ' else 'out ' end || ` : "";
  return `(${inScope}${statement.digest((versions.length > 0 ? versions : sources).map(({ sql }) => sql))})`;
}

/** The reads of the keys' marks, which fill in `marks`. Each has one statement. */
export function readMarks(
  query: Query,
  newStatement: () => Statement,
  plan: TablePlan,
  { keys, scope }: { readonly keys: readonly Row[]; readonly scope: SQL | undefined },
  marks: (string | undefined)[],
): Task<void>[] {
  const items = keys.map((key, at) => ({ key, at }));
  return inParts(newStatement(), items, 1).map(function* (part) {
    const statement = newStatement();
    const rows = statement.byKeys(
      part.map(({ key }) => key),
      [part.map(({ at }) => at)],
    );
    const text = `${rows.with}select ${rows.beside[0]}, ${markOf(statement, plan, scope)} ${rows.from}`;
    for (const [at, mark] of yield* query(text, statement.params)) marks[Number(at)] = mark as string;
  });
}
