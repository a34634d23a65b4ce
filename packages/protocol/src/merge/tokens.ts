import type { Effort } from "./effort.js";

// Three ways to cut a text, from coarse to fine. The pieces always add up to the text, and no cut falls inside a
// character or a number.

export type Cut = (text: string, effort: Effort) => string[];

export const intoLines: Cut = (text) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/**
 * After a space or an ideographic stop, and before a letter or a digit. The four letters that are left out belong to
 * the character before them, and a space before three digits may be a thousands separator.
 */
const PHRASE_END = /[ \t\n。、！？](?=[\p{L}\p{N}])(?![\u0e33\u0eb3\uff9e\uff9f])(?!(?<=\d )\d{3}(?!\d))/gu;

/** In most scripts a phrase is one word with the space after it. This cut is far cheaper than the one into words. */
export const intoPhrases: Cut = (text) => {
  const phrases: string[] = [];
  let start = 0;
  while (PHRASE_END.test(text)) {
    phrases.push(text.slice(start, PHRASE_END.lastIndex));
    start = PHRASE_END.lastIndex;
  }
  return start < text.length ? [...phrases, text.slice(start)] : phrases;
};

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
