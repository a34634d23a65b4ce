import { IfmatchError } from "#protocol";
import { type DatabaseError, findCause } from "../store/driver.js";
import { unavailable } from "../store/store.js";
import { withConstraintKind } from "./sqlite-constraints.js";

export const D1 = "Cloudflare D1";

// D1's errors have no code. Their messages end with one, and may begin with words of D1's own.
const CODES = /: (SQLITE_[A-Z]+)(?: \(extended: (SQLITE_\w+)\))?$/;
const PREFIXES = /^(D1_ERROR: )?(Durable Object was reset .*?constraints were violated: )?/;

function reportIn(thrown: unknown): DatabaseError | undefined {
  const error = findCause<Error>(thrown, (cause) => CODES.test(cause.message));
  if (!error) return undefined;
  const [, code, extended] = CODES.exec(error.message) as string[];
  const message = error.message.replace(CODES, "").replace(PREFIXES, "");
  return withConstraintKind({ code: extended ?? (code as string), message });
}

/** What SQLite says when a statement passes one of the limits that D1 gives it, and the name of that limit. */
const LIMITS: readonly (readonly [message: RegExp, limit: string])[] = [
  [/^statement too long/, "100 kB of SQL in a statement"],
  // The limit on a statement's instructions is reported so.
  [/^out of memory/, "the size of a compiled statement"],
  [/^string or blob too big/, "2 MB in a value or a row"],
  [/^too many columns/, "100 columns in a table or a result"],
  [/^(too many SQL variables|variable number must be)/, "100 parameters in a statement"],
  [/^too many terms in compound/, "five terms in a compound SELECT"],
  [/^too many arguments on function/, "the arguments of a function"],
  [/^Expression tree is too large/, "100 levels in an expression"],
  [/^LIKE or GLOB pattern too complex/, "50 bytes in a LIKE or GLOB pattern"],
];

const limitIn = (report: DatabaseError | undefined): string | undefined =>
  report?.code.startsWith("SQLITE_CONSTRAINT")
    ? undefined
    : LIMITS.find(([message]) => message.test(report?.message ?? ""))?.[1];

export function errorIn(thrown: unknown): DatabaseError | undefined {
  const report = reportIn(thrown);
  return limitIn(report) ? undefined : report;
}

/** What a batch's failure should throw. What SQLite has not itself reported may be a lost reply. */
export function asThrown(error: unknown): unknown {
  const report = reportIn(error);
  const limit = limitIn(report);
  if (limit)
    return new IfmatchError("PAYLOAD_TOO_LARGE", `This request is past a limit of ${D1}: ${limit}.`, { cause: error });
  if (report || String(error).includes("Wrong number of parameter bindings")) return error;
  return unavailable("The database cannot be reached, or its reply was lost.", error);
}
