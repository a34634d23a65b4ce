import { diffTokens, type TextEdit } from "./diff-tokens.js";
import { Effort, MAX_TEXT_LENGTH } from "./effort.js";
import { type Cut, FINER_CUTS, intoLines } from "./tokens.js";

export type { TextEdit };

export const isBlank = (text: string): boolean => !/\S/.test(text);

export const inOrder = (a: TextEdit, b: TextEdit): number => a.start - b.start || a.end - b.end;

export const isSameEdit = (a: TextEdit, b: TextEdit): boolean => inOrder(a, b) === 0 && a.text === b.text;

/** Finds what `edit` really changes, with each of `cuts` in turn. Only what differs is ever cut finer. */
export function narrowed(original: string, edit: TextEdit, cuts: readonly Cut[], effort: Effort): TextEdit[] {
  const [cut, ...finer] = cuts;
  const before = original.slice(edit.start, edit.end);
  if (before === edit.text) return [];
  if (!cut || !before || !edit.text || effort.isSpent) return [edit];
  return diffTokens(cut(before, effort), cut(edit.text, effort), effort).flatMap(({ start, end, text }) =>
    narrowed(original, { start: edit.start + start, end: edit.start + end, text }, finer, effort),
  );
}

export const replacing = (original: string, text: string): TextEdit => ({ start: 0, end: original.length, text });

/** A rewritten passage is one edit, although the spaces between its words happen to be the same. */
export function joinedOverSpaces(original: string, edits: readonly TextEdit[]): TextEdit[] {
  const joined: TextEdit[] = [];
  for (const edit of edits) {
    const last = joined.at(-1);
    const between = original.slice(last?.end ?? edit.start, edit.start);
    if (last && /^ *$/.test(between))
      joined[joined.length - 1] = { start: last.start, end: edit.end, text: last.text + between + edit.text };
    else joined.push(edit);
  }
  return joined;
}

/** The words that were added and removed. For texts that are too long or too different, the edits are coarser. */
export function wordEdits(original: string, edited: string, effort: Effort = new Effort()): TextEdit[] {
  const cuts = Math.max(original.length, edited.length) > MAX_TEXT_LENGTH ? [] : [intoLines, ...FINER_CUTS];
  return joinedOverSpaces(original, narrowed(original, replacing(original, edited), cuts, effort));
}

/** The original from `start` up to `end`, with edits that lie in that range, in order. */
export function applyEdits(original: string, edits: readonly TextEdit[], start: number, end: number): string {
  let [result, at] = ["", start];
  for (const edit of edits) {
    result += original.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + original.slice(at, end);
}
