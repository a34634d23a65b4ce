import { PARENT_VERSION, pick, type RevisedValues, type Row, sameValue } from "#protocol";
import { baseOn } from "../ledger/base.js";
import { type Change, makeChange } from "../ledger/change.js";
import { expectedBase, withBase } from "../ledger/expected-row.js";
import { originOf, REVISION, revisionOf, WHOLE_CHANGE } from "../ledger/origins.js";
import { draftFor } from "../model/draft.js";
import { without } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";

/** Gives what older values are in this client's revision. Undefined if that is not known. */
export type Upgrade = (part: Omit<RevisedValues, "values">, values: Row) => Row | undefined;

/**
 * The change as this client would have made it. It is undefined unless every older part has its replacement, and it
 * asks for all of them either way. Actions keep their revisions, since no row shows them.
 */
export function upgradedChange(
  set: SetModel,
  change: Change,
  ownRevision: number,
  upgrade: Upgrade,
): Change | undefined {
  let isComplete = true;
  const replace = (revision: number, values: Row, isOriginal: boolean, op = change.op): Row => {
    if (revision === ownRevision) return values;
    const upgraded = revision < ownRevision ? upgrade({ set: set.name, op, revision, isOriginal }, values) : undefined;
    isComplete &&= !!upgraded;
    return upgraded ?? values;
  };
  const rowOf = (row: Row): Row => {
    const upgraded = replace(revisionOf(row) ?? ownRevision, without([REVISION, PARENT_VERSION], row), true);
    return Object.freeze({ ...pick(set.key, row), ...upgraded, ...pick([PARENT_VERSION], row) });
  };

  // As on the server, each revision's values are upgraded on their own, and the later ones win.
  const revisionIn = (field: string): number => originOf(change, field)?.revision ?? ownRevision;
  const fields = Object.keys(change.values);
  const layers = [...new Set(fields.map(revisionIn).reverse())].reverse();
  if (layers.length === 0 && change.op === "insert") layers.push(revisionIn(WHOLE_CHANGE));
  const fieldsOf = (revision: number): string[] => fields.filter((field) => revisionIn(field) === revision);
  const layerOf = (revision: number, depth: number): Row =>
    replace(revision, pick(fieldsOf(revision), change.values), false, depth > 0 ? "update" : change.op);
  const values: Row = Object.assign({}, ...layers.map(layerOf));
  const unchanged = fields.filter((field) => sameValue(values[field], change.values[field]));

  // A value of this revision whose type has changed is still the server's to refuse.
  const origins = change.origins && pick(fieldsOf(ownRevision), change.origins);
  let next = { ...change, values, origins, seen: change.seen && pick(unchanged, change.seen) } as Change;
  const base = expectedBase(change);
  if (base && revisionOf(base.row)) next = withBase(next, baseOn(rowOf(base.row), base.standIns));
  const { conflict } = change;
  if (conflict?.store && conflict.set === set.name && revisionOf(conflict.store)) {
    const store = rowOf(conflict.store);
    next = { ...next, conflict: { ...conflict, store, key: pick(set.key, store) } };
  }
  if (next.op === "insert") {
    const generated = set.roles.names.filter((field) => set.description.fields[field]?.generated);
    const identity = pick([...set.key, ...generated, PARENT_VERSION], next.draft);
    next = { ...next, draft: { ...draftFor(set, values), ...identity } };
  }
  return isComplete ? makeChange(next, next) : undefined;
}
