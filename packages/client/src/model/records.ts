import { decodeValue, encodeValue, type RowId } from "#protocol";

/** All that a client keeps is a set of records, each stored as text under the JSON of its address. */
export type Address = CacheAddress | ModificationAddress;

type CacheAddress =
  readonly [kind: "row", set: string, id: RowId] | readonly [kind: "cursor"] | readonly [kind: "page", at: number];

type ModificationAddress =
  | readonly [kind: "change", slot: string, set: string, id: RowId]
  | readonly [kind: "changeset", slot: string]
  | readonly [kind: "user"];

export const isCacheRecord = ([kind]: Address): boolean => kind === "row" || kind === "cursor" || kind === "page";

/** Told of each record that changes. Absent when the client has no storage. */
export type Recorder = (address: Address, before: unknown, after: unknown) => void;

/** A record wraps values in a few levels of its own. They do not count, so that any value that can travel can be stored. */
const OWN_LEVELS = 10;

export const toText = (value: unknown): string => JSON.stringify(encodeValue(value, -OWN_LEVELS));
export const fromText = (text: string): unknown => decodeValue(JSON.parse(text), -OWN_LEVELS);
