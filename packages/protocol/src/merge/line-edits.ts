import type { Effort } from "./effort.js";
import { type Line, linesOf, type OriginalLines, WrittenLines } from "./line-identity.js";
import type { TextEdit } from "./text-edits.js";

/**
 * A part of a hunk, which is a run of lines that one side has changed. `edited` is one line that is known to be the same
 * line still. `replaced` has lines in the place of others, and nothing shows that any is the same.
 */
export interface LineEdit extends TextEdit {
  readonly kind: "edited" | "added" | "removed" | "replaced";
  readonly hunk: TextEdit;
}

interface WrittenLine extends Line {
  readonly hunk: TextEdit;
}

const STEPS_TO_READ_A_LINE = 60;

/** What one side has done to each line. */
export class LineEdits {
  /** By where a changed line of the original starts. */
  readonly #heirs = new Map<number, WrittenLine[]>();
  /** How many lines of the original each written line may be. */
  readonly #claims = new Map<WrittenLine, number>();

  constructor(
    private readonly original: string,
    lines: OriginalLines,
    hunks: readonly TextEdit[],
    private readonly effort: Effort,
  ) {
    const written = hunks.flatMap((hunk) => linesOf(hunk.text, 0, effort).map((line) => ({ ...line, hunk })));
    const changed = hunks.flatMap((hunk) => this.#linesUnder(hunk));
    if (!effort.spend((written.length + changed.length) * STEPS_TO_READ_A_LINE)) return;
    const index = new WrittenLines(written, effort);
    for (const line of changed) {
      const heirs = index.heirsOf(lines.marksOf(line));
      this.#heirs.set(line.start, heirs);
      for (const heir of heirs) this.#claims.set(heir, (this.#claims.get(heir) ?? 0) + 1);
    }
  }

  /** Whether the line that was removed from this place may have been written in another. */
  mayHaveMoved({ start, end }: TextEdit): boolean {
    return this.#linesUnder({ start, end }).some((line) => !!this.#heirs.get(line.start)?.length);
  }

  /** Cuts a hunk at the lines that are known to be the same before and after it. */
  within(hunk: TextEdit): LineEdit[] {
    const edits: LineEdit[] = [];
    let [from, to] = [hunk.start, 0];
    const addUnmatched = (end: number, writtenEnd: number): void => {
      const text = hunk.text.slice(to, writtenEnd);
      if (text) edits.push({ kind: from === end ? "added" : "replaced", hunk, start: from, end, text });
      else
        for (const { start, text: line } of this.#linesUnder({ start: from, end }))
          edits.push({ kind: "removed", hunk, start, end: start + line.length, text });
    };
    for (const { start, text } of this.#linesUnder(hunk)) {
      const [heir, rival] = this.#heirs.get(start) ?? [];
      if (!heir || rival || heir.hunk !== hunk || heir.start < to || this.#claims.get(heir) !== 1) continue;
      addUnmatched(start, heir.start);
      [from, to] = [start + text.length, heir.start + heir.text.length];
      edits.push({ kind: "edited", hunk, start, end: from, text: heir.text });
    }
    addUnmatched(hunk.end, hunk.text.length);
    return edits;
  }

  #linesUnder({ start, end }: Pick<TextEdit, "start" | "end">): Line[] {
    return linesOf(this.original.slice(start, end), start, this.effort);
  }
}
