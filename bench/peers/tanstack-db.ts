import { BasicIndex, configureIndexDevMode, createCollection, createLiveQueryCollection, eq } from "@tanstack/db";
import type { Seeded } from "../database.js";
import { type Screen, shownList } from "../lists/screen.js";
import type { Task } from "../tables.js";

// TanStack DB in its best form for this list: a live query over a collection with an index on the sorted field, and
// no schema to check. Each edit is confirmed before the next, so that none is pending under it.
// A B-tree index is no faster here, and a second index, on the filter's field, is slower.

configureIndexDevMode({ enabled: false });

/** A collection whose server accepts every write at once. */
function collectionOf<Row extends { id: number }>(rows: readonly Row[]) {
  let confirm = (_type: "insert" | "update", _rows: readonly Row[]): void => {};
  const accept =
    (type: "insert" | "update") =>
    async ({ transaction }): Promise<void> => {
      await Promise.resolve();
      confirm(
        type,
        transaction.mutations.map(({ modified }) => modified),
      );
    };
  return createCollection<Row, number>({
    getKey: ({ id }) => id,
    startSync: true,
    gcTime: 0,
    sync: {
      sync({ begin, write, commit, markReady }) {
        confirm = (type, written) => {
          begin();
          for (const value of written) write({ type, value });
          commit();
        };
        confirm("insert", rows);
        markReady();
      },
    },
    onInsert: accept("insert"),
    onUpdate: accept("update"),
  });
}

export async function openScreen(_: Seeded, rows: readonly Task[]): Promise<Screen> {
  const [tasks, notes] = [collectionOf(rows), collectionOf<{ id: number; text: string }>([])];
  await tasks.preload();
  let pending: Promise<unknown> | undefined;
  return {
    prepare: () => void tasks.createIndex((task) => task.amount, { indexType: BasicIndex }),
    show(take) {
      const query = createLiveQueryCollection({
        startSync: true,
        query: (q) =>
          q
            .from({ task: tasks })
            .where(({ task }) => eq(task.status, "open"))
            .orderBy(({ task }) => task.amount, "desc")
            .limit(take),
      });
      return shownList(
        () => query.toArray,
        (listener) => {
          const subscription = query.subscribeChanges(listener);
          return () => {
            subscription.unsubscribe();
            return query.cleanup();
          };
        },
      );
    },
    edit(id, patch) {
      pending = tasks.update(id, (draft) => void Object.assign(draft, patch)).isPersisted.promise;
    },
    settle: async () => void (await pending),
    async save() {},
    saveAnotherSet: async () => void (await notes.insert({ id: notes.size + 1, text: "A note" }).isPersisted.promise),
    close: async () => void (await Promise.all([tasks.cleanup(), notes.cleanup()])),
  };
}
