import { STATE, WORD } from "./line-layout.js";
import type { TextEdit } from "./text-edits.js";

// A figure is a number with the words that give it its meaning: "4 March", "$ 5", "3 to 5 kg", "2.1-beta". If each side
// changes a part of one, the result is a date or an amount that nobody wrote. Units and months are too many to list, so
// any word beside a number counts. The lists below add what has no digit to be found by.

const oneOf = (words: string): RegExp => new RegExp(`^(?:${words.replaceAll(" ", "|")})$`, "i");

const CALENDAR = oneOf(
  "jan(uary)? feb(ruary)? mar(ch)? apr(il)? may june? july? aug(ust)? sep(t|tember)? oct(ober)? (nov|dec)(ember)? " +
    "(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)? today tomorrow noon midnight [ap]m utc gmt",
);
const SMALL_NUMBER = oneOf(
  "one two three four five six seven eight nine ten eleven twelve " +
    "first second third (four|fif|six|seven|eigh|nin|ten|eleven|twelf|\\w+teen|\\w+tie)th",
);
const NUMBER = oneOf(
  "\\w+teen (twen|thir|for|fif|six|seven|eigh|nine)ty hundred thousand [mb]illion dozen half quarter minus " +
    "[〇一二三四五六七八九十百千万亿]",
);
/** These carry a figure on to the next word, as in "4th of March". */
const LINK = oneOf("of de del the at to and per past until square cubic us fl");

const PART = new RegExp(`${WORD.source}|[\\p{Sc}%°]`, "gu");
const UNSPACED = /^[-–—./:+~'’×]?$/;
const SPACED = /^\.?[\p{Zs}\n]+[-+−(]?$|^\) $/u;
const EMPHASIS = /[*_`]/g;
/** These are read as emphasis and as spaces, of the same length. */
const [INLINE_TAG, SPACE_ENTITY] = [/<\/?(?:[biu]|em|strong|su[bp])>/g, /&nbsp;/g];
/** An email address, a link or a path is one value, as a figure is. */
const ADDRESS = /[\w.:+%-]*[@/][\w./:?=&#%@~+-]+/g;
const DASH = /^ [-–—/] $/;

/** How far apart two edits of one figure can be, and how much is read around them. */
const REACH = 60;

type Range = readonly [start: number, end: number];

const isNumeric = (part: string): boolean =>
  /^[\p{N}\p{Sc}°]/u.test(part) || [CALENDAR, SMALL_NUMBER, NUMBER].some((words) => words.test(part));

/** Whether a figure runs from one part of a text to the next. `isInFigure` if one has run up to the first. */
function runsOn(first: string, gap: string, second: string, isInFigure: boolean, takesWordBefore: boolean): boolean {
  if (STATE.test(first) || STATE.test(second)) return false;
  const isAfterFigure = isInFigure || isNumeric(first);
  if (DASH.test(gap)) return isAfterFigure && isNumeric(second);
  // Any other comma is between two cells.
  if (gap === ", ")
    return isAfterFigure && (CALENDAR.test(first) || CALENDAR.test(second) || /^\d{4}$|^\d\d?[ap]m$/.test(second));
  if (UNSPACED.test(gap)) return isNumeric(first) || isNumeric(second) || (isInFigure && gap !== "");
  if (!SPACED.test(gap) || (SMALL_NUMBER.test(first) && SMALL_NUMBER.test(second))) return false;
  if (isNumeric(first) || (isInFigure && (LINK.test(first) || LINK.test(second)))) return true;
  return (
    isNumeric(second) && ((takesWordBefore && !SMALL_NUMBER.test(second)) || isInFigure || /^[A-Z]{3}$/.test(first))
  );
}

function figuresIn(marked: string, takesWordBefore: boolean): Range[] {
  const text = marked.replace(INLINE_TAG, (tag) => "*".repeat(tag.length)).replace(SPACE_ENTITY, "      ");
  const figures: [number, number][] = [];
  let last: { part: string; start: number; end: number } | undefined;
  for (const { 0: part, index: start } of text.matchAll(PART)) {
    const [figure, end] = [figures.at(-1), start + part.length];
    const isInFigure = !!figure && figure[1] === last?.end;
    if (
      last &&
      runsOn(last.part, text.slice(last.end, start).replace(EMPHASIS, ""), part, isInFigure, takesWordBefore)
    ) {
      if (isInFigure) figure[1] = end;
      else figures.push([last.start, end]);
    }
    last = { part, start, end };
  }
  return [
    ...figures,
    ...Array.from(text.matchAll(ADDRESS), ({ 0: { length }, index }): Range => [index, index + length]),
  ];
}

/** Whether two edits, in this order, change one figure of the original, or would make one together. */
export function shareFigure(original: string, first: TextEdit, second: TextEdit): boolean {
  if (second.start - first.end > REACH) return false;
  const before = original.slice(Math.max(0, first.start - REACH), first.start);
  const between = original.slice(first.end, second.start);
  const after = original.slice(second.end, second.end + REACH);
  const isOneFigure = (left: string, right: string, takesWordBefore: boolean): boolean => {
    const head = (before + left).slice(-2 * REACH);
    const text = head + between + (right + after).slice(0, 2 * REACH);
    // A figure that reaches into both covers all that is between them.
    const [from, to] = [head.length, head.length + between.length];
    return figuresIn(text, takesWordBefore).some(([start, end]) => start < from && end > to);
  };
  const removed = ({ start, end }: TextEdit): string => original.slice(start, end);
  // A word that is new before a number is seldom part of it: "Ida 5" becomes "Ida Berg 5".
  const replacesWord = first.end > first.start;
  return (
    (replacesWord && second.end > second.start && isOneFigure(removed(first), removed(second), true)) ||
    isOneFigure(first.text, second.text, replacesWord)
  );
}
