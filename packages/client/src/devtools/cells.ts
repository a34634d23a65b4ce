import { isBytes, isDate, isMapOrSet, type Row } from "#protocol";
import { isTemporary } from "../model/temporary-keys.js";

/** A value as the panel shows it: always text, and never much of it. */
export interface Cell {
  readonly kind: "string" | "number" | "word" | "object";
  readonly text: string;
}

const MAX_LENGTH = 300;

export const shortened = (text: string, length: number = MAX_LENGTH): string =>
  text.length > length ? `${text.slice(0, length)}… (${counted(text.length, "character")})` : text;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** The whole text of a value. */
export function textOf(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value);
  if (isDate(value)) return value.toJSON() ?? "Invalid Date";
  if (isBytes(value)) return counted(value.length, "byte");
  return JSON.stringify(value, (_, each) => {
    if (isMapOrSet(each)) return [...each];
    return typeof each === "bigint" || isBytes(each) ? textOf(each) : each;
  });
}

export function cellOf(value: unknown): Cell {
  if (isTemporary(value)) return { kind: "word", text: `new·${textOf(value).replace(/\.5$/, "").slice(-4)}` };
  const text = shortened(textOf(value));
  // Quoted, so that "null" is not null, and an empty text shows.
  if (typeof value === "string") return { kind: "string", text: `"${text}"` };
  if (typeof value === "number" || typeof value === "bigint") return { kind: "number", text };
  return { kind: typeof value === "object" && value !== null ? "object" : "word", text };
}

export const keyText = (key: Row): string =>
  Object.values(key)
    .map((value) => cellOf(value).text)
    .join(", ");

const UNITS = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
  ["s", 1000],
] as const;

export function ago(then: number, now: number): string {
  const unit = UNITS.find(([, length]) => now - then >= length);
  return unit ? `${Math.floor((now - then) / unit[1])} ${unit[0]} ago` : "just now";
}
