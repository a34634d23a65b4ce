import type { IfmatchError } from "#protocol";
import { quote } from "../../drizzle/fragments.js";
import type { Driver, Query } from "../../store/driver.js";
import { setupError } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type SchemaObject, TRIGGER_PREFIX } from "./catalog.js";
import { fold } from "./ddl.js";
import { look } from "./transact.js";

// drizzle-kit rebuilds a table by dropping it. Its "PRAGMA foreign_keys=OFF" does nothing inside the transaction of Drizzle's
// migrator, so that drop would cascade to the children.

/** While a migration runs, each copied table has a trigger that does nothing. A rebuild takes it along. */
export const MARKER_PREFIX: string = `${TRIGGER_PREFIX}#marker:`;

export const createMarker = (table: string): string =>
  `CREATE TRIGGER ${quote(MARKER_PREFIX + table)} after delete on ${quote(table)} when 0\nbegin\n  select 1;\nend`;

export const hasMarker = (schema: readonly SchemaObject[], table: string): boolean =>
  schema.some((each) => each.name.startsWith(MARKER_PREFIX) && fold(each.table) === fold(table));

/** Only a synchronous driver has one connection to set that on. libSQL's migrator does it by itself, and D1 cannot. */
export async function withoutForeignKeys(
  driver: Driver,
  run: () => unknown,
  warn: (message: string) => void,
): Promise<void> {
  const pragma = (text: string): Promise<unknown[][]> => driver.run(({ query }) => query(`pragma ${text}`));
  const wereOn = driver.timing === "sync" && !!(await pragma("foreign_keys"))[0]?.[0];
  if (!wereOn) return void (await run());
  await pragma("foreign_keys = off");
  try {
    await run();
  } finally {
    await pragma("foreign_keys = on");
  }
  const check = 'select distinct "table" from pragma_foreign_key_check';
  const broken = await look(driver, (query) => query(check)).then(
    (rows) => rows.map(([table]) => quote(table as string)).join(", "),
    (error: Error) => `some table (${error.message})`,
  );
  if (broken)
    warn(
      `After the migration, rows of ${broken} break a foreign key. A migration's deletes do not cascade. Run "pragma foreign_key_check".`,
    );
}

/** The copied tables that had rows which pointed to a rebuilt one, and now have none. */
export function* emptiedByRebuilds(
  query: Query,
  schema: readonly SchemaObject[],
  copyOf: (table: string) => string,
): Task<string[]> {
  const exists = (table: string): boolean => schema.some(({ name }) => fold(name) === fold(table));
  const copied = schema.filter(({ type, name }) => type === "table" && exists(copyOf(name))).map(({ name }) => name);
  const rebuilt = copied.filter((table) => !hasMarker(schema, table)).map(fold);
  const emptied = new Set<string>();
  for (const table of rebuilt.length > 0 ? copied : []) {
    const keys = yield* query(
      `select "table", "from" from pragma_foreign_key_list(?) where on_delete in ('CASCADE', 'SET NULL')
       and "from" in (select name from pragma_table_info(?))`,
      [table, copyOf(table)],
    );
    for (const [parent, column] of keys as [string, string][]) {
      if (!rebuilt.includes(fold(parent))) continue;
      const points = (from: string): string =>
        `exists (select 1 from ${quote(from)} where ${quote(column)} is not null)`;
      if ((yield* query(`select 1 where ${points(copyOf(table))} and not ${points(table)}`)).length > 0)
        emptied.add(table);
    }
  }
  return [...emptied];
}

export const lostRows = (tables: readonly string[], keptPrefix: string): IfmatchError =>
  setupError(
    `The migration has rebuilt a table with foreign keys on, and so has deleted or detached the rows of ${tables.join(", ")} that pointed to it. Each guarded table is kept as it was, under a name that begins with ${keptPrefix}. Copy the rows back from there, and then drop those tables.`,
  );
