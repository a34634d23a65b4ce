import type { Area, StorageBatch, StorageSnapshot } from "./storage.js";

/** How many writes a storage remembers for tabs that are behind. One that is further behind reads everything. */
export const JOURNAL_LENGTH = 200;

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
function sumJournal(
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

/** How one storage reads its records. `R` is `Records`, or a promise of them. */
interface Reader<R> {
  all(area: Area): R;
  some(area: Area, keys: readonly string[]): R;
}

/**
 * Answers `read(since)`, given the journal's entries after that revision. If they cover every write since, it reads
 * only the records that they name. Otherwise it reads everything.
 */
export function readSnapshot<R>(
  since: number | undefined,
  revision: number,
  entries: readonly JournalEntry[],
  reader: Reader<R>,
): Omit<StorageSnapshot, Area> & Record<Area, R> {
  const written = sumJournal(entries, since, revision);
  const records = (area: Area): R => (written ? reader.some(area, written[area]) : reader.all(area));
  return {
    revision,
    isWhole: !written,
    cache: records("cache"),
    modifications: records("modifications"),
    notices: written?.notices ?? [],
  };
}
