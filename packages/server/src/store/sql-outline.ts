import type { Dialect } from "../drizzle/tables.js";
import { tokensOf, unquoted } from "./sql-tokens.js";

/** Words that can stand before a parenthesis and read no table by themselves. Any other word there is a function. */
const READS_NOTHING: ReadonlySet<string> = new Set([
  ...["and", "or", "not", "is", "in", "any", "some", "all", "exists", "between", "like", "ilike"],
  ...["case", "when", "then", "else"],
  ...["select", "distinct", "from", "join", "lateral", "on", "using", "where", "by", "having", "limit", "offset"],
  ...["as", "values", "union", "intersect", "except"],
  ...["cast", "coalesce", "lower", "upper"],
]);

/** Stands among the names for the star of `notes.*`. */
const EVERY_COLUMN = "*";

/**
 * What a piece of the application's SQL may read. Drizzle keeps a raw `sql` fragment as text, and a policy is text too.
 * A database can be asked only for a plan, which does not show what is handed to a function. So this goes by tokens.
 *
 * It errs towards yes, which only costs work. It ignores case, does not tell a column from a table or a keyword of that
 * name, and takes a string for a name too, as SQLite and `'notes'::regclass` can.
 */
export class SqlOutline {
  /** It has a SELECT with a FROM. */
  readonly hasSubquery: boolean;
  readonly #names = new Set<string>();
  readonly #inCalls = new Set<string>();
  readonly #wholeArguments = new Set<string>();

  constructor(sql: string, dialect: Dialect) {
    const tokens = tokensOf(sql, dialect).map((token) => token.toLowerCase());
    const select = tokens.indexOf("select");
    this.hasSubquery = select >= 0 && tokens.includes("from", select);

    const open: Parenthesis[] = [];
    for (const [at, token] of tokens.entries()) {
      const [before, after] = [tokens[at - 1], tokens[at + 1]];
      if (token === "(") open.push(isFunction(before) ? "call" : "group");
      else if (token === ")") open.pop();
      else if (isName(token) || (token === EVERY_COLUMN && before === ".")) {
        const name = unquoted(token);
        this.#names.add(name);
        // In `f(notes.team)`, the function gets the column and not the table.
        if (open.includes("call") && after !== ".") this.#inCalls.add(name);
        const standsAlone = (before === "(" || before === ",") && (after === ")" || after === ",");
        if (open.at(-1) === "call" && standsAlone) this.#wholeArguments.add(name);
      }
    }
  }

  mentions(name: string): boolean {
    return this.#names.has(name.toLowerCase());
  }

  /** Anywhere in a call's arguments. A function can read any table without showing it. */
  passesToFunction(name: string): boolean {
    return this.#inCalls.has(name.toLowerCase());
  }

  /** As in `f(notes)` and `f(notes.*)`. */
  passesRowOf(table: string): boolean {
    return this.#wholeArguments.has(table.toLowerCase()) || this.#inCalls.has(EVERY_COLUMN);
  }

  /** By `notes.*`, or through a function. */
  takesRowOf(table: string): boolean {
    return this.#names.has(EVERY_COLUMN) || this.passesRowOf(table);
  }
}

type Parenthesis = "call" | "group";

/** A word, or anything in quotes. */
const isName = (token: string): boolean => token.length > 1 || !"()[],.;:?=<>!~+-*/%^&|#@".includes(token);

const isFunction = (token: string | undefined): boolean =>
  token !== undefined && isName(token) && !READS_NOTHING.has(token);
