import type { Effort } from "./effort.js";
import type { Versions } from "./line-ends.js";
import { inOrder, isBlank, isSameEdit, narrowed, replacing, type TextEdit } from "./text-edits.js";
import { intoLines } from "./tokens.js";

/** Changed lines of the original, with no line between them that both sides kept. It has each side's hunks. */
export interface Passage {
  readonly start: number;
  end: number;
  readonly mine: TextEdit[];
  readonly theirs: TextEdit[];
}

export function passagesOf({ original, mine, theirs }: Versions, effort: Effort): Passage[] {
  const hunksOf = (text: string): TextEdit[] => narrowed(original, replacing(original, text), [intoLines], effort);
  const found: Passage[] = [];
  const myHunks = new Set(hunksOf(mine));
  for (const hunk of [...myHunks, ...hunksOf(theirs)].sort(inOrder)) {
    let passage = found.at(-1);
    if (!passage || hunk.start > passage.end) {
      passage = { start: hunk.start, end: hunk.end, mine: [], theirs: [] };
      found.push(passage);
    }
    passage.end = Math.max(passage.end, hunk.end);
    (myHunks.has(hunk) ? passage.mine : passage.theirs).push(hunk);
  }
  return found;
}

/** Both sides have made the very same change. */
export const isAgreed = ({ mine, theirs }: Passage): boolean =>
  mine.length === theirs.length && mine.every((hunk, at) => isSameEdit(hunk, theirs[at] as TextEdit));

/**
 * Of two equal lines, one side removes one and the other edits one. Nothing shows whether that was the same line. The
 * doubt reaches as far as the next line that each text has only once.
 */
export function confusesEqualLines(versions: Versions, passages: readonly Passage[], effort: Effort): boolean {
  const { original } = versions;
  const repeated = repeatedLines(versions, effort);
  const linesIn = (start: number, end: number): string[] => intoLines(original.slice(start, end), effort);
  const noLines = () => ({ changed: new Set<string>(), shifted: new Set<string>() });
  let [seen, lastEnd] = [{ mine: noLines(), theirs: noLines() }, 0];
  for (const passage of repeated.size > 0 ? passages : []) {
    if (!linesIn(lastEnd, passage.start).every((line) => repeated.has(line) || isBlank(line)))
      seen = { mine: noLines(), theirs: noLines() };
    lastEnd = passage.end;
    if (isAgreed(passage)) continue;
    for (const side of ["mine", "theirs"] as const) {
      const [own, other] = [seen[side], seen[side === "mine" ? "theirs" : "mine"]];
      for (const { start, end, text } of passage[side]) {
        const [before, after] = [linesIn(start, end), intoLines(text, effort)];
        for (const line of before.filter((each) => repeated.has(each))) {
          if (other.shifted.has(line)) return true;
          own.changed.add(line);
        }
        // An edit in place leaves the other copies where they were.
        const shifted = before.length === after.length ? after : [...before, ...after];
        for (const line of shifted.filter((each) => repeated.has(each))) {
          if (other.changed.has(line)) return true;
          own.shifted.add(line);
        }
      }
    }
  }
  return false;
}

/** Those that one of the texts has more than once. A blank line is nobody's. */
function repeatedLines(versions: Versions, effort: Effort): Set<string> {
  const repeated = new Set<string>();
  for (const text of Object.values(versions)) {
    const seen = new Set<string>();
    for (const line of intoLines(text, effort)) (seen.has(line) && !isBlank(line) ? repeated : seen).add(line);
  }
  return repeated;
}
