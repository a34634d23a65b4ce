import { isPlainObject, type PackedConflict, type PackedRows, type Row } from "#protocol";
import { REVISION } from "../ledger/origins.js";
import type { Sets } from "../model/sets.js";

// The rows that a server of another revision sends are marked as its, and get their keys under this client's names.

const isPackedRows = (value: unknown): value is PackedRows => isPlainObject(value) && Array.isArray(value.layouts);

/** Gives a reply, or any part of one, with its packed rows marked. */
export function markRows<T>(sets: Sets, revision: number, part: T): T {
  if (isPackedRows(part)) return markPacked(sets, revision, part) as T;
  if (Array.isArray(part)) return part.map((item) => markRows(sets, revision, item)) as T;
  if (!isPlainObject(part)) return part;
  return Object.fromEntries(Object.entries(part).map(([name, item]) => [name, markRows(sets, revision, item)])) as T;
}

function markPacked(sets: Sets, revision: number, { layouts, rows }: PackedRows): PackedRows {
  const renames = layouts.map(({ set, fields, key = [] }) =>
    renamedKey(sets, set, key).flatMap(([ours, theirs]) =>
      fields.includes(theirs) && !fields.includes(ours) ? [{ ours, at: fields.indexOf(theirs) }] : [],
    ),
  );
  return {
    layouts: layouts.map((layout, number) => {
      const { fields, dates } = layout;
      const added = renames[number] ?? [];
      const addedDates = added.flatMap(({ at }, place) => (dates.includes(at) ? [fields.length + place] : []));
      const names = [...fields, ...added.map(({ ours }) => ours), REVISION];
      return { ...layout, fields: names, dates: [...dates, ...addedDates] };
    }),
    rows: rows.map((cells) => {
      const added = renames[cells[0] as number] ?? [];
      return [...cells, ...added.map(({ at }) => cells[at + 1] ?? null), revision];
    }),
  };
}

/** The key's fields that the two sides name differently. A key of another length is another key. */
function renamedKey(sets: Sets, name: string, theirs: readonly string[]): [ours: string, theirs: string][] {
  const key = sets.get(name)?.key ?? [];
  if (key.length !== theirs.length) return [];
  return key.flatMap((ours, at) => (theirs.includes(ours) ? [] : [[ours, theirs[at] as string]]));
}

export function markConflict(sets: Sets, revision: number, conflict: PackedConflict): PackedConflict {
  const { set, key, store, restorable } = conflict;
  const renames = renamedKey(sets, set, Object.keys(key));
  const renamed = Object.fromEntries(renames.map(([ours, theirs]) => [ours, key[theirs]]));
  const marked = (row: Row, more?: Row): Row => Object.freeze({ ...row, ...more, [REVISION]: revision });
  return {
    ...conflict,
    key: { ...key, ...renamed },
    store: store && marked(store, renamed),
    ...(restorable && { restorable: restorable.map((each) => ({ ...each, row: marked(each.row) })) }),
  };
}
