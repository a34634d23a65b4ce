import { sameValue } from "#protocol";
import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { isComparableInSql } from "../../store/plan/comparable.js";
import type { Reaches } from "../../store/watch.js";
import type { Arrived } from "../2-admit/admit.js";
import { runsHandlers } from "../2-admit/hooks.js";
import { tokensOf } from "../2-admit/tokens.js";
import { type Change, hasValues } from "../changeset/change.js";
import { isChild, isInComposition } from "../compositions/seams.js";
import { hidesDeletedRows, isBin } from "../soft-delete/seams.js";
import { isPlainUpdate, updatesNeedWholeRows } from "./row-parts.js";

/**
 * Whether a plan can write every stored row that these changes name without reading it. Each is then taken to be its key
 * with its originals, and SQL compares those. So nothing else of a row may matter: not to a rule, nor to the order of
 * the writes, nor to the answer.
 */
export function mayGoUnread({ bySet, alongside }: Arrived, reaches: Reaches): boolean {
  const deleting = new Set([...bySet.keys()].filter((set) => bySet.get(set)?.some(({ op }) => op === "delete")));
  for (const [set, group] of bySet) {
    // A handler must not run for a changeset that conflicts.
    if (alongside || group.some(runsHandlers)) return false;
    const stored = group.filter(({ op }) => op !== "insert");
    if (stored.length === 0) continue;
    const reach = reaches.get(set);
    if (isChild(set) || reach?.hasTriggers || reach?.altersOtherColumns) return false;
    if (set.references.some((link) => deleting.has(link.set)) || !areComparable(set, stored)) return false;
    const updates = stored.filter(({ op }) => op !== "delete");
    if (updates.length > 0 && (updatesNeedWholeRows(set, updates, reaches) || !areSelfContained(set, updates)))
      return false;
    if (deleting.has(set) && !deletesNeedNoRow(set)) return false;
  }
  return true;
}

const deletesNeedNoRow = (set: SetModel): boolean =>
  !set.rules.afterCommit && !isInComposition(set) && !hidesDeletedRows(set) && !isBin(set);

function areSelfContained({ entity, roles, references }: SetModel, updates: readonly Change[]): boolean {
  // The answer says which of these tokens the save has changed by itself.
  if (roles.whenChanged.some((field) => entity.fields.get(field)?.column.onUpdateFn)) return false;
  const compoundKeys = references.filter(({ from }) => from.length > 1);
  const setsPartOfKey = ({ values }: Change): boolean =>
    compoundKeys.some(({ from }) => from.some((field) => field in values) && !from.every((field) => field in values));
  return updates.every((each) => isPlainUpdate(each) && hasValues(each) && !each.conversions && !setsPartOfKey(each));
}

/** One guard serves all of a set's rows, so they must name the same tokens. */
function areComparable(set: SetModel, stored: readonly Change[]): boolean {
  // Under a collation that ignores case, two keys can name one row. Its version then fails the second write.
  const hasNumberKey = set.key.every((field) => set.description.fields[field]?.kind === "number");
  if (stored.length > 1 && !hasNumberKey && !set.roles.timestamp) return false;
  const tokens = tokensOf(stored[0] as Change);
  const fields = tokens.map((name) => set.entity.fields.get(name) as Field);
  return stored.every(
    (change) =>
      !change.ifMatch &&
      sameValue(tokensOf(change), tokens) &&
      fields.every((field) => isComparableInSql(field, change.original[field.name])),
  );
}
