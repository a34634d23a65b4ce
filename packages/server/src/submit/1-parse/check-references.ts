import { badRequest, ensure, mapLeaves, own, type Reference, type RowId, rowId } from "#protocol";
import type { Sight } from "../../call/sight.js";
import type { SetModel } from "../../define/model.js";
import { type Change, insertedKey, isReference } from "../changeset/change.js";

/** Whether foreign keys lead from one field to another, directly or through the keys of other sets. */
function leadsTo(set: SetModel, field: string, target: SetModel, targetField: string, depth: number = 0): boolean {
  return set.references.some((link) => {
    const next = link.to[link.from.indexOf(field)];
    if (next === undefined) return false;
    return (
      (link.set === target && next === targetField) ||
      (depth < 4 && leadsTo(link.set, next, target, targetField, depth + 1))
    );
  });
}

/** A reference skips its field's schema, so it may stand only where a foreign key says that such a key belongs. */
export function checkReferences(sight: Sight, changes: readonly Change[]): void {
  const targetOf = (change: Change, { change: index, field }: Reference): SetModel => {
    const target = changes[index];
    const isShown = !!target && !!own(sight.describe(target.set).fields, field);
    if (target?.op === "insert" && isShown && [...target.set.key, ...target.set.targetFields].includes(field))
      return target.set;
    throw badRequest(
      `Change ${change.index} has a dangling reference: it must name a key field of a row that this changeset inserts, or one that a foreign key points to.`,
    );
  };
  for (const change of changes) {
    for (const field in change.values) {
      const value = change.values[field];
      if (!isReference(value)) continue;
      const target = targetOf(change, value);
      if (leadsTo(change.set, field, target, value.field)) continue;
      throw badRequest(
        `Change ${change.index}: ${change.set.name}.${field} holds the key of a new row of ${target.name}, and is not a foreign key to it. Declare one, or an association.`,
      );
    }
    for (const { input } of change.actions) mapLeaves(input, (leaf) => isReference(leaf) && targetOf(change, leaf));
  }
}

/**
 * Replaces each reference to a key that the client gave with that key, so that one row has one identity throughout
 * the changeset, and then refuses a row that appears twice in one set. A delete and an insert of one key replace the row.
 */
export function identifyRows(changes: readonly Change[]): void {
  const source = (reference: Reference): unknown => {
    let current: unknown = reference;
    for (let hops = 0; isReference(current); hops++) {
      const given = changes[current.change]?.values[current.field];
      if (given === undefined) break;
      if (hops > 16) throw badRequest("The keys of new rows refer to each other in a circle.");
      current = given;
    }
    return current;
  };
  const seen = new Map<SetModel, Map<RowId, Change>>();
  for (const change of changes) {
    const { index, set, op, values } = change;
    for (const field in values) if (isReference(values[field])) values[field] = source(values[field]);
    if (op === "insert") change.key = insertedKey(index, set, values);
    const rows = ensure(seen, set, () => new Map());
    const id = rowId(set.key, change.key);
    const earlier: Change | undefined = rows.get(id);
    if (earlier && [earlier.op, op].sort().join() !== "delete,insert") throw twice(earlier, change);
    // After a replacement, any third change is one too many.
    rows.set(id, earlier ? { ...change, op: "check" } : change);
  }
}

export function twice(first: Change, second: Change): Error {
  return badRequest(
    `Changes ${first.index} and ${second.index} name the same row of ${second.set.name}. Combine them into one.`,
  );
}
