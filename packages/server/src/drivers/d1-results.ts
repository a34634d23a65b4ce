import type { Cells } from "../store/driver.js";
import { isComment, TOKEN } from "../store/sql-tokens.js";

// A batch gives its rows as JSON objects. Columns of one name collapse there, names that are numbers move to the front,
// an integer past 2^53 is rounded, and an infinity becomes null. So each column gets a name of its own, and such a number
// is selected as the bytes of its text. A first byte tells those from a stored blob.

/** A statement, and the way from one of its rows to the cells that the dialect expects. */
export interface Readable {
  readonly text: string;
  /** It writes rows, and returns none. */
  readonly isSilentWrite: boolean;
  cellsOf(row: Readonly<Record<string, unknown>>): Cells;
}

const [BLOB, NUMBER] = ["b", "n"];

function exact(cell: string): string {
  const tagged = (tag: string): string => `cast('${tag}' || ${cell} as blob)`;
  const safe = Number.MAX_SAFE_INTEGER;
  return `case typeof(${cell}) when 'blob' then ${tagged(BLOB)} when 'integer' then iif(${cell} between -${safe} and ${safe}, ${cell}, ${tagged(NUMBER)}) when 'real' then iif(abs(${cell}) < 9e999, ${cell}, ${tagged(NUMBER)}) else ${cell} end`;
}

function fromExact(cell: unknown): unknown {
  if (!Array.isArray(cell)) return cell;
  const bytes = Buffer.from(cell);
  if (bytes.toString("latin1", 0, 1) === BLOB) return bytes.subarray(1);
  const text = bytes.toString("latin1", 1);
  return text.endsWith("Inf") ? Number(`${text}inity`) : BigInt(text);
}

const fromPlain = (cell: unknown): unknown => (Array.isArray(cell) ? Buffer.from(cell) : cell);

interface Word {
  /** In lower case. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** The tokens that no brackets enclose, with each closing bracket. */
function outerWords(sql: string): Word[] {
  const words: Word[] = [];
  let depth = 0;
  for (const { 0: token, index } of sql.matchAll(TOKEN.sqlite)) {
    if (token === "(") depth++;
    if (token === ")") depth--;
    if (depth === 0 && !isComment(token))
      words.push({ text: token.toLowerCase(), start: index, end: index + token.length });
  }
  return words;
}

const WRITES = ["insert", "update", "delete", "replace"];
const AFTER_LIST = ["from", "where", "group", "order", "limit", "union", "except", "intersect"];

/** The words of each item in the list that follows the word at `at`. Undefined if one of them is a `*`. */
function itemsAfter(words: readonly Word[], at: number): Word[][] | undefined {
  const items: Word[][] = [[]];
  for (const word of words.slice(at + 1)) {
    const item = items.at(-1) as Word[];
    const isOperator = word.text === "from" && item.length > 1 && item.at(-1)?.text === "distinct";
    if (AFTER_LIST.includes(word.text) && !isOperator) break;
    if (word.text === ",") items.push([]);
    else item.push(word);
  }
  return items.some((item) => item.at(-1)?.text === "*") ? undefined : items;
}

/** Undefined for a statement that gives no rows, or whose text does not show how many columns they have. */
function rewrite(sql: string, words: readonly Word[], verb: number): string | undefined {
  if (verb < 0 || words.some(({ text }) => text === ";")) return undefined;
  if (words[verb]?.text === "select") {
    const names = itemsAfter(words, verb)?.map((_, at) => `c${at}`);
    const list = names?.map((name) => `${exact(name)} as ${name}`).join(", ");
    // Materialized, so that each of the statement's own expressions is worked out once.
    return names && `with "$exact"(${names.join(", ")}) as materialized (${sql}\n) select ${list} from "$exact"`;
  }
  const returning = words.findIndex(({ text }) => text === "returning");
  const items = returning < 0 ? undefined : itemsAfter(words, returning);
  if (!items) return undefined;
  const listStart = (words[returning] as Word).end;
  let start = listStart;
  const cells = items.map((item, at) => {
    const last = item.at(item.at(-2)?.text === "as" ? -3 : -1) as Word;
    const expression = sql.slice(start, last.end);
    start = words[words.indexOf(item.at(-1) as Word) + 1]?.end ?? sql.length;
    return `${exact(`(${expression})`)} as c${at}`;
  });
  return `${sql.slice(0, listStart)} ${cells.join(", ")}`;
}

export function withExactResults(sql: string): Readable {
  const words = outerWords(sql);
  const isVerb = ({ text }: Word): boolean => text === "select" || WRITES.includes(text);
  const first = words[0];
  const verb = first && (first.text === "with" || isVerb(first)) ? words.findIndex(isVerb) : -1;
  const rewritten = rewrite(sql, words, verb);
  return {
    text: rewritten ?? sql,
    isSilentWrite: WRITES.includes(words[verb]?.text ?? "") && !words.some(({ text }) => text === "returning"),
    cellsOf: (row) => Object.values(row).map(rewritten ? fromExact : fromPlain),
  };
}
