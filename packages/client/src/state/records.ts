import { decodeValue, encodeValue } from "#protocol";

/**
 * All that a client keeps is a set of records, each stored as text under the JSON of its address. The first part of an
 * address is its kind: `row`, `cursor` and `page` are the cache; `change`, `changeset` and `user` are the modifications.
 */
export type Address = readonly [kind: string, ...place: (string | number)[]];

export const isCacheRecord = (key: string): boolean => /^\["(row|cursor|page)"/.test(key);

export const toText = (value: unknown): string | undefined =>
  value === undefined ? undefined : JSON.stringify(encodeValue(value));
export const fromText = (text: string | undefined): unknown =>
  text === undefined ? undefined : decodeValue(JSON.parse(text));

/** Told of each record that changes. Absent when the client has no storage. */
export type Recorder = (address: Address, before: unknown, after: unknown) => void;
