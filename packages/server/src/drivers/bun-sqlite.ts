import { clientOf } from "../drizzle/instance.js";
import type { Cells, Driver } from "../store/driver.js";
import { narrow } from "./sqlite-cells.js";
import { StatementCache } from "./statement-cache.js";
import { synchronousDriver } from "./synchronous.js";

/** As much of bun:sqlite as is used here. */
interface Database {
  /** It throws once the database is closed. */
  readonly inTransaction: boolean;
  prepare(text: string): Statement;
  exec(text: string): unknown;
}

interface Statement {
  safeIntegers(isOn: boolean): Statement;
  values(params: readonly unknown[]): Cells[] | null;
}

export function bunSqliteDriver(db: object): Driver {
  const client = clientOf<Database>(db);
  const statements = new StatementCache((text) => client.prepare(text).safeIntegers(true));
  const rows = (text: string, params: readonly unknown[]): Cells[] =>
    statements.get(text).values(params)?.map(narrow) ?? [];
  return synchronousDriver(db, {
    client,
    // It can only iterate over objects, in which columns of one name hide each other.
    buffersRows: true,
    isOpen() {
      try {
        return typeof client.inTransaction === "boolean";
      } catch {
        return false;
      }
    },
    isWrite: (text) => !/^(select|with|pragma)\b/.test(text),
    rows,
    changes(text, params) {
      rows(text, params);
      // Bun's own count includes the rows that triggers wrote.
      return rows("select changes()", [])[0]?.[0] as number;
    },
    scan: (text, params, take) => void rows(text, params).every(take),
  });
}
