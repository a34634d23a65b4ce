import type { AnyConflict } from "./fields.js";

const TEXT = {
  /** The summary when both sides edited the row. */
  "update-update": "Someone else saved changes to this while you were editing it.",
  /** The summary when the user edited a row that is gone. */
  "update-delete": "Someone else deleted this while you were editing it.",
  /** The summary when the user deleted a row that someone has changed. */
  "delete-update": "You deleted this, but someone else has changed it.",
  /** The summary when both sides deleted the row. */
  "delete-delete": "You deleted this, and so did someone else.",
  /** The summary when the key of the user's new row is taken. */
  "insert-insert": "You added this, but someone else has added one with the same key.",
  /** The summary for a row that was passed to `ensureUnchanged`. */
  dependency: "Your changes relied on this, and someone else has changed or deleted it.",
  /** Heads the column of field names. */
  field: "Field",
  /** Heads the column of the values that the edit began from. */
  original: "Original",
  /** Heads the column of the user's values. */
  mine: "Mine",
  /** Heads the column of the stored values. */
  theirs: "Theirs",
  /** The badge on a field that needs a choice. */
  overlap: "Both changed",
  /** The tooltip of a value that is marked as a whole. */
  changed: "changed",
  /** Stands for null, and for an empty text. */
  empty: "(empty)",
  /** Stands for a value that a row does not have. */
  absent: "(none)",
  /** Stands for each value of a side that has no row. */
  deleted: "(deleted)",
  /** Stands for `true`. */
  yes: "Yes",
  /** Stands for `false`. */
  no: "No",
  /** Labels the checkbox that shows the fields which neither side changed. */
  showUnchanged: "Show unchanged fields",
  /** The hint while an overlap has no choice. */
  undecided: "To merge, choose a value for each field that you both changed.",
  /** The button for `"ClientWins"`. */
  keepMine: "Keep mine",
  /** The button for `"StoreWins"`. */
  takeTheirs: "Take theirs",
  /** The button for `"Merge"`. */
  merge: "Merge",
  /** The hint when `"ClientWins"` would write over the stored row. */
  keepMineHint: "“Keep mine” saves your whole version, which undoes all of their changes.",
  /** The button for `"ClientWins"` when the stored row is gone. */
  restore: "Restore with my changes",
  /** The button for `"StoreWins"` when the stored row is gone. */
  acceptDeletion: "Accept the deletion",
  /** The button for `"ClientWins"` when the user deletes the row. */
  deleteAnyway: "Delete anyway",
  /** The only button when there is nothing to choose. */
  proceed: "Continue",
};

const MERGE_TEXT = {
  /** Comes before who made the other change, and when. */
  otherChange: "Their change:",
  /** The badge on a field that its `merge` attribute has combined. */
  merged: "Merged",
  /** Labels the value of such a field. */
  result: "Result",
  /** Labels the choice that keeps both edits of an overlap. */
  both: "Both",
  /** Labels the choice to type a value. */
  own: "Another value",
  /** The error under a typed value that cannot be read. */
  invalid: "This is not a value that the field can take.",
  /** The tooltip of words that a side added. */
  added: "added",
  /** The tooltip of words that a side removed. */
  removed: "removed",
  /** Names a long unchanged stretch that is folded away. */
  folded: "unchanged text",
  /** Labels the checkbox that unfolds those stretches. */
  showWhole: "Show whole texts",
  /** Heads the list in `ConflictList`. */
  conflicts: "Conflicts",
  /** Heads the buttons of `ConflictList` that resolve many conflicts at once. */
  sameForAll: "The same for all",
};

/** The resolver's words. A conflict's kind names the sentence that explains it. */
export type ConflictResolverText = Readonly<typeof TEXT & Partial<typeof MERGE_TEXT>>;

/** Every word. In the public type, those for merges are optional, so that a translation without them compiles. */
export type Words = Required<ConflictResolverText>;

export function withDefaults(text: Partial<ConflictResolverText> = {}): Words {
  return {
    ...TEXT,
    ...MERGE_TEXT,
    ...Object.fromEntries(Object.entries(text).filter(([, words]) => words !== undefined)),
  };
}

/** `customerId` and `customer_id` both give "Customer id". */
export function humanize(name: string): string {
  const words = name
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1 $2")
    .replaceAll("_", " ")
    .trim()
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export const defaultTitle = ({ set, key }: AnyConflict, text: ConflictResolverText): string =>
  [humanize(set), ...Object.values(key).map((part) => formatValue(part, text))].join(" ");

const SHOWN_BYTES = 16;

/** Nothing here depends on the locale or the time zone, which a server and a browser may not share. */
export function formatValue(value: unknown, text: ConflictResolverText): string {
  if (value === null || value === "") return text.empty;
  if (typeof value === "boolean") return value ? text.yes : text.no;
  if (value instanceof Date) return value.toJSON() ?? String(value);
  if (value instanceof Uint8Array) {
    const hex = Array.from(value.subarray(0, SHOWN_BYTES), (byte) => byte.toString(16).padStart(2, "0"));
    return `${hex.join(" ")}${value.length > SHOWN_BYTES ? " …" : ""} (${value.length} B)`;
  }
  if (typeof value !== "object") return String(value);
  return JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? String(item) : item));
}
