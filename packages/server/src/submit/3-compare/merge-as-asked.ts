import { checkValue, Effort, isPromise, sameValue } from "#protocol";
import { parseWith } from "../../call/input.js";
import { checkConvertible } from "../../define/convertible.js";
import type { Field } from "../../define/entity.js";
import type { Admitted } from "../2-admit/admit.js";
import { hasHooks } from "../2-admit/hooks.js";
import { type Change, groupBySet } from "../changeset/change.js";
import type { FoundConflict } from "../changeset/conflict.js";
import { onStoredParent } from "../compositions/seams.js";
import { mergeValues } from "../merges/seams.js";
import { valuesOver } from "../schemas/seams.js";

/**
 * What the client would send next, if its user has asked for `"Merge"`. Undefined if the conflict is for the client:
 *
 * | The change                                                  | Becomes                               |
 * | ----------------------------------------------------------- | ------------------------------------- |
 * | came with no `mergeFrom`, or its row is deleted             | nothing                               |
 * | depends on its row as it was read, or restores it           | nothing                               |
 * | is a follower, whose originals the client has not chosen    | nothing                               |
 * | adds a child to a parent that has moved                     | the same, on the stored parent        |
 * | is an update with no overlap                                | its values, with those that it merges |
 * | is any other                                                | nothing                               |
 */
export function mergedAsAsked(conflict: FoundConflict, effort: Effort): Change | undefined {
  const { change, kind, store, isSoftDeleted } = conflict;
  const original = change.mergeFrom;
  if (!original || kind !== "update-update" || isSoftDeleted) return undefined;
  if (change.ensureUnchanged || change.isRestore || change.isFollower) return undefined;
  const resolved = { kind, resolution: "Merge" } as const;
  if (change.op === "insert") return { ...onStoredParent(conflict), settled: { ...resolved, store: undefined } };
  // A schema may have dropped keys that the original has. The user has not removed those.
  const { values, issues } = valuesOver(change, original);
  const { merged, overlap } = mergeValues({ ...conflict, change: { ...change, values, original } }, effort);
  if (issues.length + overlap.length > 0) return undefined;
  const seen = { ...change.seen, ...merged };
  return { ...change, values: { ...change.values, ...merged }, seen, settled: { ...resolved, store } };
}

/**
 * The changeset with all of its conflicts merged, if that needs no further admission. The transaction then keeps its
 * locks, and nobody can overtake it. The application's rules may be async, so they are never run under those locks.
 */
export function mergedUnderLock(admitted: Admitted, conflicts: readonly FoundConflict[]): Admitted | undefined {
  if (admitted.twins.size > 0) return undefined;
  const effort = new Effort();
  let changes: Change[] | undefined;
  for (const conflict of conflicts) {
    const { change } = conflict;
    if (!change.mergeFrom || change.set.rules.onConflict || hasHooks(change.set)) return undefined;
    const merged = mergedAsAsked(conflict, effort);
    const isNew = (field: string): boolean => merged?.values[field] !== change.values[field];
    if (!merged || Object.keys(merged.values).some((field) => isNew(field) && !passesAsItIs(merged, field)))
      return undefined;
    changes ??= [...admitted.changes];
    changes[change.index] = merged;
  }
  return changes && { ...admitted, changes, bySet: groupBySet(changes) };
}

/** A value that does not is left to admission, which converts it or says what is wrong. */
function passesAsItIs({ set, values }: Change, name: string): boolean {
  const [field, value] = [set.entity.fields.get(name) as Field, values[name]];
  const parsed = field.options.schema ? parseWith(field.options.schema, value) : { value };
  const isUntouched = !isPromise(parsed) && "value" in parsed && sameValue(parsed.value, value);
  return isUntouched && !checkValue(field.stored, value) && !checkConvertible(field, value);
}
