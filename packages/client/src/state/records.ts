import { FIRST_REVISION, type Row, type ServiceDescription } from "#protocol";
import type { Change } from "../ledger/change.js";
import { remarked } from "../ledger/origins.js";
import { fromStoredChange, type StoredChange, toStoredChange } from "../ledger/stored-change.js";
import { restoreOrigins, storeOrigins } from "../ledger/stored-origins.js";
import { type Address, fromText, isChangeRecord, toText } from "../model/records.js";

/** Undefined, as a value or as a text, is a record that is deleted. */
export function recordToText(service: ServiceDescription, address: Address, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (isChangeRecord(address)) return toText(storeOrigins(service, toStoredChange(value as Change)));
  const { revision = FIRST_REVISION } = service;
  return toText(address[0] === "row" ? remarked(value as Row, revision, FIRST_REVISION) : value);
}

export function recordFromText(service: ServiceDescription, address: Address, text: string | undefined): unknown {
  if (text === undefined) return undefined;
  const value = fromText(text);
  if (isChangeRecord(address)) return fromStoredChange(restoreOrigins(service, value as StoredChange));
  const { revision = FIRST_REVISION } = service;
  return address[0] === "row" ? remarked(value as Row, FIRST_REVISION, revision) : value;
}
