import { IfmatchError } from "#protocol";

/** The version of what a client stores. */
export const STORAGE_FORMAT = 1;

/** How many writes a storage remembers for tabs that are behind. One that is further behind reads everything. */
export const JOURNAL_LENGTH = 200;

/** Texts by key. Undefined is a record that is deleted. */
export type Records = readonly (readonly [key: string, value: string | undefined])[];

export interface StorageBatch {
  /** Server rows and the feed's cursor. These may be thrown away, all together, at any time. */
  readonly cache: Records;
  /** The user's edits and queue. */
  readonly modifications: Records;
  /** Messages for other connections that read this write. */
  readonly notices: readonly string[];
}

export interface StorageSnapshot extends StorageBatch {
  readonly revision: number;
  /** These are all the records, and not only those that were written since. */
  readonly isWhole: boolean;
}

export interface StorageConnection {
  /** What has been written after revision `since`, or, without one, everything. It must be one consistent state. */
  read(since?: number): Promise<StorageSnapshot>;
  /**
   * Writes the batch whole and durably, as revision `expected + 1`. If the storage's revision is not `expected`, it
   * writes nothing and gives false.
   */
  write(expected: number, batch: StorageBatch): Promise<boolean>;
  close(): void | Promise<void>;
}

/** Where a client keeps its cache and its modifications. Several clients, as in several tabs, may share one. */
export interface ClientStorage {
  /** The same for all that share it. It names their locks and their channel. */
  readonly name: string;
  open(): Promise<StorageConnection>;
}

/** What a storage notes of each write, to answer `read(since)`. */
export interface JournalEntry {
  readonly cache: readonly string[];
  readonly modifications: readonly string[];
  readonly notices: readonly string[];
}

export function journalEntry({ cache, modifications, notices }: StorageBatch): JournalEntry {
  return { cache: cache.map(([key]) => key), modifications: modifications.map(([key]) => key), notices };
}

/** The keys and notices of the writes between two revisions. Undefined if `entries` does not have them all. */
export function sumJournal(
  entries: readonly JournalEntry[],
  since: number | undefined,
  revision: number,
): JournalEntry | undefined {
  if (since === undefined || entries.length !== revision - since) return undefined;
  return {
    cache: [...new Set(entries.flatMap(({ cache }) => cache))],
    modifications: [...new Set(entries.flatMap(({ modifications }) => modifications))],
    notices: entries.flatMap(({ notices }) => notices),
  };
}

export function newerFormat(name: string, found: string | number): IfmatchError {
  return new IfmatchError(
    "UNSUPPORTED_VERSION",
    `The storage ${name} has format ${found}, and this ifmatch reads format ${STORAGE_FORMAT}. Upgrade ifmatch, or reload the page; nothing was changed.`,
  );
}
