import { literal } from "../../drizzle/fragments.js";

const isAscii = (letter: string): boolean => letter < "\x80";

/**
 * For a search whose pattern would be too long. It gives the searched text with one case for each character, and SQL that
 * gives a column's letters the same cases. SQLite's `lower` knows only ASCII, so each other letter takes a `replace`.
 */
export function inOneCase(
  qualified: string,
  characters: readonly (readonly string[])[],
): { column: string; text: string } {
  const chosen = (cases: readonly string[]): string => cases.find(isAscii)?.toLowerCase() ?? (cases[0] as string);
  const replacements = new Map<string, string>();
  for (const cases of characters) {
    const kept = chosen(cases);
    for (const letter of cases) if (letter !== kept && !isAscii(letter)) replacements.set(letter, kept);
  }
  let column = `lower(${qualified})`;
  for (const [from, to] of replacements) column = `replace(${column}, ${literal(from)}, ${literal(to)})`;
  return { column, text: characters.map(chosen).join("") };
}
