/** The words of a name in any casing, in lower case: `secretAccessKey` and `secret_access_key` both give three. */
export const wordsOf = (name: string): string[] =>
  (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu) ?? []).map((word) => word.toLowerCase());

/** The same with nothing between them. */
export const bare = (name: string): string => wordsOf(name).join("");
