import { pascalCase } from "../render/source-text.js";

/** The words of a name in any casing, in lower case: `secretAccessKey` and `secret_access_key` both give three. */
export const wordsOf = (name: string): string[] =>
  (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu) ?? []).map((word) => word.toLowerCase());

/** The same with nothing between them. */
export const bare = (name: string): string => wordsOf(name).join("");

export const lowerFirst = (name: string): string => name.replace(/^./u, (first) => first.toLowerCase());

export const camelCase = (name: string): string => lowerFirst(pascalCase(name));

export const singular = (name: string): string =>
  name
    .replace(/ies$/, "y")
    .replace(/(ss|us|x|ch|sh)es$/, "$1")
    .replace(/(?<![su]|i)s$/, "") || name;

export const plural = (name: string): string =>
  name.endsWith("s") ? name : `${name.replace(/(?<![aeiou])y$/, "ie").replace(/(x|ch|sh)$/, "$1e")}s`;
