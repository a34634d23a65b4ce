import { isBytes, isDate } from "#protocol";
import { isTemporary } from "../../model/temporary-keys.js";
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
  /** The button for `"Restore"`, or else for `"ClientWins"` when the stored row is gone. */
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
  /** The hint while a value is typed, which the other buttons would ignore. */
  ownHint: "Only “Merge” saves the value that you typed. To use another button, choose a side first.",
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

const DOCUMENT_TEXT = {
  /** The summary when the user added a row to a parent that someone has changed. */
  newChild: "Someone else saved changes to this while you were adding a row to it.",
  /** The button for `"StoreWins"` then, which discards that row. */
  discardNew: "Discard my row",
  /** Heads the children that both sides changed. */
  bothChildren: "Changed by both of you",
  /** Heads the children that only the user changed. */
  myChildren: "Your changes",
  /** Heads the children that only the other side changed. */
  theirChildren: "Their changes",
  /** Heads the stored children that the user had not loaded. */
  unseenChildren: "Also stored, and kept whatever you choose",
  /** The badge on a child that the user added. */
  mineAdded: "You added",
  /** The badge on a child that the user changed. */
  mineChanged: "You changed",
  /** The badge on a child that the user removed. */
  mineRemoved: "You removed",
  /** The badge on a child that the other side added. */
  theirsAdded: "They added",
  /** The badge on a child that the other side changed. */
  theirsChanged: "They changed",
  /** The badge on a child that the other side removed. */
  theirsRemoved: "They removed",
  /** Stands for the key of a row that has not been saved. */
  newRow: "(new)",
  /** Labels the choice to keep a child that one side removed. */
  keepRow: "Keep it",
  /** Labels the choice to remove it. */
  removeRow: "Remove it",
  /** The button that lists the rest of many children. */
  showAll: "Show all",
  /** The hint while a child has no choice. */
  undecidedChildren: "To merge, make a choice wherever you both changed the same thing.",
  /** The hint when the other side's changes are not all known. */
  partial: "They may have made further changes, which are not shown here and will be kept.",
  /** The hint that says what `"StoreWins"` does to a document. */
  takeTheirsHint: "“Take theirs” discards all of your changes, including the rows that you added.",
  /** The hint that says what `"Restore"` does. */
  restoreHint: "Restoring keeps what others saved before the deletion, and adds your changes.",
};

/** The resolver's words. A conflict's kind names the sentence that explains it. */
export type ConflictResolverText = Readonly<typeof TEXT & Partial<typeof MERGE_TEXT & typeof DOCUMENT_TEXT>>;

/** Every word. In the public type, those for merges and documents are optional, so that a translation without them compiles. */
export type Words = Required<ConflictResolverText>;

export function withDefaults(text: Partial<ConflictResolverText> = {}): Words {
  return {
    ...TEXT,
    ...MERGE_TEXT,
    ...DOCUMENT_TEXT,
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

/** A temporary key would mean nothing to the user. */
export function defaultTitle({ set, key }: Pick<AnyConflict, "set" | "key">, text: Words): string {
  const parts = Object.values(key);
  const shown = parts.some(isTemporary) ? [text.newRow] : parts.map((part) => formatValue(part, text));
  return [humanize(set), ...shown].join(" ");
}

const SHOWN_BYTES = 16;

/** Nothing here depends on the locale or the time zone, which a server and a browser may not share. */
export function formatValue(value: unknown, text: ConflictResolverText): string {
  if (value === null || value === "") return text.empty;
  if (typeof value === "boolean") return value ? text.yes : text.no;
  if (isDate(value)) return value.toJSON() ?? String(value);
  if (isBytes(value)) {
    const hex = Array.from(value.subarray(0, SHOWN_BYTES), (byte) => byte.toString(16).padStart(2, "0"));
    return `${hex.join(" ")}${value.length > SHOWN_BYTES ? " …" : ""} (${value.length} B)`;
  }
  if (typeof value !== "object") return String(value);
  return JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? String(item) : item));
}
