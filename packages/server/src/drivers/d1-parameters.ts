import { isBytes } from "#protocol";
import type { SqlText } from "../store/driver.js";
import { TOKEN } from "../store/sql-tokens.js";

// D1's parameters travel as JSON, and a statement may have 100. What they cannot carry exactly is written as SQL.
//
// | A value                  | Goes as                                                 |
// | ------------------------ | ------------------------------------------------------- |
// | A bigint, or an infinity | A literal                                               |
// | Any other, among the few | A parameter                                             |
// | A number, among too many | A literal, or an integer times a power of two           |
// | A text or bytes, too     | An item of one JSON array, which is the only parameter  |

export const MAX_PARAMETERS = 100;

const PLACEHOLDER_OR_TOKEN = new RegExp(`\\?\\d*|${TOKEN.sqlite.source}`, "g");

const needsLiteral = (value: unknown): boolean =>
  typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value));

/** The same statement, with parameters that D1 takes. */
export function withBindableParameters({ text, params }: SqlText): SqlText {
  const areFew = params.length <= MAX_PARAMETERS;
  if (areFew && !params.some(needsLiteral)) return { text, params: params.map((value) => value ?? null) };
  const kept: unknown[] = [];
  const bound = (value: unknown): string => (needsLiteral(value) ? literalOf(value) : `?${kept.push(value ?? null)}`);
  const packed = (value: unknown): string => {
    if (isBytes(value)) return `unhex(?1 ->> ${kept.push(Buffer.from(value).toString("hex")) - 1})`;
    return typeof value === "string" ? `(?1 ->> ${kept.push(value) - 1})` : literalOf(value);
  };
  const sqlOf = params.map(areFew ? bound : packed);
  let highest = 0;
  const rewritten = text.replace(PLACEHOLDER_OR_TOKEN, (token) => {
    if (!token.startsWith("?")) return token;
    const number = Number(token.slice(1)) || highest + 1;
    highest = Math.max(highest, number);
    return sqlOf[number - 1] as string;
  });
  return { text: rewritten, params: areFew || kept.length === 0 ? kept : [JSON.stringify(kept)] };
}

/** A number stays a REAL, as it is when it is bound. */
function literalOf(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "null";
  if (typeof value === "bigint") return `(${value})`;
  if (typeof value === "boolean") return literalOf(Number(value));
  if (typeof value !== "number") throw new TypeError(`D1 cannot bind a value of type ${typeof value}.`);
  if (!Number.isFinite(value)) return value > 0 ? "9e999" : "(-9e999)";
  return Number.isSafeInteger(value) ? `(${value}.0)` : exactly(value);
}

/** The largest power of two that an integer holds. */
const MAX_SHIFT = 62;

/** SQLite does not always read decimal digits as the nearest double. To scale by two loses nothing. */
function exactly(value: number): string {
  let [whole, exponent] = [value, 0];
  for (; !Number.isInteger(whole); exponent--) whole *= 2;
  for (; !Number.isSafeInteger(whole); exponent++) whole /= 2;
  let text = `${whole}.0`;
  for (let left = Math.abs(exponent); left > 0; left -= MAX_SHIFT)
    text += ` ${exponent < 0 ? "/" : "*"} (1 << ${Math.min(left, MAX_SHIFT)})`;
  return `(${text})`;
}
