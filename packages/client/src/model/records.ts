import { decodeValue, encodeValue, type RowId } from "#protocol";

/** All that a client keeps is a set of records, each stored as text under the JSON of its address. */
export type Address = CacheAddress | ModificationAddress;

type CacheAddress =
  | readonly [kind: "row" | "unconfirmed", set: string, id: RowId]
  | readonly [kind: "cursor" | "access"]
  | readonly [kind: "page", at: number];

/** A tab that knows no editors would rebase, join and reject an editor's changesets. It leaves other kinds alone. */
type ModificationAddress =
  | readonly [kind: "change" | "editor-change", slot: string, set: string, id: RowId]
  | readonly [kind: "changeset" | "editor-changeset", slot: string]
  | readonly [kind: "user"];

export const isChangeRecord = (address: Address): address is Extract<Address, { length: 4 }> =>
  address[0] === "change" || address[0] === "editor-change";

export const isChangesetRecord = (address: Address): address is readonly ["changeset" | "editor-changeset", string] =>
  address[0] === "changeset" || address[0] === "editor-changeset";

export const isCacheRecord = ([kind]: Address): boolean =>
  ["row", "unconfirmed", "cursor", "page", "access"].includes(kind);

/** Told of each record that changes. Absent when the client has no storage. One that `isVolatile` is never written. */
export type Recorder = (address: Address, before: unknown, after: unknown, isVolatile?: boolean) => void;

/** A record wraps values in a few levels of its own. They do not count, so that any value that can travel can be stored. */
const OWN_LEVELS = 10;

export const toText = (value: unknown): string => JSON.stringify(encodeValue(value, -OWN_LEVELS));
export const fromText = (text: string): unknown => decodeValue(JSON.parse(text), -OWN_LEVELS);
