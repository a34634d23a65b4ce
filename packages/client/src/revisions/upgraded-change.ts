import { PARENT_VERSION, pick, type RevisedValues, type Row, sameValue } from "#protocol";
import { baseOn } from "../ledger/base.js";
import { type Change, makeChange } from "../ledger/change.js";
import { withConflictRows } from "../ledger/conflict-rows.js";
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
  const replace = (part: Omit<RevisedValues, "values">, values: Row): Row => {
    if (part.revision === ownRevision) return values;
    const upgraded = part.revision < ownRevision ? upgrade(part, values) : undefined;
    isComplete &&= !!upgraded;
    return upgraded ?? values;
  };
  const rowOf = <R extends Row | null>(row: R, name: string): R => {
    const revision = revisionOf(row);
    if (!row || !revision) return row;
    const part = { set: name, op: change.op, revision, isOriginal: true };
    const upgraded = replace(part, without([REVISION, PARENT_VERSION], row));
    return Object.freeze({ ...upgraded, ...pick([PARENT_VERSION], row) }) as R;
  };

  // As on the server, each revision's values are upgraded on their own, and the later revisions win.
  const revisionIn = (field: string): number => originOf(change, field)?.revision ?? ownRevision;
  const fields = Object.keys(change.values);
  const layers = [...new Set(fields.map(revisionIn))].sort((a, b) => a - b);
  if (layers.length === 0 && change.op === "insert") layers.push(revisionIn(WHOLE_CHANGE));
  const fieldsOf = (revision: number): string[] => fields.filter((field) => revisionIn(field) === revision);
  const layerOf = (revision: number, depth: number): Row =>
    replace({ set: set.name, op: depth > 0 ? "update" : change.op, revision }, pick(fieldsOf(revision), change.values));
  const values: Row = Object.assign({}, ...layers.map(layerOf));
  const unchanged = fields.filter((field) => sameValue(values[field], change.values[field]));

  // A value of this revision whose type has changed is still the server's to refuse.
  const origins = change.origins && pick(fieldsOf(ownRevision), change.origins);
  let next = { ...change, values, origins, seen: change.seen && pick(unchanged, change.seen) } as Change;
  const base = expectedBase(change);
  if (base && revisionOf(base.row)) next = withBase(next, baseOn(rowOf(base.row, set.name), base.standIns));
  if (change.conflict) {
    const conflict = withConflictRows(change.conflict, rowOf);
    const key = conflict.store && conflict.set === set.name ? pick(set.key, conflict.store) : conflict.key;
    next = { ...next, conflict: { ...conflict, key } };
  }
  if (next.op === "insert") {
    const generated = set.roles.names.filter((field) => set.description.fields[field]?.generated);
    const identity = pick([...set.key, ...generated, PARENT_VERSION], next.draft);
    next = { ...next, draft: { ...draftFor(set, values), ...identity } };
  }
  return isComplete ? makeChange(next, next) : undefined;
}
