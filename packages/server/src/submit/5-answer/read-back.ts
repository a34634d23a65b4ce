import { pick, type Row } from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { Budget } from "../../store/budget.js";
import type { Found } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Admitted } from "../2-admit/admit.js";
import type { NeededFields } from "../3-compare/needed-fields.js";
import type { Work } from "../4-write/handlers.js";
import { findAll, type Located } from "../changeset/look-up.js";
import type { PlannedWrites } from "../changeset/planned-write.js";
import type { MovedParent } from "../compositions/seams.js";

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

/** A write cannot say what AFTER triggers and later writes do to its row. So only rows that have neither are not read. */
export function* readBack(
  { session, keyOf }: Work,
  { changes, scopes }: Admitted,
  { byChange }: PlannedWrites,
  parents: readonly MovedParent[],
  needed: ReadonlyMap<SetModel, NeededFields>,
  budget: Budget,
): Task<ReadBack> {
  const places = changes.map(({ set, op, index }): Located | undefined => {
    const write = byChange[index];
    const isGone = op === "delete" && write?.outcome !== "spared";
    return isGone || write?.after ? undefined : { set, key: keyOf(index) };
  });
  for (const parent of parents) places.push({ set: parent.set, key: keyOfParent(parent) });
  const parentSets = new Set(parents.map(({ set }) => set));
  const fieldsOf = (set: SetModel): readonly string[] | undefined =>
    parentSets.has(set) ? undefined : needed.get(set)?.afterWrite;

  const after = yield* findAll(session, places, scopes, budget, fieldsOf);
  const parentsAfter = after.splice(changes.length);
  for (const write of byChange) if (write?.after) after[write.change.index] = write.after;
  return { after, parentsAfter, places };
}
