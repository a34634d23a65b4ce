import { diffArrays } from "diff";
import { ensure } from "../equality.js";
import type { Effort } from "./effort.js";

/** One text's tokens, numbered so that equal ones have one id. `isChanged` is 1 for each that the other text lacks. */
interface Side {
  readonly ids: readonly number[];
  readonly isChanged: Uint8Array;
}

/** Puts `text` in the place of the original's characters from `start` up to `end`. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The edits that turn one list of tokens into another. When the effort runs out, one edit covers all that differs. */
export function diffTokens(before: readonly string[], after: readonly string[], effort: Effort): TextEdit[] {
  const numbers = new Map<string, number>();
  const sideOf = (tokens: readonly string[]): Side => ({
    ids: tokens.map((token) => ensure(numbers, token, () => numbers.size)),
    isChanged: new Uint8Array(tokens.length),
  });
  const [old, now] = [sideOf(before), sideOf(after)];
  markChanges(old, now, effort);
  slideChanges(old, now);
  slideChanges(now, old);

  const edits: TextEdit[] = [];
  for (let [from, to, offset] = [0, 0, 0]; from < before.length || to < after.length; to++) {
    const start = offset;
    let text = "";
    while (old.isChanged[from]) offset += (before[from++] as string).length;
    while (now.isChanged[to]) text += after[to++];
    if (offset > start || text) edits.push({ start, end: offset, text });
    offset += before[from++]?.length ?? 0;
  }
  return edits;
}

function markChanges(old: Side, now: Side, effort: Effort): void {
  const shorter = Math.min(old.ids.length, now.ids.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old.ids[head] === now.ids[head]) head++;
  while (head + tail < shorter && old.ids.at(-1 - tail) === now.ids.at(-1 - tail)) tail++;

  // A token that only one text has cannot be kept. Leaving those out of the search makes most edits cost nothing.
  const candidates = ({ ids, isChanged }: Side, other: Side): number[] => {
    const isInOther = new Uint8Array(ids.length + other.ids.length);
    for (const id of other.ids) isInOther[id] = 1;
    const places: number[] = [];
    for (let at = head; at < ids.length - tail; at++) if (isInOther[ids[at] as number]) places.push(at);
    isChanged.fill(1, head, ids.length - tail);
    return places;
  };
  const [left, right] = [candidates(old, now), candidates(now, old)];
  if (left.length === 0 || right.length === 0) return;
  let [from, to] = [0, 0];
  for (const { added, removed, count } of search(left, right, (a, b) => old.ids[a] === now.ids[b], effort)) {
    for (let at = 0; at < count && !added && !removed; at++) {
      old.isChanged[left[from + at] as number] = 0;
      now.isChanged[right[to + at] as number] = 0;
    }
    if (!added) from += count;
    if (!removed) to += count;
  }
}

/** The shortest way from one list to the other, or nothing if finding it takes too much. */
function search(
  left: number[],
  right: number[],
  isSame: (a: number, b: number) => boolean,
  effort: Effort,
): readonly { added: boolean; removed: boolean; count: number }[] {
  // jsdiff can stop only by the clock or by the number of edits, and neither bounds its steps.
  const comparator = (a: number, b: number): boolean => {
    if (!effort.spend(1)) throw new RangeError("The texts are too different.");
    return isSame(a, b);
  };
  try {
    return diffArrays(left, right, { comparator });
  } catch (error) {
    if (effort.isSpent) return [];
    throw error;
  }
}

/**
 * Among repeated tokens, a run of changes could lie in several places. Like git, choose the last in which it faces a
 * change of the other text, or else the last of all. Two people who made one edit then made it in one place.
 */
function slideChanges({ ids, isChanged }: Side, other: Side): void {
  // A run's gap is the number of kept tokens before it, which both texts count alike.
  const otherGaps = new Set<number>();
  let kept = 0;
  for (const changed of other.isChanged) {
    if (changed) otherGaps.add(kept);
    else kept++;
  }
  let [start, end, gap] = [0, 0, 0];
  const slideUp = (): void => {
    isChanged[--start] = 1;
    isChanged[--end] = 0;
    gap--;
    while (isChanged[start - 1]) start--;
  };
  const slideDown = (): void => {
    isChanged[start++] = 0;
    isChanged[end++] = 1;
    gap++;
    while (isChanged[end]) end++;
  };
  for (; start < ids.length; start = end + 1, gap++) {
    for (end = start; isChanged[end]; ) end++;
    let facingEnd: number | undefined;
    // A run that meets another takes it in, and may then slide further.
    for (let size = 0; size !== end - start; ) {
      size = end - start;
      while (start > 0 && ids[start - 1] === ids[end - 1]) slideUp();
      facingEnd = otherGaps.has(gap) ? end : undefined;
      while (ids[start] === ids[end]) {
        slideDown();
        if (otherGaps.has(gap)) facingEnd = end;
      }
    }
    while (facingEnd !== undefined && end > facingEnd) slideUp();
  }
}
