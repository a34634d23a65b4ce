import { newId } from "../edit/temporary-keys.js";
import {
  type ClientStorage,
  JOURNAL_LENGTH,
  type JournalEntry,
  journalEntry,
  type Records,
  sumJournal,
} from "./storage.js";

/** A storage that lasts as long as this object. Clients that are given the same one behave like tabs, or like restarts. */
export function memoryStorage(): ClientStorage {
  const areas = { cache: new Map<string, string>(), modifications: new Map<string, string>() };
  const journal: JournalEntry[] = [];
  let revision = 0;
  return {
    name: `memory:${newId()}`,
    open: async () => ({
      async read(since) {
        const written = sumJournal(
          journal.slice(Math.max(journal.length - (revision - (since ?? 0)), 0)),
          since,
          revision,
        );
        const records = (area: keyof typeof areas): Records =>
          written?.[area].map((key) => [key, areas[area].get(key)]) ?? [...areas[area]];
        return {
          revision,
          isWhole: !written,
          cache: records("cache"),
          modifications: records("modifications"),
          notices: written?.notices ?? [],
        };
      },
      async write(expected, batch) {
        if (expected !== revision) return false;
        for (const area of ["cache", "modifications"] as const) {
          for (const [key, value] of batch[area]) {
            if (value === undefined) areas[area].delete(key);
            else areas[area].set(key, value);
          }
        }
        revision++;
        if (journal.push(journalEntry(batch)) > JOURNAL_LENGTH) journal.shift();
        return true;
      },
      close() {},
    }),
  };
}
