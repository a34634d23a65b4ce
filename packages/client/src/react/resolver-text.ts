import type { AnyConflict } from "./use-conflict-resolver.js";

const TEXT = {
  "update-update": "Someone else saved changes to this while you were editing it.",
  "update-delete": "Someone else deleted this while you were editing it.",
  "delete-update": "You deleted this, but someone else has changed it.",
  "delete-delete": "You deleted this, and so did someone else.",
  "insert-insert": "You added this, but someone else has added one with the same key.",
  dependency: "Your changes relied on this, and someone else has changed or deleted it.",
  field: "Field",
  original: "Original",
  mine: "Mine",
  theirs: "Theirs",
  overlap: "Both changed",
  changed: "changed",
  empty: "(empty)",
  absent: "(none)",
  deleted: "(deleted)",
  yes: "Yes",
  no: "No",
  showUnchanged: "Show unchanged fields",
  undecided: "To merge, choose a value for each field that you both changed.",
  keepMine: "Keep mine",
  takeTheirs: "Take theirs",
  merge: "Merge",
  keepMineHint: "“Keep mine” saves your whole version, which undoes all of their changes.",
  restore: "Restore with my changes",
  acceptDeletion: "Accept the deletion",
  deleteAnyway: "Delete anyway",
  proceed: "Continue",
};

const MERGE_TEXT = {
  otherChange: "Their change:",
  merged: "Merged",
  result: "Result",
  both: "Both",
  own: "Another value",
  invalid: "This is not a value that the field can take.",
  added: "added",
  removed: "removed",
  folded: "unchanged text",
  showWhole: "Show whole texts",
  conflicts: "Conflicts",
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

export interface Offer {
  readonly resolution: AnyConflict["options"][number];
  readonly label: string;
}

/** The resolutions that can succeed, named for what each does to this kind of conflict. */
export function offersFor({ kind, options, isDependency }: AnyConflict, text: ConflictResolverText): Offer[] {
  // Here every resolution ends the same way, and several buttons would suggest a choice that there is not.
  if (isDependency || kind === "delete-delete") {
    const resolution = kind !== "update-delete" && options.includes("ClientWins") ? "ClientWins" : "StoreWins";
    return [{ resolution, label: text.proceed }];
  }
  const mine = kind === "update-delete" ? text.restore : kind === "delete-update" ? text.deleteAnyway : text.keepMine;
  const offers: Offer[] = [
    { resolution: "Merge", label: text.merge },
    { resolution: "ClientWins", label: mine },
    { resolution: "StoreWins", label: kind === "update-delete" ? text.acceptDeletion : text.takeTheirs },
  ];
  return offers.filter(({ resolution }) => options.includes(resolution));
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
