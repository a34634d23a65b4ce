import { FIRST_REVISION, type Row, type ServiceDescription } from "#protocol";
import type { Change } from "../ledger/change.js";
import { remarked } from "../ledger/origins.js";
import { fromStoredChange, type StoredChange, toStoredChange } from "../ledger/stored-change.js";
import { restoreOrigins, storeOrigins } from "../ledger/stored-origins.js";
import { type Address, fromText, isChangeRecord, toText } from "../model/records.js";

/** Undefined, as a value or as a text, is a record that is deleted. With the client's `service`, it says its schema. */
export function recordToText(address: Address, value: unknown, service?: ServiceDescription): string | undefined {
  if (value === undefined) return undefined;
  if (address[0] === "row") return toText(remarked(value as Row, service?.revision ?? FIRST_REVISION, FIRST_REVISION));
  if (!isChangeRecord(address)) return toText(value);
  const stored = toStoredChange(value as Change);
  return toText(service ? storeOrigins(service, stored) : stored);
}

export function recordFromText(address: Address, text: string | undefined, service?: ServiceDescription): unknown {
  if (text === undefined) return undefined;
  const value = fromText(text);
  if (address[0] === "row") return remarked(value as Row, FIRST_REVISION, service?.revision ?? FIRST_REVISION);
  if (!isChangeRecord(address)) return value;
  return fromStoredChange(service ? restoreOrigins(service, value as StoredChange) : (value as StoredChange));
}
