import type { Effort } from "./effort.js";
import { shareFigure } from "./figures.js";
import { eitherChange, type Versions } from "./line-ends.js";
import { wordsOf } from "./line-layout.js";
import {
  applyEdits,
  inOrder,
  isBlank,
  isSameEdit,
  joinedOverSpaces,
  narrowed,
  replacing,
  type TextEdit,
} from "./text-edits.js";
import { FINER_CUTS, intoWords } from "./tokens.js";

export const editsOfWords = (original: string, text: string, effort: Effort): TextEdit[] =>
  joinedOverSpaces(original, narrowed(original, replacing(original, text), FINER_CUTS, effort));

/** Merges what is one line, or one paragraph, in all three texts. */
export function mergeWords({ original, mine, theirs }: Versions, effort: Effort): string | undefined {
  const plain = eitherChange(original, mine, theirs);
  if (plain !== undefined) return plain;
  const myEdits = new Set(editsOfWords(original, mine, effort));
  const edits: TextEdit[] = [];
  const clauses = new Clauses(original);
  for (const edit of [...myEdits, ...editsOfWords(original, theirs, effort)].sort(inOrder)) {
    const last = edits.at(-1);
    if (last && isSameEdit(last, edit)) continue;
    if (last && myEdits.has(last) !== myEdits.has(edit) && clash(original, last, edit, effort)) return undefined;
    if ((last && edit.start < last.end) || !clauses.admit(edit, myEdits.has(edit))) return undefined;
    edits.push(edit);
  }
  return effort.isSpent ? undefined : applyEdits(original, edits, 0, original.length);
}

/**
 * Whether one side's edit and the other's next cannot both be made. The first case that fits decides:
 *
 * | The two edits                             | Clash | Because                                        |
 * | ----------------------------------------- | ----- | ---------------------------------------------- |
 * | change the same words, or add at one spot | yes   | neither can be said to come first              |
 * | are in one date, amount or other figure   | yes   | it would be one that neither side wrote        |
 * | have more than spaces between them        | no    |                                                |
 * | bring in the same word                    | yes   | it would be doubled                            |
 * | have a space between them                 | no    |                                                |
 * | touch, and one only removes               | yes   | the other may be about the words that are gone |
 * | touch                                     | maybe | if they would run together into one word       |
 */
function clash(original: string, first: TextEdit, second: TextEdit, effort: Effort): boolean {
  if (second.start < first.end || first.start === second.end) return true;
  if (!effort.spend(STEPS_TO_FIND_FIGURES) || shareFigure(original, first, second)) return true;
  if (!isBlank(original.slice(first.end, second.start))) return false;
  const [left, right] = [intoWords(first.text, effort), intoWords(second.text, effort)];
  const added = new Set(left.filter((word) => /[\p{L}\p{N}]/u.test(word)));
  if (right.some((word) => added.has(word))) return true;
  if (second.start > first.end) return false;
  if (!first.text || !second.text) return true;
  const [last, next] = [left.at(-1) as string, right[0] as string];
  return intoWords(last + next, effort)[0] !== last;
}

const STEPS_TO_FIND_FIGURES = 200;

const CLAUSE_END = /[,;.!?](?!\d)|[|\t、，。；]/;

/**
 * A line can be a list too: "Ida unpaid, Jon unpaid". An edit that runs from the middle of one clause into another
 * leaves it open which of them the words around it belong to. The other side may then not have edited those words.
 */
class Clauses {
  /** Who has edited the current clause, and who has spliced it. True stands for me. */
  #editors = new Set<boolean>();
  #splicers = new Set<boolean>();
  #end = 0;

  constructor(private readonly original: string) {}

  /** Takes the edits in order. False if this one is in doubt. */
  admit({ start, end, text }: TextEdit, isMine: boolean): boolean {
    if (CLAUSE_END.test(this.original.slice(this.#end, start))) this.#begin();
    this.#end = end;
    const [removed, added] = [this.original.slice(start, end).split(CLAUSE_END), text.split(CLAUSE_END)];
    // What is added up to a comma, or from one, puts no words of the original under another subject.
    const addsSubject = !isBlank(added[0] as string) && !isBlank(added.at(-1) as string);
    const crossing = (addsSubject ? [removed, added] : [removed]).filter(
      (parts) => parts.length > 1 && parts.some((part) => wordsOf(part).length > 0),
    );
    const splicesStart = crossing.some((parts) => !isBlank(parts[0] as string));
    if (this.#splicers.has(!isMine) || (splicesStart && this.#editors.has(!isMine))) return false;
    if (crossing.length > 0) this.#begin();
    if (crossing.some((parts) => !isBlank(parts.at(-1) as string))) this.#splicers.add(isMine);
    this.#editors.add(isMine);
    return true;
  }

  #begin(): void {
    this.#editors = new Set();
    this.#splicers = new Set();
  }
}
