import type { Effort } from "./effort.js";

// Four ways to cut a text, from coarse to fine. The pieces always add up to the text, and no cut falls inside a
// character or a number.

export type Cut = (text: string, effort: Effort) => string[];

export const intoLines: Cut = (text) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/**
 * After a space or an ideographic stop, and before a letter or a digit. The four letters that are left out belong to
 * the character before them, and a space before three digits may be a thousands separator.
 */
const PHRASE_END = /[ \t\n。、！？](?=[\p{L}\p{N}])(?![\u0e33\u0eb3\uff9e\uff9f])(?!(?<=\d )\d{3}(?!\d))/gu;

function cutAtPhraseEnds(text: string, isCut: (at: number) => boolean): string[] {
  const pieces: string[] = [];
  let start = 0;
  while (PHRASE_END.test(text)) {
    if (!isCut(PHRASE_END.lastIndex)) continue;
    pieces.push(text.slice(start, PHRASE_END.lastIndex));
    start = PHRASE_END.lastIndex;
  }
  if (start < text.length) pieces.push(text.slice(start));
  return pieces;
}

const PHRASES_IN_A_STRETCH = 16;
const LONG_TEXT = 20_000;

/**
 * Runs of phrases, which spare a long text a comparison of its every word. The characters before a cut decide on it, so
 * an edit moves no cut but its own.
 */
export const intoStretches: Cut = (text) => {
  const sumBefore = (at: number): number => text.charCodeAt(at - 2) + text.charCodeAt(at - 3) + text.charCodeAt(at - 4);
  return text.length < LONG_TEXT ? [text] : cutAtPhraseEnds(text, (at) => sumBefore(at) % PHRASES_IN_A_STRETCH === 0);
};

/** In most scripts a phrase is one word with the space after it. This cut is far cheaper than the one into words. */
export const intoPhrases: Cut = (text) => cutAtPhraseEnds(text, () => true);

const NOT_ASCII = /[^\t\n\r -~]/;
const ASCII_WORD = /\w+(?:'\w+)*|\r\n|./gs;
/** With its sign, its separators and its exponent. A date or a time of day is one number too. */
const NUMBER = /[-+−]?[.,]?\p{Nd}+(?:(?:[-.,:/'’_٫٬，．\u00a0\u2009\u202f]|[eE][-+]?| (?=\d{3}(?!\d)))\p{Nd}+)*/gu;

/** Some engines take quadratic time to segment a string, so a longer phrase stays whole. */
const MAX_SEGMENTED_LENGTH = 5000;
const STEPS_TO_SEGMENT_A_CHARACTER = 25;

let segmenters: readonly [words: Intl.Segmenter, characters: Intl.Segmenter] | undefined;

/** Where words begin. Without `Intl.Segmenter`, a phrase that is not ASCII is one word. */
function wordStarts(phrase: string, effort: Effort): number[] {
  if (!NOT_ASCII.test(phrase)) return Array.from(phrase.matchAll(ASCII_WORD), ({ index }) => index);
  if (!Intl.Segmenter || phrase.length > MAX_SEGMENTED_LENGTH) return [];
  if (!effort.spend(phrase.length * STEPS_TO_SEGMENT_A_CHARACTER)) return [];
  // One locale for everyone: a server and a browser should cut alike.
  segmenters ??= [new Intl.Segmenter("en", { granularity: "word" }), new Intl.Segmenter("en")];
  const characters = segmenters[1].segment(phrase);
  const starts = Array.from(segmenters[0].segment(phrase), ({ index }) => index);
  return starts.filter((at) => characters.containing(at)?.index === at);
}

/** Words, and each space and punctuation mark between them. */
export const intoWords: Cut = (text, effort) => {
  if (!effort.spend(text.length)) return [text];
  return intoPhrases(text, effort).flatMap((phrase) => {
    const isInNumber = new Uint8Array(phrase.length);
    for (const { index, 0: number } of phrase.matchAll(NUMBER)) isInNumber.fill(1, index + 1, index + number.length);
    const starts = [0, ...wordStarts(phrase, effort).filter((at) => at > 0 && !isInNumber[at])];
    return starts.map((start, at) => phrase.slice(start, starts[at + 1]));
  });
};

/** What follows the cut into lines, on the way down to words. */
export const FINER_CUTS: readonly Cut[] = [intoStretches, intoPhrases, intoWords];
