import { ensure, type ListOptions, type LoadOptions, type Row } from "#protocol";
import { add, ensureUnchanged, queueAction, remove, update } from "./edit/edits.js";
import { entryOf } from "./edit/entry.js";
import type { Link } from "./link/link.js";
import { byName } from "./model/by-name.js";
import { misuse } from "./model/misuse.js";
import type { SetModel } from "./model/sets.js";
import { reject } from "./send/reject.js";
import { Lists, related } from "./state/lists.js";
import { idOf, rowAt } from "./state/views.js";
import { hydrate } from "./sync/hydrate.js";
import { load, type NamedQuery, type Page } from "./sync/load.js";
import { INTERNALS, type SetInternals } from "./sync/set-internals.js";

/** Each set's members. None of them uses `this`, so they can be passed around. */
export function clientSets(
  link: Link,
  synced: readonly SetModel[],
  subscribe: (listener: () => void) => () => void,
): Record<string, object> {
  const { state } = link;
  const lists = new Map<SetModel, Lists>();
  const listsOf = (set: SetModel): Lists => ensure(lists, set, () => new Lists(state, set));
  const isSynced = (set: SetModel): boolean => synced.includes(set) && state.feed.hasBegun;
  const shared: SetInternals["shared"] = {};
  return byName([...state.sets.keys()], (name) => {
    const set = state.sets.get(name) as SetModel;
    const seen = (row: unknown): Row => {
      if (typeof row === "object" && row !== null) return row as Row;
      throw misuse(
        `This takes a row of ${name}, and was given ${row === undefined ? "undefined. Load the row first" : `a ${typeof row}`}.`,
      );
    };
    const internals = {
      model: set,
      link,
      shared,
      load: (options, named) => load(link, set, isSynced, options, named),
    } satisfies SetInternals;
    const loadPage = async (options?: LoadOptions<Row, string>, named?: NamedQuery): Promise<Page> =>
      (await internals.load(options, named)).page;
    return Object.freeze({
      load: (options?: LoadOptions<Row, string>) => loadPage(options),
      hydrate: (rows: unknown) => hydrate(state, set, rows, isSynced),
      [INTERNALS]: internals,
      get: (key: unknown) => rowAt(state, set, idOf(state, set, key)),
      list: (options?: ListOptions<Row>) => listsOf(set).list(options),
      related: (row: unknown, association: string) => related(state, set, seen(row), association, listsOf),
      entry: (row: unknown) => entryOf(state, set, row),
      add: (values: unknown) => add(state, set, values),
      update: (row: unknown, patch: unknown) => update(state, set, seen(row), patch),
      remove: (row: unknown) => remove(state, set, seen(row)),
      ensureUnchanged: (row: unknown) => ensureUnchanged(state, set, seen(row)),
      // `rejectChanges(get(id))` for a row that is not there must not drop the whole set's edits.
      rejectChanges: (...rows: unknown[]) =>
        reject(link, set, rows.length > 0 ? (rows[0] ?? seen(undefined)) : undefined),
      subscribe,
      actions: byName(
        set.description.actions,
        (action) => (row: unknown, input: unknown) => queueAction(state, set, seen(row), action, input),
      ),
      queries: byName(
        set.description.queries,
        (query) => (input: unknown, options?: LoadOptions<Row, string>) => loadPage(options, { name: query, input }),
      ),
    });
  });
}
