import type { Effort } from "./effort.js";
import { shareFigure } from "./figures.js";
import { type LineEdit, LineEdits } from "./line-edits.js";
import { eachVersion, eitherChange, type Versions } from "./line-ends.js";
import { OriginalLines } from "./line-identity.js";
import { hasNumberedList, indentOf, isItem, isWrapped, ordinalOf, wordsOf } from "./line-layout.js";
import { confusesEqualLines, isAgreed, type Passage, passagesOf } from "./passages.js";
import { applyEdits, inOrder, isBlank, isSameEdit, narrowed, type TextEdit } from "./text-edits.js";
import { FINER_CUTS, intoLines } from "./tokens.js";
import { editsOfWords, mergeWords } from "./words.js";

/** Merges texts whose every line ends in "\n". Words are merged only within what is known to be one line. */
export function mergeLines(versions: Versions, effort: Effort): string | undefined {
  const { original, mine, theirs } = versions;
  const plain = eitherChange(original, mine, theirs);
  if (plain !== undefined) return plain;
  // A title has no other line to be mistaken for.
  const isTitle = (text: string): boolean => text.indexOf("\n") === text.length - 1 && !isItem(text);
  if (Object.values(versions).every(isTitle)) return mergeWords(versions, effort);

  const passages = passagesOf(versions, effort);
  if (effort.isSpent || confusesEqualLines(versions, passages, effort)) return undefined;
  let merger: PassageMerger | undefined;
  const edits: TextEdit[] = [];
  for (const passage of passages) {
    if (passage.mine.length === 0 || passage.theirs.length === 0) {
      edits.push(...passage.mine, ...passage.theirs);
      continue;
    }
    merger ??= new PassageMerger(versions, passages, effort);
    const text = merger.merge(passage);
    if (text === undefined || effort.isSpent) return undefined;
    edits.push({ start: passage.start, end: passage.end, text });
  }
  return applyEdits(original, edits, 0, original.length);
}

/** Merges the passages that both sides have changed. */
class PassageMerger {
  readonly #original: string;
  readonly #mine: LineEdits;
  readonly #theirs: LineEdits;
  readonly #isNumbered: boolean;

  constructor(
    versions: Versions,
    passages: readonly Passage[],
    private readonly effort: Effort,
  ) {
    const { original } = versions;
    const lines = new OriginalLines(original, effort);
    const editsOf = (side: "mine" | "theirs"): LineEdits => {
      // What both have written in one place is not where either has moved a line to, unknown to the other.
      const hunks = passages.flatMap((each) =>
        each[side].map((hunk) => (isAgreed(each) ? { ...hunk, text: "" } : hunk)),
      );
      return new LineEdits(original, lines, hunks, effort);
    };
    this.#original = original;
    this.#mine = editsOf("mine");
    this.#theirs = editsOf("theirs");
    this.#isNumbered = Object.values(versions).some(hasNumberedList);
  }

  merge(passage: Passage): string | undefined {
    const { start, end, mine, theirs } = passage;
    const edited = (hunks: readonly TextEdit[]): string => applyEdits(this.#original, hunks, start, end);
    const versions = { original: edited([]), mine: edited(mine), theirs: edited(theirs) };
    if (isAgreed(passage)) return mine.some((hunk) => this.#isContestedRemoval(hunk)) ? undefined : versions.mine;
    return isRewrapped(versions, this.effort) ? mergeWords(versions, this.effort) : this.#lineByLine(passage);
  }

  #lineByLine({ start, end, ...hunks }: Passage): string | undefined {
    const myEdits = new Set(hunks.mine.flatMap((hunk) => this.#mine.within(hunk)));
    const theirEdits = hunks.theirs.flatMap((hunk) => this.#theirs.within(hunk));
    const edits: LineEdit[] = [];
    const latest = new Map<boolean, LineEdit>();
    for (const edit of [...myEdits, ...theirEdits].sort(inOrder)) {
      const [last, other] = [edits.at(-1), latest.get(!myEdits.has(edit))];
      latest.set(myEdits.has(edit), edit);
      if (last && inOrder(last, edit) === 0) {
        const text = this.#inOnePlace(last, edit);
        if (text === undefined) return undefined;
        edits[edits.length - 1] = { ...last, text };
      } else if (last && edit.start < last.end) return undefined;
      else if (other?.end === edit.start && !this.#mayAdjoin(other, edit)) return undefined;
      else edits.push(edit);
    }
    return applyEdits(this.#original, edits, start, end);
  }

  /** Both sides have changed the same lines, or added lines at one spot. */
  #inOnePlace(mine: LineEdit, theirs: LineEdit): string | undefined {
    const isOneLine = mine.kind === "edited" && theirs.kind === "edited";
    if (isSameEdit(mine, theirs))
      return mine.kind === "removed" && this.#isContestedRemoval(mine) ? undefined : mine.text;
    if (!isOneLine) return undefined;
    const line = { original: this.#original.slice(mine.start, mine.end), mine: mine.text, theirs: theirs.text };
    // A line's number in a list is no part of what it says.
    const ordinals = eachVersion(line, (text) => (this.#isNumbered ? ordinalOf(text) : ""));
    const ordinal = eitherChange(ordinals.original, ordinals.mine, ordinals.theirs);
    const contents = eachVersion(line, (text) => (this.#isNumbered ? text.slice(ordinalOf(text).length) : text));
    const content = mergeWords(contents, this.effort);
    return ordinal === undefined || content === undefined ? undefined : ordinal + content;
  }

  /** Both sides took lines from here, but one may only have moved them. They would come back, or be there twice. */
  #isContestedRemoval(edit: TextEdit): boolean {
    return this.#mine.mayHaveMoved(edit) || this.#theirs.mayHaveMoved(edit);
  }

  /**
   * Whether one side's edit can be followed at once by the other's. The first case that fits decides:
   *
   * | The two edits                                   | May adjoin | Because                         |
   * | ----------------------------------------------- | ---------- | ------------------------------- |
   * | bring in the same line                          | no         | it would be doubled             |
   * | change a figure that is wrapped                 | no         | neither side wrote the result   |
   * | change a line below one that has changed places | if peers   | it may have gone with that one  |
   * | add lines beside removed ones                   | if peers   | they may belong to what is gone |
   * | add indented lines below ones that are replaced | no         | the same                        |
   * | are any others                                  | yes        |                                 |
   */
  #mayAdjoin(first: LineEdit, second: LineEdit): boolean {
    const linesIn = (text: string): string[] => intoLines(text, this.effort).filter((line) => !isBlank(line));
    const under = ({ start, end }: TextEdit): string[] => linesIn(this.#original.slice(start, end));
    const brought = new Set(first.kind === "edited" ? [] : linesIn(first.text));
    if (linesIn(second.text).some((line) => brought.has(line))) return false;
    const line = under(first).at(-1);
    if (line && this.#shareFigure(line, first, second)) return false;
    if (first.kind === "replaced" && this.#isContestedRemoval(first) && !arePeers([...under(first), ...under(second)]))
      return false;
    const [added, beside] = first.kind === "added" ? [first, second] : [second, first];
    if (added.kind !== "added") return true;
    if (beside.kind === "removed")
      return (
        this.effort.spend(beside.hunk.end - beside.hunk.start) &&
        arePeers([...under(beside.hunk), ...linesIn(added.text)])
      );
    return beside.kind !== "replaced" || beside !== first || indentOf(added.text) <= indentOf(under(beside)[0] ?? "");
  }

  /** `line` is the last that `first` changes. A short one may end its subject, so there only the break may part the edits. */
  #shareFigure(line: string, first: TextEdit, second: TextEdit): boolean {
    if (isItem(line) && !isWrapped(line)) return false;
    const [left, right] = [first, second].map((edit) => narrowed(this.#original, edit, FINER_CUTS, this.effort));
    const [last, next] = [left?.at(-1), right?.[0]];
    if (!last || !next || !(isWrapped(line) || isBlank(this.#original.slice(last.end, next.start)))) return false;
    return shareFigure(this.#original, last, next);
  }
}

/** Items of one list, or rows of one table below its head. */
const arePeers = (lines: readonly string[]): boolean =>
  lines.every((line) => isItem(line) && wordsOf(line).length > 0 && indentOf(line) === indentOf(lines[0] as string));

/** Prose in which line breaks have come or gone between words that stayed. Its lines are then no things of their own. */
function isRewrapped(versions: Versions, effort: Effort): boolean {
  const { original, mine, theirs } = versions;
  if (Object.values(versions).some((text) => intoLines(text, effort).some(isItem))) return false;
  const breaks = [mine, theirs]
    .flatMap((text) => editsOfWords(original, text, effort))
    .map(({ start, end, text }) => original.slice(start, end) + text)
    .filter((changed) => changed.includes("\n"));
  return breaks.some((changed) => changed.includes(" ")) && breaks.every(isBlank);
}
