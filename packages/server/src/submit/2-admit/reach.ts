import type { Call } from "../../call/call.js";
import { Scopes } from "../../call/scopes.js";
import { type ServiceModel, type SetModel, withAncestors, withDescendants } from "../../define/model.js";
import type { Reaches } from "../../store/watch.js";
import type { Change, ChangesBySet } from "../changeset/change.js";
import { mayRestoreChildren } from "../soft-delete/seams.js";

/** Whether a changeset's own writes could reach rows that it does not name. What its handlers do shows only as they run. */
export function writesReachOthers(model: ServiceModel, reaches: Reaches, bySet: ChangesBySet): boolean {
  const sets = [...model.sets.values()];
  const hasTriggers = (set: SetModel): boolean => !!reaches.get(set)?.hasTriggers;
  const showsElsewhere = (set: SetModel): boolean =>
    sets.some(
      (other) => other !== set && other.entity.name === set.entity.name && other.entity.schema === set.entity.schema,
    );
  // A write to a child updates each row above it.
  const anyWriteReaches = (set: SetModel): boolean =>
    withAncestors(set).some((each) => hasTriggers(each) || showsElsewhere(each));
  // A delete takes the children with it.
  const deleteReaches = (set: SetModel): boolean =>
    withDescendants(set).some((each) => reaches.get(each)?.actsOnDelete || hasTriggers(each) || showsElsewhere(each));

  for (const [set, group] of bySet) {
    const anyWrite = anyWriteReaches(set);
    const anyDelete = deleteReaches(set);
    const cascading = reaches.get(set)?.actsOnUpdateOf ?? [];
    const reachesOthers = (change: Change): boolean => {
      const { op, actions, values } = change;
      if (op === "check") return false;
      if (anyWrite || change.isRestore) return true;
      const maySetAnyField = actions.length > 0 || (op === "update" && !!set.rules.onUpdate);
      if (cascading.some((field) => maySetAnyField || (op === "update" && field in values))) return true;
      return op === "insert" ? mayRestoreChildren(change) : op === "delete" && anyDelete;
    };
    if (group.some(reachesOthers)) return true;
  }
  return false;
}

/** The scope of each set that the caller may read. A rule that throws closes its set, and must not fail a save of another. */
export async function readableScopes(call: Call): Promise<Scopes> {
  const scopes = new Scopes();
  for (const set of call.runtime.model.sets.values()) {
    try {
      if (await call.mayRead(set)) scopes.add(set, await call.wholeScopeOf(set));
    } catch {
      // A load of that set will report it.
    }
  }
  return scopes;
}
