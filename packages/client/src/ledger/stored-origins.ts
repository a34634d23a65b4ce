import {
  FIRST_REVISION,
  fieldType,
  fitsType,
  markOf,
  own,
  type Row,
  rowId,
  type ServiceDescription,
  type SetDescription,
} from "#protocol";
import { without } from "../model/rows.js";
import type { Change } from "./change.js";
import { withConflictRows } from "./conflict-rows.js";
import { type Origin, originOf, remarked, WHOLE_CHANGE } from "./origins.js";
import type { StoredChange } from "./stored-change.js";

// In memory, what has no mark is of the client's own schema. In a storage, it is of the first revision.
//
// A tab that knows no revisions would send any value as the first's, and drops the members that it does not know. So a
// later revision is stored in the name, as in `price@2`, which such a tab cannot save. It does drop a field that it
// does not know when it merges or corrects a change, but never an action. So the tagged values travel in an action of
// their own, which no service has, and `values` has only their names.

const CARRIER = "$laterValues";

const tagged = (name: string, revision: number): string => (markOf(revision) ? `${name}@${revision}` : name);

/** The names that this change has only in a storage. A refusal that has one was met by a tab that knows no revisions. */
export function storedNamesOf(change: Change, ownRevision: number): string[] {
  const parts = [
    ...Object.keys(change.values).map((name) => ({ name, revision: originOf(change, name)?.revision })),
    ...change.actions,
  ];
  const tags = parts.flatMap(({ name, revision = ownRevision }) => (markOf(revision) ? [tagged(name, revision)] : []));
  return [CARRIER, ...tags];
}

function untagged(text: string): [name: string, revision: number] {
  const [, name, revision] = /^(.*)@(\d+)$/s.exec(text) ?? [];
  return revision ? [name as string, Number(revision)] : [text, FIRST_REVISION];
}

function withRowsRemarked(change: StoredChange, from: number, to: number): StoredChange {
  if (from === to) return change;
  const remark = <R extends Row | null>(row: R): R => remarked(row, from, to);
  const conflict = change.conflict && withConflictRows(change.conflict, remark);
  return { ...change, base: remark(change.base), conflict };
}

export function storeOrigins(
  { sets, revision = FIRST_REVISION }: ServiceDescription,
  given: StoredChange,
): StoredChange {
  const { origins: _, ...change } = withRowsRemarked(given, revision, FIRST_REVISION);
  const fields = own(sets, change.set)?.fields;
  const values: Record<string, unknown> = {};
  const carried: Record<string, unknown> = {};
  const types: Record<string, string | undefined> = {};
  for (const field in change.values) {
    const [origin, description] = [originOf(given, field), own(fields, field)];
    const name = tagged(field, origin?.revision ?? revision);
    values[name] = name === field ? change.values[field] : null;
    if (name !== field) carried[name] = change.values[field];
    types[name] = origin ? origin.type : description && fieldType(description);
  }
  const actions = change.actions.map((each) => ({
    name: tagged(each.name, each.revision ?? revision),
    input: each.input,
  }));
  if (Object.keys(carried).length > 0) actions.push({ name: CARRIER, input: carried });
  return { ...change, values, types, actions, revision: markOf(originOf(given, WHOLE_CHANGE)?.revision ?? revision) };
}

export function restoreOrigins(
  { sets, revision = FIRST_REVISION }: ServiceDescription,
  stored: StoredChange,
): StoredChange {
  const set = own(sets, stored.set);
  const values: Record<string, unknown> = {};
  const origins: Record<string, Origin> = {};
  const inputs = stored.actions.filter(({ name }) => name === CARRIER).map(({ input }) => input);
  const carried: Row = Object.assign({}, ...inputs);
  // A name that has been dropped from `values` was entered before those that are there, so it goes first.
  const dropped = without(Object.keys(stored.values), carried);
  for (const [name, value] of Object.entries({ ...dropped, ...stored.values, ...carried })) {
    const [field, madeUnder] = untagged(name);
    const [type, description] = [own(stored.types, name), own(set?.fields, field)];
    values[field] = value;
    const isOwn = madeUnder === revision && (!description || fitsType(type, fieldType(description)));
    if (isOwn) delete origins[field];
    else origins[field] = { revision: madeUnder, type, value };
  }
  const actions = stored.actions
    .filter(({ name }) => name !== CARRIER)
    .map((each) => {
      const [name, madeUnder] = untagged(each.name);
      return { name, input: each.input, ...(madeUnder !== revision && { revision: madeUnder }) };
    });
  const { revision: whole = FIRST_REVISION } = stored;
  const isBare = Object.keys(values).length + actions.length === 0;
  if (isBare && whole !== revision) origins[WHOLE_CHANGE] = { revision: whole };

  const change = { ...withRowsRemarked(stored, FIRST_REVISION, revision), values, actions };
  if (Object.keys(origins).length === 0) return change;
  return withRenamedKey(set, { ...change, origins });
}

/** A row must have its key to be shown and edited. The field that had it is the one that gives the change's id. */
function withRenamedKey(set: SetDescription | undefined, change: StoredChange): StoredChange {
  const [key, ...more] = set?.key ?? [];
  const { base, draft, id } = change;
  const row: Row | null = draft ?? base;
  if (!key || more.length > 0 || !row || key in row) return change;
  const old = Object.keys(row).find((field) => !own(set?.fields, field) && rowId([field], row) === id);
  if (!old) return change;
  const renamed = { [key]: row[old] };
  // A base keeps the old name too, since `upgrade` expects it.
  return { ...change, base: base && { ...base, ...renamed }, draft: draft && { ...without([old], draft), ...renamed } };
}
