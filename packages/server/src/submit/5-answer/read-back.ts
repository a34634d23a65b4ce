import { pick, type Row } from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { Budget } from "../../store/budget.js";
import type { Found } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Work } from "../4-write/handlers.js";
import { findAll, type Located } from "../changeset/look-up.js";
import type { MovedParent } from "../compositions/seams.js";
import type { Saving } from "./saving.js";

/** The rows as the changeset has left them. */
export interface ReadBack {
  /** By the change's index. */
  readonly after: readonly Found[];
  /** In the order of the moved parents. */
  readonly parentsAfter: readonly Found[];
  /** The rows that were read. */
  readonly places: readonly (Located | undefined)[];
}

export const keyOfParent = ({ set, row }: MovedParent): Row => pick(set.key, row);

/** The fields of each set's rows to read back. Undefined stands for all. */
export function partsToReadBack(
  { parts }: Saving,
  parents: readonly MovedParent[],
): (set: SetModel) => readonly string[] | undefined {
  const parentSets = new Set(parents.map(({ set }) => set));
  return (set) => (parentSets.has(set) ? undefined : parts.get(set)?.afterWrite);
}

/** A write cannot say what AFTER triggers and later writes do to its row. */
export function* readBack(
  { session, keyOf }: Work,
  saving: Saving,
  parents: readonly MovedParent[],
  budget: Budget,
): Task<ReadBack> {
  const { changes, scopes } = saving.admitted;
  const places = changes.map(({ set, op, index }): Located | undefined => {
    const isGone = op === "delete" && saving.writes.byChange[index]?.outcome !== "spared";
    return isGone ? undefined : { set, key: keyOf(index) };
  });
  for (const parent of parents) places.push({ set: parent.set, key: keyOfParent(parent) });
  const after = yield* findAll(session, places, scopes, budget, partsToReadBack(saving, parents));
  const parentsAfter = after.splice(changes.length);
  return { after, parentsAfter, places };
}
