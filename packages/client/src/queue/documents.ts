import { type Encoded, encodeValue, rowId, type SubmitRequest } from "#protocol";
import { topOf } from "../compositions/top.js";
import { nameOf } from "../model/rows.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { State } from "../state/state.js";
import type { Outgoing } from "./outgoing.js";

/** A request's `documents`. Undefined if no change is in a composition or to a set with a soft delete. */
export function documentsNamedBy({ sets, bases }: State, changes: readonly Outgoing[]): SubmitRequest["documents"] {
  const named = new Map<string, [string, Encoded]>();
  let isWanted = false;
  for (const { change } of changes) {
    const set = sets.get(change.set);
    isWanted ||= !!set && (!!set.parent || set.children.length > 0 || !!set.description.softDelete);
    if (!set?.parent) continue;
    const top = topOf(bases, set, change);
    const name = nameOf(top.set.name, rowId(top.set.key, top.key));
    if (!named.has(name) && !Object.values(top.key).some(isTemporary))
      named.set(name, [top.set.name, encodeValue(top.key)]);
  }
  return isWanted ? [...named.values()] : undefined;
}
