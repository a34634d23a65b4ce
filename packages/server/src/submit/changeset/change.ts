import { type ConflictKind, type Issue, type Operation, Reference, type Resolution, type Row } from "#protocol";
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

/** A part of a field's value. An empty path stands for all of it. */
export interface ValuePart {
  readonly path: readonly (string | number)[];
  readonly value: unknown;
}

/** What a schema makes of a value, and then of that. */
export interface Trial {
  readonly once: unknown;
  readonly twice: unknown;
}

/** What a field's schema has made of a value, kept until the stored row is known. */
export interface Conversion {
  readonly sent: unknown;
  readonly output: unknown;
  /** The parts that were stored once, and that the schema has changed. */
  readonly unproven: readonly ValuePart[];
  /** The parts that a `.catch()` has replaced. */
  readonly caught: readonly ValuePart[];
  /** Only of an async schema, which cannot be run inside a transaction: its trial on what was sent. */
  readonly trial: Trial | undefined;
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
  /** The stored values that its own were made from, by the client's word. */
  seen?: Row | undefined;
  /** Only if its user has asked for `"Merge"`: the originals of the fields that it sets. */
  mergeFrom?: Row | undefined;
  /** By field. Only `schemas/` sets or reads this. */
  conversions?: Readonly<Record<string, Conversion>> | undefined;
  readonly actions: readonly QueuedAction[];
  /** Every token is compared, as for a delete, and the server's `onConflict` has no say. */
  readonly ensureUnchanged: boolean;
  /** An update that also brings its row back, if that is soft-deleted. The server's `onConflict` has no say on it. */
  readonly isRestore?: boolean;
  /** An insert that has turned out to name a soft-deleted row, and that `authorize` has allowed to bring it back. */
  readonly mayRestore?: boolean;
  /** The fields that an older client knows. It cannot be asked for the originals of others. */
  readonly known?: ReadonlySet<string> | undefined;
  /** Only if its client has asked for a lean answer. */
  readonly asSent?: AsSent | undefined;
  /** HTTP's If-Match, tested on the locked row. `onConflict` has no say on a change that has it. */
  readonly ifMatch?: (store: Row) => boolean;
  /** The server has worked out its originals, from earlier changesets of a batch. `onConflict` has no say on it either. */
  readonly isFollower?: boolean;
  /**
   * It only makes or removes a link. Once the stored row is known, it may turn out to be `done` already, which makes a
   * check of it, or to name a link that is `hidden` from the caller. Neither is written. See `links/settle.ts`.
   */
  readonly link?: "asked" | "done" | "hidden";
  /** This is what `onConflict`, or a merge, put in a conflicting change's place. It holds while the store has the row that it saw. */
  readonly settled?: { readonly kind: ConflictKind; readonly resolution: Resolution; readonly store: Row | undefined };
}

export const isReference = (value: unknown): value is Reference => value instanceof Reference;

export function hasReference(row: Row): boolean {
  for (const field in row) if (isReference(row[field])) return true;
  return false;
}

export function hasValues({ values }: Pick<Change, "values">): boolean {
  for (const _ in values) return true;
  return false;
}

/** A link that was done already counts as written, since its receipt must keep a retry from doing it later. */
export const writesNothing = (change: Change): boolean =>
  (change.op === "check" && change.link !== "done") ||
  (change.op === "update" && change.actions.length === 0 && !hasValues(change));

export function insertedKey(index: number, set: SetModel, values: Row): Row {
  const key: Record<string, unknown> = {};
  for (const field of set.key) key[field] = values[field] ?? new Reference(index, field);
  return key;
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

/** A changeset's changes, grouped once for all the phases. Sets and changes keep their order. */
export type ChangesBySet = ReadonlyMap<SetModel, readonly Change[]>;

export function groupBySet<T extends { readonly set: SetModel }>(items: readonly T[]): Map<SetModel, T[]> {
  const groups = new Map<SetModel, T[]>();
  for (const item of items) {
    const group = groups.get(item.set);
    if (group) group.push(item);
    else groups.set(item.set, [item]);
  }
  return groups;
}
