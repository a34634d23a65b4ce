import { own, type Row, sameValue } from "#protocol";
import type { Entry } from "../edit/entry.js";
import { NOT_STARTED, type SyncStatus } from "../link/status.js";
import { sameItems } from "../model/same-items.js";
import { internalsOf } from "../sync/set-internals.js";
import { DETACHED, NONE } from "./empty.js";
import { type Observer, type Source, stabilizer } from "./observer.js";

// The observers that only read one member of a set or a client. A null or undefined key stands for no row.

function observeRead<Snapshot, Input = void>(
  source: Source,
  read: (input: Input) => Snapshot,
  empty: Snapshot,
  isSame: (a: Snapshot, b: Snapshot) => boolean = Object.is,
): Observer<Snapshot, Input> {
  const stable = stabilizer(empty, isSame);
  return {
    subscribe: source.subscribe,
    getSnapshot: (input) => stable(read(input)),
    getServerSnapshot: () => empty,
  };
}

export function observeRow<R>(set: Source & { get(key: unknown): R | undefined }): Observer<R | undefined, unknown> {
  return observeRead(set, (key) => (key == null ? undefined : set.get(key)), undefined);
}

export interface RelatedSource extends Source {
  get(key: unknown): Row | undefined;
  related(row: Row, association: string): unknown;
}

/** A row from a server's page has its included rows nested in it. Those show until the client has the row. */
export function observeRelated(set: RelatedSource, association: string): Observer<unknown, Row | null | undefined> {
  const empty = own(internalsOf(set)?.model.description.associations, association)?.many ? NONE : undefined;
  const nestedIn = (row: Row | null | undefined): unknown => row?.[association] ?? empty;
  const isSame = (a: unknown, b: unknown): boolean =>
    a === b || (Array.isArray(a) && Array.isArray(b) && sameItems(a, b));
  const stable = stabilizer<unknown>(empty, isSame);
  return {
    subscribe: set.subscribe,
    getSnapshot: (row) =>
      stable(!row || (association in row && !set.get(row)) ? nestedIn(row) : set.related(row, association)),
    getServerSnapshot: nestedIn,
  };
}

export interface EntrySource extends Source {
  entry(key: unknown): Entry;
}

export function observeEntry(set: EntrySource): Observer<Entry, unknown> {
  return observeRead(set, (key) => (key == null ? DETACHED : set.entry(key)), DETACHED, sameEntry);
}

/** A client makes a new entry each time that it is asked. */
function sameEntry({ conflict: first, ...a }: Entry, { conflict: second, ...b }: Entry): boolean {
  return first === second && sameValue(a, b);
}

export function observeConflicts<C>(client: Source & { readonly conflicts: readonly C[] }): Observer<readonly C[]> {
  return observeRead<readonly C[]>(client, () => client.conflicts, NONE, sameItems);
}

export function observePending<P>(client: Source & { readonly pending: readonly P[] }): Observer<readonly P[]> {
  return observeRead<readonly P[]>(client, () => client.pending, NONE, sameValue);
}

export function observeStatus(client: Source & { readonly status: SyncStatus }): Observer<SyncStatus> {
  return observeRead(client, () => client.status, NOT_STARTED);
}
