import type { Spelling } from "./spelling.js";

const STORED_UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

/** A uuid, in either case, with or without its hyphens and braces. */
export const uuidSpelling: Spelling = {
  expected: "a UUID",
  readsAll: true,
  read(text) {
    if (STORED_UUID.test(text)) return { rank: text, spelled: text, stored: text };
    const digits = text.replace(/^\{(.*)\}$/, "$1").toLowerCase();
    if (!/^([\da-f]{4}-?){7}[\da-f]{4}$/.test(digits)) return undefined;
    const spelled = digits.replaceAll("-", "").replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
    return { rank: spelled, spelled, stored: spelled };
  },
};

function unpadded(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

/** `char(n)` is padded with spaces, which no comparison sees. */
export const charSpelling: Spelling = {
  expected: "text",
  read(text, { checks = [] }) {
    // The column's own check follows any of its schema's.
    const length = checks.findLast((check) => check.is === "maxLength");
    const rank = unpadded(text);
    const padding = length?.is === "maxLength" ? length.value - [...rank].length : -1;
    return { rank, spelled: text, stored: padding < 0 ? undefined : rank + " ".repeat(padding) };
  },
  searched: unpadded,
  cast: unpadded,
};

/** SQLite's NOCASE knows only the ASCII letters, and its search for a text ignores it. */
export const nocaseSpelling: Spelling = {
  expected: "text",
  read: (text) => ({ rank: text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()), spelled: text }),
};

/** JavaScript would give a sigma that ends a word another letter than PostgreSQL does. */
const lower = (text: string): string => text.replaceAll("Σ", "σ").toLowerCase();

/** A citext compares, sorts and searches in lower case. */
export const citextSpelling: Spelling = {
  expected: "text",
  read: (text) => ({ rank: lower(text), spelled: text }),
  searched: lower,
};
