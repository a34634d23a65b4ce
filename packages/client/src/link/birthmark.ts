import { fromText } from "../model/records.js";
import type { StorageSnapshot } from "../storage/storage.js";

/**
 * Tells a storage from the one that takes its name when it is cleared, whose revisions begin again. It is one record
 * among the modifications, written with the first batch that finds none. Older releases leave it alone.
 */
export interface Birthmark {
  readonly id: string;
  /** The revision that wrote it. */
  readonly since: number;
  /** The cleared storages whose edits a tab has carried over to this one: for each id, up to which revision. */
  readonly rescued: Readonly<Record<string, number>>;
}

export const BIRTHMARK_KEY = '["birthmark"]';

/** The storage's mark after `snapshot`. One that is not whole has it only if it has changed. */
export function birthmarkAfter(snapshot: StorageSnapshot, known: Birthmark | undefined): Birthmark | undefined {
  const text = snapshot.modifications.find(([key]) => key === BIRTHMARK_KEY)?.[1];
  return text ? (fromText(text) as Birthmark) : snapshot.isWhole ? undefined : known;
}

/** What a tab knows of a storage. */
export interface Sighting {
  readonly revision: number;
  readonly mark: Birthmark | undefined;
}

/** If `before` had no mark, one that is older than `before` cannot be of the same storage. */
export function isReplaced(before: Sighting, now: Sighting): boolean {
  if (now.revision < before.revision) return true;
  return before.mark ? before.mark.id !== now.mark?.id : !!now.mark && now.mark.since <= before.revision;
}
