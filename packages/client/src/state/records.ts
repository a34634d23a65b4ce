import type { Change } from "../ledger/change.js";
import { fromStoredChange, type StoredChange, toStoredChange } from "../ledger/stored-change.js";
import { type Address, fromText, toText } from "../model/records.js";

/** Undefined, as a value or as a text, is a record that is deleted. */
export function recordToText([kind]: Address, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  return toText(kind === "change" ? toStoredChange(value as Change) : value);
}

export function recordFromText([kind]: Address, text: string | undefined): unknown {
  if (text === undefined) return undefined;
  return kind === "change" ? fromStoredChange(fromText(text) as StoredChange) : fromText(text);
}
