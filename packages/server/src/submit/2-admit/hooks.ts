import { type ServiceModel, type SetModel, withAncestors, withDescendants } from "../../define/model.js";
import { runsOwnCode } from "../../define/schema-checks.js";
import type { Change } from "../changeset/change.js";

/**
 * Whether admitting these changes would show them to the application's code. That may count, charge or call another
 * service, so it must not see a retry. `scope`, and `authorize` for a read, are asked for a retry in any case.
 */
export function admissionRunsHooks(model: ServiceModel, changes: readonly Change[]): boolean {
  if (model.interceptors.some(({ uploadRequest }) => uploadRequest)) return true;
  const sets = new Set<SetModel>();
  for (const { set, actions } of changes) {
    if (actions.length > 0) return true;
    sets.add(set);
  }
  return [...sets].some(hasHooks);
}

/** Whether the application's code runs for this change in the transaction. */
export function runsHandlers({ set, op, actions }: Change): boolean {
  if (actions.length > 0) return true;
  // A delete takes the children with it.
  if (op === "delete") return withDescendants(set).some(({ rules }) => rules.onDelete);
  return op !== "check" && !!(op === "insert" ? set.rules.onInsert : set.rules.onUpdate);
}

export function hasHooks(set: SetModel): boolean {
  if (isAuthorized(set) || set.rules.validate || set.interceptors.some(({ uploadRequest }) => uploadRequest))
    return true;
  for (const { options } of set.entity.fields.values()) if (options.schema && runsOwnCode(options.schema)) return true;
  return false;
}

/** A write to a composition's child is authorized as an update of each row above it. */
const isAuthorized = (set: SetModel): boolean => withAncestors(set).some(({ rules }) => rules.authorize);
