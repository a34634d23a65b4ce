import type { Call } from "../../call/call.js";
import { Scopes } from "../../call/scopes.js";
import { type ServiceModel, type SetModel, withDescendants } from "../../define/model.js";
import type { Reaches } from "../../store/watch.js";
import { type Change, groupBySet } from "../changeset/change.js";
/** Whether a changeset could write rows that it does not name. One that cannot is not watched, and pays nothing. */
export function mayHaveSideEffects(model: ServiceModel, reaches: Reaches, changes: readonly Change[]): boolean {
  const sets = [...model.sets.values()];
  const hasTriggers = (set: SetModel): boolean => !!reaches.get(set)?.hasTriggers;
  const showsElsewhere = (set: SetModel): boolean =>
    sets.some(
      (other) => other !== set && other.entity.name === set.entity.name && other.entity.schema === set.entity.schema,
    );
  // A write to a child updates each row above it.
  const anyWriteReaches = (set: SetModel): boolean =>
    hasTriggers(set) || showsElsewhere(set) || (!!set.parent && anyWriteReaches(set.parent.set));
  // A delete takes the children with it.
  const deleteReaches = (set: SetModel): boolean =>
    withDescendants(set).some(
      (each) => each.rules.onDelete || reaches.get(each)?.actsOnDelete || hasTriggers(each) || showsElsewhere(each),
    );

  for (const [set, group] of groupBySet(changes)) {
    const [anyWrite, anyDelete, cascading] = [
      anyWriteReaches(set),
      deleteReaches(set),
      reaches.get(set)?.actsOnUpdateOf ?? [],
    ];
    const reachesOthers = ({ op, actions, values }: Change): boolean => {
      if (op === "check") return false;
      if (anyWrite || actions.length > 0) return true;
      if (op === "update") return !!set.rules.onUpdate || cascading.some((field) => field in values);
      // An insert that names a deleted row's key brings back the children that went with that.
      const mayRestore =
        !!set.entity.softDelete && set.children.length > 0 && set.key.every((field) => field in values);
      return op === "insert" ? !!set.rules.onInsert || mayRestore : anyDelete;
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
