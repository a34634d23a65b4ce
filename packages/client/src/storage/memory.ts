import { newId } from "../model/ids.js";
import { JOURNAL_LENGTH, type JournalEntry, journalEntry, readSnapshot } from "./journal.js";
import { AREAS, type ClientStorage, type Records } from "./storage.js";

/** A storage that lasts as long as this object. Clients that are given the same one behave like tabs, or like restarts. */
export function memoryStorage(): ClientStorage {
  const areas = { cache: new Map<string, string>(), modifications: new Map<string, string>() };
  const journal: JournalEntry[] = [];
  let revision = 0;
  return {
    name: `memory:${newId()}`,
    open: async () => ({
      async read(since) {
        const entries = journal.slice(Math.max(journal.length - (revision - (since ?? 0)), 0));
        return readSnapshot<Records>(since, revision, entries, {
          all: (area) => [...areas[area]],
          some: (area, keys) => keys.map((key) => [key, areas[area].get(key)]),
        });
      },
      async write(expected, batch) {
        if (expected !== revision) return false;
        for (const area of AREAS) {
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
