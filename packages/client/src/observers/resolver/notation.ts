import { checkKind, isPlainObject } from "#protocol";
import type { ConflictField } from "./fields.js";

/** How a kind of value is typed. `parse` gives undefined for text that is no such value. */
export interface Notation {
  readonly isMultiline: boolean;
  format(value: unknown): string;
  parse(text: string): unknown;
}

const TEXT: Notation = { isMultiline: true, format: String, parse: (text) => text };
const LINE: Notation = { ...TEXT, isMultiline: false };
const NUMBER: Notation = {
  isMultiline: false,
  format: String,
  parse: (text) => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : undefined),
};
const BIGINT: Notation = { ...NUMBER, parse: (text) => (text.trim() ? tryToParse(BigInt, text) : undefined) };
const JSON_VALUE: Notation = {
  isMultiline: true,
  format: (value) => JSON.stringify(value, null, 2),
  parse: (text) => tryToParse(JSON.parse, text),
};

/** A longer text is hard to edit on one line. */
const LONGEST_LINE = 200;

const isLine = (value: unknown): boolean =>
  typeof value !== "string" || (value.length <= LONGEST_LINE && !/[\r\n]/.test(value));

/** Undefined for a field that a text box does not suit, such as a date or a boolean. */
export function notationOf({ original, mine, theirs }: ConflictField): Notation | undefined {
  const value = mine ?? theirs;
  if (typeof value === "string") return [original, mine, theirs].every(isLine) ? LINE : TEXT;
  if (typeof value === "number") return NUMBER;
  if (typeof value === "bigint") return BIGINT;
  return (isPlainObject(value) || Array.isArray(value)) && !checkKind("json", value) ? JSON_VALUE : undefined;
}

function tryToParse(parse: (text: string) => unknown, text: string): unknown {
  try {
    return parse(text);
  } catch {
    return undefined;
  }
}
