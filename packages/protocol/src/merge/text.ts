import { Effort, MAX_TEXT_LENGTH } from "./effort.js";
import { applyEdits, isBlank, joinedOverSpaces, narrowed, replacing, type TextEdit } from "./text-edits.js";
import { FINER_CUTS, intoLines, intoWords } from "./tokens.js";

/** Three-way by line, and by word in the lines that both sides changed. */
export function mergeText(original: unknown, mine: unknown, theirs: unknown): unknown {
  return mergeTextWithin(new Effort(), original, mine, theirs);
}

/** Undefined if the texts clash, or if the effort runs out. */
export function mergeTextWithin(effort: Effort, original: unknown, mine: unknown, theirs: unknown): unknown {
  if (original === mine) return theirs;
  if (original === theirs || mine === theirs) return mine;
  if (typeof original !== "string" || typeof mine !== "string" || typeof theirs !== "string") return undefined;
  if (Math.max(original.length, mine.length, theirs.length) > MAX_TEXT_LENGTH) return undefined;

  const lineEdits = (text: string): TextEdit[] => narrowed(original, replacing(original, text), [intoLines], effort);
  const edits: TextEdit[] = [];
  for (const { start, end, ...sides } of passages(lineEdits(mine), lineEdits(theirs))) {
    const edited = (side: readonly TextEdit[]): string => applyEdits(original, side, start, end);
    const text = mergeWords(original.slice(start, end), edited(sides.mine), edited(sides.theirs), effort);
    if (text === undefined) return undefined;
    edits.push({ start, end, text });
  }
  return applyEdits(original, edits, 0, original.length);
}

/** Changed lines of the original, with no line between them that both sides kept. */
interface Passage {
  readonly start: number;
  end: number;
  readonly mine: TextEdit[];
  readonly theirs: TextEdit[];
}

const inOrder = (a: TextEdit, b: TextEdit): number => a.start - b.start || a.end - b.end;

function passages(mine: readonly TextEdit[], theirs: readonly TextEdit[]): Passage[] {
  const found: Passage[] = [];
  const isMine = new Set(mine);
  for (const edit of [...mine, ...theirs].sort(inOrder)) {
    let passage = found.at(-1);
    if (!passage || edit.start > passage.end) {
      passage = { start: edit.start, end: edit.end, mine: [], theirs: [] };
      found.push(passage);
    }
    passage.end = Math.max(passage.end, edit.end);
    (isMine.has(edit) ? passage.mine : passage.theirs).push(edit);
  }
  return found;
}

function mergeWords(original: string, mine: string, theirs: string, effort: Effort): string | undefined {
  if (original === mine) return theirs;
  if (original === theirs || mine === theirs) return mine;
  const editsOf = (text: string): TextEdit[] =>
    joinedOverSpaces(original, narrowed(original, replacing(original, text), FINER_CUTS, effort));
  const myEdits = new Set(editsOf(mine));
  const edits: TextEdit[] = [];
  for (const edit of [...myEdits, ...editsOf(theirs)].sort(inOrder)) {
    const last = edits.at(-1);
    if (last && inOrder(last, edit) === 0 && last.text === edit.text) continue;
    if (last && myEdits.has(last) !== myEdits.has(edit) && clash(original, last, edit, effort)) return undefined;
    if (last && edit.start < last.end) return undefined;
    edits.push(edit);
  }
  return effort.isSpent ? undefined : applyEdits(original, edits, 0, original.length);
}

/**
 * Whether one side's edit and the other's next cannot both be made. The first case that fits decides:
 *
 * | The two edits                            | Clash | Because                                         |
 * | ---------------------------------------- | ----- | ----------------------------------------------- |
 * | change the same words, or add at one spot | yes   | neither can be said to come first               |
 * | have more than spaces between them       | no    |                                                 |
 * | bring in the same word                   | yes   | it would be doubled                             |
 * | have a space between them                | no    |                                                 |
 * | touch, and one only removes              | yes   | the other may be about the words that are gone  |
 * | touch                                    | maybe | if they would run together into one word        |
 */
function clash(original: string, first: TextEdit, second: TextEdit, effort: Effort): boolean {
  if (second.start < first.end || first.start === second.end) return true;
  if (!isBlank(original.slice(first.end, second.start))) return false;
  const [left, right] = [intoWords(first.text, effort), intoWords(second.text, effort)];
  const added = new Set(left.filter((word) => /[\p{L}\p{N}]/u.test(word)));
  if (right.some((word) => added.has(word))) return true;
  if (second.start > first.end) return false;
  if (!first.text || !second.text) return true;
  const [last, next] = [left.at(-1) as string, right[0] as string];
  return intoWords(last + next, effort)[0] !== last;
}
