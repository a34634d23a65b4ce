import {
  type ConflictKind,
  follow,
  type Issue,
  type Operation,
  Reference,
  type Resolution,
  type Row,
  type RowId,
  rowId,
} from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { ChangeView } from "../../define/rules.js";

export interface QueuedAction {
  readonly name: string;
  input: unknown;
  /** False while the input holds a reference, which its schema can judge only once the key exists. */
  isParsed: boolean;
}

/** A change as it came over the wire, which no schema or handler can have altered since. */
export interface AsSent {
  readonly cells: readonly unknown[];
  /** Where in `cells` each field's new value is. Changes of one shape share this. */
  readonly positions: ReadonlyMap<string, number>;
}

/** One change, from either form of the wire. */
export interface Change {
  readonly index: number;
  readonly set: SetModel;
  readonly op: Operation;
  /** For an insert, a key field that the database will generate is a `Reference` to this change. */
  key: Row;
  readonly values: Record<string, unknown>;
  readonly original: Row;
  readonly actions: readonly QueuedAction[];
  /** Every token is compared, as for a delete, and the server's `onConflict` has no say. */
  readonly ensureUnchanged: boolean;
  /** The fields that an older client knows. It cannot be asked for the originals of others. */
  readonly known?: ReadonlySet<string> | undefined;
  /** Only if its client has asked for a lean answer. */
  readonly asSent?: AsSent | undefined;
  /** HTTP's If-Match, tested on the locked row. `onConflict` has no say on a change that has it. */
  readonly ifMatch?: (store: Row) => boolean;
  /** The server has worked out its originals, from earlier changesets of a batch. `onConflict` has no say on it either. */
  readonly isFollower?: boolean;
  /** This is what `onConflict` put in a conflicting change's place. It holds while the store has the row that it saw. */
  readonly settled?: { readonly kind: ConflictKind; readonly resolution: Resolution; readonly store: Row | undefined };
}

export const isReference = (value: unknown): value is Reference => value instanceof Reference;
export const hasReference = (row: Row): boolean => Object.values(row).some(isReference);

export function insertedKey(index: number, set: SetModel, values: Row): Row {
  return Object.fromEntries(set.key.map((field) => [field, values[field] ?? new Reference(index, field)]));
}

/** As much of the key as is known before the write. */
export function knownKey({ key }: Change): Row {
  return hasReference(key) ? Object.fromEntries(Object.entries(key).filter(([, value]) => !isReference(value))) : key;
}

export function issueOn(
  { index, set }: Pick<Change, "index" | "set">,
  field: string | null | undefined,
  message: string,
): Issue {
  const isShown = typeof field === "string" && Object.hasOwn(set.description.fields, field);
  return { change: index, set: set.name, field: isShown ? field : null, message };
}

/** Copies, so that what a hook does to them cannot get past the checks. */
export function viewOf(change: Change): ChangeView {
  return Object.freeze({
    set: change.set.name,
    op: change.op,
    key: Object.freeze({ ...knownKey(change) }),
    values: Object.freeze({ ...change.values }),
    original: Object.freeze({ ...change.original }),
    actions: change.actions.map(({ name, input }) => ({ name, input })),
  });
}

export function groupBySet<T extends { readonly set: SetModel }>(items: readonly T[]): Map<SetModel, T[]> {
  const groups = new Map<SetModel, T[]>();
  for (const item of items) {
    const group = groups.get(item.set);
    if (group) group.push(item);
    else groups.set(item.set, [item]);
  }
  return groups;
}

/** For each inserted child of a composition whose parent this changeset does not add: that parent's key. */
export function existingParents(changes: readonly Change[]): Map<Change, Row> {
  const inserts = changes.filter(({ op }) => op === "insert");
  const added = new Map<SetModel, Set<RowId>>();
  for (const [set, group] of groupBySet(inserts.filter(({ set }) => set.children.length > 0))) {
    added.set(set, new Set(group.map(({ key }) => rowId(set.key, key))));
  }
  const parents = new Map<Change, Row>();
  for (const change of inserts) {
    const link = change.set.parent;
    const key = link && follow(change.values, link.from, link.to);
    if (link && key && !added.get(link.set)?.has(rowId(link.to, key))) parents.set(change, key);
  }
  return parents;
}
