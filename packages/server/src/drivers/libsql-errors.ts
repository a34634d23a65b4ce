import { IfmatchError, isError } from "#protocol";
import { type DatabaseError, findCause } from "../store/driver.js";
import { unavailable } from "../store/store.js";

type LibsqlError = Error & { readonly code: string; readonly extendedCode?: string };

const reportIn = (thrown: unknown): LibsqlError | undefined =>
  findCause(thrown, (cause) => "code" in cause && String(cause.code).startsWith("SQLITE_"));

/** A server may give only the primary code. The message then tells which constraint it was. */
const CONSTRAINTS: Readonly<Record<string, string>> = {
  UNIQUE: "UNIQUE",
  "NOT NULL": "NOTNULL",
  CHECK: "CHECK",
  "FOREIGN KEY": "FOREIGNKEY",
};

export function errorIn(thrown: unknown): DatabaseError | undefined {
  const report = reportIn(thrown);
  if (!report) return undefined;
  const message = report.message.replace(/^(SQLITE_\w+: |SQLite error: )+/, "");
  const code = report.extendedCode ?? report.code;
  if (code !== "SQLITE_CONSTRAINT") return { code, message };
  return { code: `${code}_${CONSTRAINTS[message.split(" constraint failed")[0] as string] ?? "TRIGGER"}`, message };
}

export const isBusy = (thrown: unknown): boolean => !!errorIn(thrown)?.code.startsWith("SQLITE_BUSY");

/** What a statement's failure should throw. */
export function asThrown(error: unknown, isRemote: boolean): unknown {
  if (reportIn(error) || error instanceof IfmatchError) return error;
  const { code = "", message = "" } = error as LibsqlError;
  if (isError(error, "RangeError") && /safely represented/.test(message))
    return new IfmatchError(
      "INTERNAL_SERVER_ERROR",
      'The database holds an integer that a JavaScript number cannot. Give the libSQL client intMode: "bigint".',
      { cause: error },
    );
  const isAway = code === "CLIENT_CLOSED" || code === "TRANSACTION_ACTIVE" || (isRemote && !/^SQL_|^ARGS_/.test(code));
  return isAway ? unavailable("The database cannot be reached.", error) : error;
}
