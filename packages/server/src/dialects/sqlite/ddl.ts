import { isComment, TOKEN, tokensOf, unquoted } from "../../store/sql-tokens.js";

// SQLite's pragmas leave out conflict clauses, index expressions and all of a trigger. These read them from the DDL.

/** SQLite compares names without regard to the case of ASCII letters. */
export const fold = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** The name that a token stands for, folded. */
const nameIn = (token: string = ""): string => fold(unquoted(token));

/** Whether SQL has these keywords in a row, outside its strings, quoted names and comments. */
export const hasWords = (sql: string, words: string): boolean =>
  ` ${tokensOf(sql, "sqlite")
    .map((token) => (/^\w+$/.test(token) ? fold(token) : "-"))
    .join(" ")} `.includes(` ${words} `);

/** The terms of a CREATE INDEX, without their directions, and its WHERE. */
export function parseIndex(sql: string): { terms: string[]; where: string | undefined } {
  const terms: string[] = [];
  const text = sql.replace(TOKEN.sqlite, (token) => (isComment(token) ? " " : token));
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN.sqlite)) {
    if (token === "(" && depth++ === 0) start = index + 1;
    const isEnd = token === ")" && --depth === 0;
    if (!isEnd && !(token === "," && depth === 1)) continue;
    terms.push(
      text
        .slice(start, index)
        .trim()
        .replace(/\s+(asc|desc)$/i, ""),
    );
    start = index + 1;
    if (isEnd) break;
  }
  return { terms, where: /^\s*where\b([\s\S]*)/i.exec(text.slice(start))?.[1]?.trim() };
}

/** All names in it are folded. */
export interface ParsedTrigger {
  readonly isBefore: boolean;
  readonly event: string;
  /** For UPDATE OF. None means any column. */
  readonly columns: readonly string[];
  /** The names in its WHEN, and in its body. */
  readonly condition: readonly string[];
  readonly body: readonly string[];
  /** The tables that it inserts into, updates or deletes from. */
  readonly writes: readonly string[];
}

export function parseTrigger(sql: string): ParsedTrigger {
  const tokens = tokensOf(sql, "sqlite");
  const words = tokens.map(fold);
  const event = words.findIndex((word) => ["insert", "update", "delete"].includes(word));
  const [on, begin] = [words.indexOf("on", event), words.indexOf("begin", event)];
  const names = (from: number, to?: number): string[] => tokens.slice(from, to).map(nameIn);
  const targetAfter = (word: string, at: number): string[] => {
    if (word === "into" || (word === "from" && words[at - 1] === "delete")) return [nameIn(tokens[at + 1])];
    return word === "update" ? [nameIn(tokens[at + (words[at + 1] === "or" ? 3 : 1)])] : [];
  };
  return {
    isBefore: words[event - 1] !== "after",
    event: words[event] ?? "",
    columns: names(event + 2, on).filter((name) => name !== ","),
    condition: names(on + 2, begin),
    body: names(begin),
    writes: words.flatMap((word, at) => (at > begin ? targetAfter(word, at) : [])),
  };
}

/** The columns that SQL reads as `old."name"`, in order. */
export const oldColumnsIn = (sql: string): string[] =>
  [...sql.matchAll(/\bold\."((?:[^"]|"")*)"/g)].map(([, name = ""]) => name.replaceAll('""', '"'));

/** The folded names in an expression, less its strings, its functions and the tables before its columns. */
export const columnsIn = (tokens: readonly string[]): string[] =>
  tokens.filter((token, at) => !token.startsWith("'") && !["(", "."].includes(tokens[at + 1] ?? "")).map(nameIn);

export interface ParsedCheck {
  /** What SQLite may call it in an error. */
  readonly labels: readonly string[];
  /** The names that it reads, folded. */
  readonly names: readonly string[];
}

/** The CHECK constraints in a CREATE TABLE. */
export function parseChecks(sql: string): ParsedCheck[] {
  const tokens = [...sql.matchAll(TOKEN.sqlite)].filter(([token]) => !isComment(token));
  const textAt = (at: number): string => tokens[at]?.[0] ?? "";
  const checks: ParsedCheck[] = [];
  let depth = 0;
  let opening: number | undefined;
  // SQLite gives a constraint's name to the checks after it too, until the next comma.
  let name: string[] = [];
  for (const [at, { 0: token, index }] of tokens.entries()) {
    if (depth === 1 && fold(token) === "constraint") name = [unquoted(textAt(at + 1))];
    if (depth === 1 && token === ",") name = [];
    if (token === "(" && ++depth === 2 && fold(textAt(at - 1)) === "check") opening = at;
    if (token !== ")" || --depth !== 1 || opening === undefined) continue;
    const inside = tokens.slice(opening + 1, at).map(([each]) => each);
    const text = sql.slice((tokens[opening]?.index ?? 0) + 1, index).trim();
    // A check with no name goes by its text. Of one that begins with a quoted name, SQLite gives only that name.
    const ownLabels = /^["'`[]/.test(text) ? [text, unquoted(textAt(opening + 1))] : [text];
    checks.push({ labels: [...name, ...ownLabels], names: columnsIn(inside) });
    opening = undefined;
  }
  return checks;
}
