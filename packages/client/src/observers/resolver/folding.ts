import type { Difference } from "./differences.js";

/** In characters: what stays on each side of a change, and the least that is worth folding away. */
const [CONTEXT, SHORTEST_FOLD] = [60, 80];

/** Stands for text that is left out. */
export const FOLD = null;

/** The start of the word at `at`, if that is near, or else the start of its character. */
function breakBefore(text: string, at: number): number {
  const start = at - CONTEXT / 2;
  const near = text.slice(start, at + 2);
  const space = near.search(/\s\S*$/);
  if (space >= 0) return start + space + 1;
  return start + (Intl.Segmenter ? (new Intl.Segmenter().segment(near).containing(at - start)?.index ?? 0) : 0);
}

/** An unchanged stretch, without its middle. At either end of the text, the end away from the change goes too. */
export function folded(text: string, isFirst: boolean, isLast: boolean): (string | typeof FOLD)[] {
  if (text.length < 2 * CONTEXT + SHORTEST_FOLD) return [text];
  const head = isFirst && !isLast ? "" : text.slice(0, breakBefore(text, CONTEXT));
  const tail = isLast ? "" : text.slice(breakBefore(text, text.length - CONTEXT));
  return [head, FOLD, tail];
}

export const hasFold = (difference: Difference | null): boolean =>
  difference?.kind === "text" &&
  difference.pieces.some(({ kind, text }) => kind === "kept" && text.length >= 2 * CONTEXT + SHORTEST_FOLD);

/** The original, folded wherever none of the `differences` comes near. */
export function foldedOriginal(
  original: string,
  differences: readonly (Difference | null)[],
): (string | typeof FOLD)[] {
  const changed: [start: number, end: number][] = [];
  for (const difference of differences) {
    let at = 0;
    for (const { kind, text } of difference?.kind === "text" ? difference.pieces : []) {
      const end = kind === "added" ? at : at + text.length;
      if (kind !== "kept") changed.push([at, end]);
      at = end;
    }
  }
  const parts: (string | typeof FOLD)[] = [];
  let at = 0;
  for (const [start, end] of changed.sort(([a], [b]) => a - b)) {
    if (start > at) parts.push(...folded(original.slice(at, start), at === 0, false));
    parts.push(original.slice(Math.max(at, start), end));
    at = Math.max(at, end);
  }
  return [...parts, ...folded(original.slice(at), at === 0, true)];
}
