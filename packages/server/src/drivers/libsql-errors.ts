import { IfmatchError, isError } from "#protocol";
import { type DatabaseError, findCause } from "../store/driver.js";
import { unavailable } from "../store/store.js";
import { withConstraintKind } from "./sqlite-constraints.js";

type LibsqlError = Error & { readonly code: string; readonly extendedCode?: string };

const withCode = (thrown: unknown, code: RegExp): LibsqlError | undefined =>
  findCause(thrown, (cause) => "code" in cause && code.test(String(cause.code)));

const PREFIXES = /^(SQLITE_\w+: |PROXY_ERROR: |SQLite error: |error executing a request on the primary: )+/;

/**
 * A server that is a replica passes on only the message of its primary's error. The first match gives the code back.
 * What matches none is taken for a trigger's own words, since a retry would meet those again.
 */
const PROXIED: readonly (readonly [message: RegExp, code: string])[] = [
  [/^[A-Z ]+ constraint failed/, "SQLITE_CONSTRAINT"],
  [/^(datatype mismatch|cannot store \w+ value)/, "SQLITE_MISMATCH"],
  [/^string or blob too big/, "SQLITE_TOOBIG"],
  [/^database (\w+ )?is locked/, "SQLITE_BUSY"],
  [/^database or disk is full/, "SQLITE_FULL"],
  [/^(disk I\/O error|unable to open database|out of memory)/, "SQLITE_IOERR"],
  [/^attempt to write a readonly/, "SQLITE_READONLY"],
  [/^(no such \w+:|cannot (start|commit|rollback) |table .* has no column)|syntax error/, "SQLITE_ERROR"],
  [/^(the )?response .*(too large|exceeds)/i, "RESPONSE_TOO_LARGE"],
  [/^transaction timed[ -]out/i, "TRANSACTION_TIMEOUT"],
  [
    /^(server can(not|'t) handle|too many (concurrent )?requests|operation was blocked|internal error)/i,
    "SERVER_ERROR",
  ],
];

/** What SQLite or a libSQL server has said, as opposed to the client or the network. */
function reportIn(thrown: unknown): DatabaseError | undefined {
  const report = withCode(thrown, /^(SQLITE_|PROXY_ERROR|RESPONSE_TOO_LARGE|TRANSACTION_TIMEOUT)/);
  if (!report) return undefined;
  const message = report.message.replace(PREFIXES, "");
  // The client has no name for some extended codes, such as that of a STRICT table's refusal.
  const code = report.extendedCode?.startsWith("SQLITE_") ? report.extendedCode : report.code;
  if (report.code !== "PROXY_ERROR") return { code, message };
  return { code: PROXIED.find(([pattern]) => pattern.test(message))?.[1] ?? "SQLITE_CONSTRAINT", message };
}

export function errorIn(thrown: unknown): DatabaseError | undefined {
  const report = reportIn(thrown);
  return report?.code.startsWith("SQLITE_") ? withConstraintKind(report) : undefined;
}

export const isBusy = (thrown: unknown): boolean => !!errorIn(thrown)?.code.startsWith("SQLITE_BUSY");

/** A server has a limit on the size of one reply: 10 MB, unless it was given another. */
export const isTooLarge = (thrown: unknown): boolean => reportIn(thrown)?.code === "RESPONSE_TOO_LARGE";

/** What a statement's failure should throw. */
export function asThrown(error: unknown, isRemote: boolean): unknown {
  if (errorIn(error) || isTooLarge(error) || error instanceof IfmatchError) return error;
  if (reportIn(error)?.code === "TRANSACTION_TIMEOUT")
    return unavailable("The libSQL server has ended a transaction that was open for too long.", error);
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
