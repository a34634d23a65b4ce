import type { Change } from "../ledger/change.js";
import { fromStoredChange, type StoredChange, toStoredChange } from "../ledger/stored-change.js";
import { type Address, fromText, isChangeRecord, toText } from "../model/records.js";

/** Undefined, as a value or as a text, is a record that is deleted. */
export function recordToText(address: Address, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  return toText(isChangeRecord(address) ? toStoredChange(value as Change) : value);
}

export function recordFromText(address: Address, text: string | undefined): unknown {
  if (text === undefined) return undefined;
  return isChangeRecord(address) ? fromStoredChange(fromText(text) as StoredChange) : fromText(text);
}
