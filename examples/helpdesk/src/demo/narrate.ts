import { inspect, isDeepStrictEqual } from "node:util";
import type { Conflict } from "ifmatch/client";
import type { HelpdeskClient } from "../helpdesk.gen.js";

const isColoured = process.stdout.isTTY && process.stdout.hasColors();
const styled = (code: number, text: string): string => (isColoured ? `\x1b[${code}m${text}\x1b[0m` : text);

let chapters = 0;

export function chapter(title: string): void {
  console.log(`\n${styled(1, `${++chapters}. ${title}`)}`);
}

export function say(text: string): void {
  console.log(`   ${text}`);
}

/** Prints a claim only if it holds, and otherwise ends the tour. */
export function check(claim: string, actual: unknown, expected: unknown): void {
  if (!isDeepStrictEqual(actual, expected))
    throw new Error(`This does not hold: ${claim}\nExpected ${inspect(expected)}, and found ${inspect(actual)}.`);
  say(`${styled(32, "✓")} ${claim}`);
}

/** The fields that either side changed, as original, mine and theirs. */
export function showConflict(conflict: Conflict | HelpdeskClient["conflicts"][number]): void {
  const { original, current, store, fields, overlap } = conflict as Conflict;
  const changed = Object.keys({ ...current }).filter(
    (field) => fields.includes(field) || !isDeepStrictEqual(original?.[field], current?.[field]),
  );
  const head = ["field", "original", "mine", "theirs"];
  const rows = changed.map((field) => [
    overlap.includes(field) ? `${field} *` : field,
    ...[original, current, store].map((row) => String(row?.[field])),
  ]);
  const widths = head.map((title, at) => Math.max(title.length, ...rows.map((row) => row[at]?.length ?? 0)));
  const line = (cells: readonly string[]): string =>
    `  ${cells.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join("  ")}`.trimEnd();

  console.log();
  say(styled(1, line(head)));
  say(line(widths.map((width) => "─".repeat(width))));
  for (const row of rows) say(row[0]?.endsWith("*") ? styled(33, line(row)) : line(row));
  if (overlap.length > 0) say("  * changed by both");
  console.log();
}
