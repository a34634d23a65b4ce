import type { Database as Client, Statement as Prepared } from "better-sqlite3";
import { clientOf } from "../drizzle/instance.js";
import type { Cells, Driver } from "../store/driver.js";
import { narrow } from "./sqlite-cells.js";
import { StatementCache } from "./statement-cache.js";
import { synchronousDriver } from "./synchronous.js";

export function betterSqlite3Driver(db: object): Driver {
  const client = clientOf<Client>(db);
  const statements = new StatementCache((text) => {
    const statement = client.prepare(text);
    if (statement.reader) statement.raw(true).safeIntegers(!statement.readonly);
    return statement;
  });
  return synchronousDriver(db, {
    client,
    buffersRows: false,
    isOpen: () => client.open,
    isWrite: (text) => !statements.get(text).readonly,
    rows: (text, params) => rowsOf(statements.get(text), params),
    changes: (text, params) => statements.get(text).run(params).changes,
    scan: (text, params, take) => scan(statements.get(text), params, take),
  });
}

const isUnsafe = (cell: unknown): boolean =>
  typeof cell === "number" && (cell > Number.MAX_SAFE_INTEGER || cell < Number.MIN_SAFE_INTEGER);

function rowsOf(statement: Prepared, params: readonly unknown[]): Cells[] {
  if (!statement.reader) {
    statement.run(params);
    return [];
  }
  if (!statement.readonly) return (statement.all(params) as Cells[]).map(narrow);
  const rows = statement.all(params) as Cells[];
  if (!rows.some((cells) => cells.some(isUnsafe))) return rows;
  return exactly(statement, () => (statement.all(params) as Cells[]).map(narrow));
}

function scan(statement: Prepared, params: readonly unknown[], take: (cells: Cells) => boolean): void {
  const rows = (): IterableIterator<Cells> => statement.iterate(params) as IterableIterator<Cells>;
  let taken = 0;
  let hasLostDigits = false;
  for (const cells of rows()) {
    hasLostDigits = cells.some(isUnsafe);
    if (hasLostDigits || !take(cells)) break;
    taken++;
  }
  if (!hasLostDigits) return;
  exactly(statement, () => {
    for (const cells of rows()) if (taken-- <= 0 && !take(narrow(cells))) break;
  });
}

/** Reading every integer as a bigint is slow, so it is done only after a number may have lost digits. */
function exactly<T>(statement: Prepared, read: () => T): T {
  statement.safeIntegers(true);
  try {
    return read();
  } finally {
    statement.safeIntegers(false);
  }
}
