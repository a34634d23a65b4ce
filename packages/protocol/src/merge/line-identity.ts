import { ensure } from "../equality.js";
import type { Effort } from "./effort.js";
import { cellsOf, isProse, isRecord } from "./line-layout.js";
import { intoLines } from "./tokens.js";

// A text does not say which of its lines an edited line used to be. A diff would take any line that looks alike, and
// the lines of a list all look alike. So a line is known only by the words that tell it from its neighbours.

export interface Line {
  readonly start: number;
  readonly text: string;
}

/** What tells a line from its neighbours. An edited line is the same line if it keeps either. */
interface Marks {
  /** Its first words, as far as it takes. All of them must be kept. */
  readonly name: readonly string[];
  /** In prose, the words that no neighbour has. Most of them must be kept. */
  readonly ownWords: readonly string[];
}

/** On each side of a line. */
const NEIGHBOURS = 8;

export function linesOf(text: string, start: number, effort: Effort): Line[] {
  let next = start;
  return intoLines(text, effort).map((line) => {
    next += line.length;
    return { start: next - line.length, text: line };
  });
}

const isNumber = (word: string): boolean => /^\p{Nd}/u.test(word);

/** The lines of the original, each with its marks. Only those that are asked about are cut into words. */
export class OriginalLines {
  readonly #lines: readonly Line[];
  readonly #places: ReadonlyMap<number, number>;
  readonly #cells = new Map<Line, string[][]>();
  readonly #words = new Map<Line, Set<string>>();
  readonly #marks = new Map<number, Marks>();

  constructor(original: string, effort: Effort) {
    this.#lines = linesOf(original, 0, effort);
    this.#places = new Map(this.#lines.map(({ start }, at) => [start, at]));
  }

  marksOf(line: Line): Marks {
    return ensure(this.#marks, line.start, () => {
      const at = this.#places.get(line.start) as number;
      const near = this.#lines.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1);
      const others = near.filter(({ start }) => start !== line.start).map((each) => this.#wordsOf(each));
      const rows = isRecord(line.text) ? near.map((each) => this.#cellsOf(each)) : [];
      const cells = this.#cellsOf(this.#lines[at] as Line);
      return {
        name: nameOf(cells, namingColumn(cells, rows), others),
        ownWords: isProse(line.text) ? ownWordsOf(cells, others) : [],
      };
    });
  }

  #cellsOf(line: Line): string[][] {
    return ensure(this.#cells, line, () => cellsOf(line.text));
  }

  #wordsOf(line: Line): Set<string> {
    return ensure(this.#words, line, () => new Set(this.#cellsOf(line).flat()));
  }
}

/** The first column in which every row has words of its own, if there is one. Those before it hold categories. */
function namingColumn(cells: readonly string[][], rows: readonly string[][][]): number {
  const peers = rows.filter(({ length }) => length === cells.length);
  const differs = (at: number): boolean => new Set(peers.map((row) => row[at]?.join())).size === peers.length;
  return cells.findIndex((cell, at) => !cell.every(isNumber) && differs(at));
}

/** A number is more often an amount than a name, so it counts only where the words alone do not tell the line apart. */
function nameOf(cells: readonly string[][], column: number, others: readonly ReadonlySet<string>[]): string[] {
  const [words, all]: [string[], string[]] = [[], []];
  const hasWords = cells.some((cell) => !cell.every(isNumber));
  let [withWords, withAll] = [others, others];
  for (const [at, cell] of cells.entries()) {
    for (const word of cell) {
      all.push(word);
      withAll = withAll.filter((other) => other.has(word));
      if (isNumber(word)) continue;
      words.push(word);
      withWords = withWords.filter((other) => other.has(word));
    }
    if (at < column) continue;
    if (words.length > 0 && withWords.length === 0) return words;
    if ((hasWords ? words : all).length > 0 && withAll.length === 0) break;
  }
  return all;
}

/** None if the line is much like a neighbour. Sentences of one pattern are a list, whatever they look like. */
function ownWordsOf(cells: readonly string[][], others: readonly ReadonlySet<string>[]): string[] {
  const words = [...new Set(cells.flat())].filter((word) => !isNumber(word));
  const isAlike = (other: ReadonlySet<string>): boolean =>
    words.filter((word) => other.has(word)).length > words.length / 3;
  return others.some(isAlike) ? [] : words.filter((word) => !others.some((other) => other.has(word)));
}

/** The lines that one side has written, by their words. */
export class WrittenLines<L extends Line> {
  readonly #byWord = new Map<string, Set<L>>();

  constructor(
    lines: readonly L[],
    private readonly effort: Effort,
  ) {
    for (const line of lines)
      for (const word of cellsOf(line.text).flat()) ensure(this.#byWord, word, () => new Set()).add(line);
  }

  /** Those that may be a line with these marks, after an edit or a move. */
  heirsOf({ name, ownWords }: Marks): L[] {
    const [rarest = [], ...rest] = name.map((word) => this.#with(word)).sort((a, b) => a.size - b.size);
    const heirs = new Set(this.#afford(rarest).filter((line) => rest.every((lines) => lines.has(line))));
    const kept = new Map<L, number>();
    for (const word of ownWords)
      for (const line of this.#afford(this.#with(word))) kept.set(line, (kept.get(line) ?? 0) + 1);
    const byOwnWords = [...kept].filter(([, count]) => count > ownWords.length / 2).map(([line]) => line);
    // Many sentences begin with "The", so in prose the name is the weaker sign.
    return byOwnWords.length > 0 ? byOwnWords : [...heirs];
  }

  #with(word: string): ReadonlySet<L> {
    return this.#byWord.get(word) ?? new Set();
  }

  #afford(lines: Iterable<L>): L[] {
    const all = this.effort.isSpent ? [] : [...lines];
    this.effort.spend(all.length);
    return all;
  }
}
