// What a line looks like: an item of a list, a row of a table, or prose.

/** A number with its suffix, a run of letters, or an emoji. In a script that has no spaces, each character. */
export const WORD: RegExp =
  /\p{Nd}+[a-z]*|(?:(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}])[\p{L}\p{M}\p{N}]){1,100}|[\p{L}\p{N}\p{Extended_Pictographic}]/gu;

const BULLET = /^[ \t]*[-*+•] /;
const ORDINAL = /^[ \t]*\d{1,4}[.)] /;
const CHECKBOX = /\[[ xX]?\]|[☐☑☒✅⬜]/gu;
/** A checkbox in words. */
export const STATE: RegExp = /^(?:(?:un)?paid|done|todo|open|closed|pending|yes|no|true|false)$/;
const COLUMNS = /\||\S\t|\p{L}[,;]\S|\S[,;]\p{L}/u;
/** "3 kg" is one amount, as "3kg" is. */
const BEFORE_SHORT_UNIT = /(?<=\d) (?=[a-z]{1,2}(?![\p{L}\d]))/gu;
const CELL_END = /[|\t,;:=(]| [-–—] /;
/** "Ida Berg" is one name. */
const SPACE_BETWEEN_NAMES = / (?!\p{Lu})/u;
const SENTENCE_END = /[.!?。！？]["'”)]?\s*$/;
const WORDS_IN_PROSE = 8;

export const wordsOf = (text: string): string[] => text.toLowerCase().match(WORD) ?? [];

export const indentOf = (line: string): number => line.search(/[^ \t]|$/);

const hasCheckbox = (line: string): boolean => line.search(CHECKBOX) >= 0;

/** A row of a table, or a line with a checkbox. Its first words say what the rest is about. */
export const isRecord = (line: string): boolean => hasCheckbox(line) || COLUMNS.test(line);

/** A line of a list or of a table. */
export const isItem = (line: string): boolean => BULLET.test(line) || ORDINAL.test(line) || isRecord(line);

export const isProse = (line: string): boolean =>
  !isRecord(line) && (SENTENCE_END.test(line) || wordsOf(line).length >= WORDS_IN_PROSE);

/** Its sentence goes on in the next line. */
export const isWrapped = (line: string): boolean => isProse(line) && !SENTENCE_END.test(line);

/** A line that begins with "4. " may as well begin with a date. */
export const hasNumberedList = (text: string): boolean => /^[ \t]*1[.)] /m.test(text) && /^[ \t]*2[.)] /m.test(text);

export const ordinalOf = (line: string): string => ORDINAL.exec(line)?.[0] ?? "";

/** The words of a line, by cell. Its number in a list and its state are left out, as they do not say which line it is. */
export function cellsOf(line: string): string[][] {
  const content = line.replace(ORDINAL, "").replace(BULLET, "").replace(CHECKBOX, "").replace(BEFORE_SHORT_UNIT, "");
  const cells = content.split(isRecord(line) ? CELL_END : SPACE_BETWEEN_NAMES).map(wordsOf);
  return cells.map((words) => (STATE.test(words.join()) ? [] : words));
}
