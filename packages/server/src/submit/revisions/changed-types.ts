import { type ChangeShape, fieldType, fitsType, type Issue, own, withIssues } from "#protocol";
import { readArray } from "../../call/input.js";
import type { SetModel } from "../../define/model.js";
import { type Change, isReference, issueOn } from "../changeset/change.js";

/** By field, what to say of a value that was entered as another type than its column now has. */
export type ChangedTypes = readonly (readonly [field: string, message: string])[];

/** `given` is a shape's `types`, which a released client does not send. */
export function changedTypes(set: SetModel, fields: ChangeShape["values"], given: unknown): ChangedTypes {
  const types = readArray('"types"', given ?? []);
  return fields.flatMap((field, at) => {
    const [was, description] = [types[at], own(set.description.fields, field)];
    const is = description && fieldType(description);
    if (typeof was !== "string" || !is || fitsType(was, is)) return [];
    return [[field, `Its type has changed from ${was.slice(0, 40)} to ${is} since this value was entered.`] as const];
  });
}

/** Null and the key of a new row mean the same in every type. */
export function refuseChangedTypes(changes: readonly Change[], typesOf: (change: Change) => ChangedTypes): void {
  const issues: Issue[] = [];
  for (const change of changes) {
    for (const [field, message] of typesOf(change)) {
      const value = change.values[field];
      if (value !== undefined && value !== null && !isReference(value)) issues.push(issueOn(change, field, message));
    }
  }
  if (issues.length > 0) throw withIssues("PRECONDITION_FAILED", issues, "OUTDATED");
}
