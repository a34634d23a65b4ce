import { ensure, escapePattern } from "#protocol";

// A database's own way of ignoring case depends on its locale, and SQLite's knows only ASCII. So a search is sent as a
// pattern that lists each letter's cases, as JavaScript has them. A client's `list` then gives the same answer.

/** No script after this has cases. */
const LAST_CASED = 0x1_ffff;

let cased: string | undefined;
const known = new Map<string, readonly string[]>();

function casedLetters(): string {
  let letters = "";
  for (let code = 0; code <= LAST_CASED; code++) {
    const letter = String.fromCodePoint(code);
    if (/\p{Changes_When_Casemapped}/u.test(letter)) letters += letter;
  }
  return letters;
}

/** For each character of a text, all that equal it but for their case. */
export function casesIn(text: string): (readonly string[])[] {
  cased ??= casedLetters();
  const letters = cased;
  return Array.from(text, (letter) =>
    letters.includes(letter)
      ? ensure(known, letter, () => letters.match(new RegExp(escapePattern(letter), "giu")) ?? [letter])
      : [letter],
  );
}
