import { ensure, type ListOptions, type LoadOptions, type Row } from "#protocol";
import type { SeenRow } from "./bases/seen-row.js";
import { add, ensureUnchanged, queueAction, remove, update } from "./edit/edits.js";
import { entryOf } from "./edit/entry.js";
import type { Link } from "./link/link.js";
import type { MoreMembers } from "./links/links.js";
import { byName } from "./model/by-name.js";
import { misuse } from "./model/misuse.js";
import type { SetModel } from "./model/sets.js";
import type { Saver } from "./send/saver.js";
import { Lists } from "./state/lists.js";
import { related } from "./state/related.js";
import type { Writer } from "./state/writer.js";
import { aggregate } from "./sync/aggregate.js";
import { hydrate } from "./sync/hydrate.js";
import { load, type NamedQuery, type Page } from "./sync/load.js";
import { INTERNALS, type Reversals, type SetInternals } from "./sync/set-internals.js";

export const CLIENT_INTERNALS: unique symbol = Symbol("ifmatch client");

/** What a client's sets share with those of its editors. */
export interface ClientInternals {
  readonly link: Link;
  readonly synced: readonly SetModel[];
  readonly shared: SetInternals["shared"];
  readonly links: MoreMembers | undefined;
}

/** What differs between the sets of a client and those of an editor. */
export interface SetOwner {
  subscribe(listener: () => void): () => void;
  /** Runs each call that edits. */
  edit<T>(work: () => T): T;
  reject(set: SetModel, target: unknown): boolean;
  readonly reversals?: Reversals;
}

/** Each set's members. None of them uses `this`, so they can be passed around. */
export function clientSets(
  { link, synced, shared, links }: ClientInternals,
  writer: Saver,
  { subscribe, edit, reject, reversals }: SetOwner,
): Record<string, object> {
  const { state } = link;
  const lists = new Map<SetModel, Lists>();
  const listsOf = (set: SetModel): Lists => ensure(lists, set, () => new Lists(writer, set));
  const isSynced = (set: SetModel): boolean => synced.includes(set) && state.feed.hasBegun;
  return byName([...state.sets.keys()], (name) => {
    const set = state.sets.get(name) as SetModel;
    const given = (row: unknown): Row => {
      if (typeof row === "object" && row !== null) return row as Row;
      throw misuse(
        `This takes a row of ${name}, and was given ${row === undefined ? "undefined. Load the row first" : `a ${typeof row}`}.`,
      );
    };
    const seen = (row: unknown): SeenRow => writer.see(set, given(row));
    const reader = (): Writer => {
      writer.noteRead(set);
      return writer;
    };
    const internals = {
      model: set,
      link,
      shared,
      reversals,
      load: (options, named) => load(link, reader(), set, isSynced, options, named),
      related: (from, row, association) => related(writer, from, row, association, listsOf),
    } satisfies SetInternals;
    const loadPage = async (options?: LoadOptions<Row, string>, named?: NamedQuery): Promise<Page> =>
      (await internals.load(options, named)).page;
    return Object.freeze({
      load: (options?: LoadOptions<Row, string>) => loadPage(options),
      aggregate: (options: Row) => aggregate(link, set, options),
      hydrate: (rows: unknown) => hydrate(state, set, rows, isSynced),
      [INTERNALS]: internals,
      get: (key: unknown) => reader().get(set, key),
      list: (options?: ListOptions<Row>) => {
        writer.noteRead(set);
        return listsOf(set).list(options);
      },
      related: (row: unknown, association: string) => related(reader(), set, given(row), association, listsOf),
      entry: (row: unknown) => entryOf(writer, set, row, writer.documentConflictOn(set, row)),
      add: (values: unknown) => edit(() => add(writer, set, values)),
      update: (row: unknown, patch: unknown) => edit(() => update(writer, seen(row), patch)),
      remove: (row: unknown) => edit(() => remove(writer, seen(row))),
      ensureUnchanged: (row: unknown) => edit(() => ensureUnchanged(writer, seen(row))),
      // `rejectChanges(get(id))` for a row that is not there must not drop the whole set's edits.
      rejectChanges: (...rows: unknown[]) =>
        edit(() => reject(set, rows.length > 0 ? (rows[0] ?? given(undefined)) : undefined)),
      ...links?.(writer, set, { edit }),
      subscribe,
      actions: byName(
        set.description.actions,
        (action) => (row: unknown, input: unknown) => edit(() => queueAction(writer, seen(row), action, input)),
      ),
      queries: byName(
        set.description.queries,
        (query) => (input: unknown, options?: LoadOptions<Row, string>) => loadPage(options, { name: query, input }),
      ),
    });
  });
}
