import { sameValue } from "#protocol";
import type { Call } from "../../call/call.js";
import { linkedId, type SetModel, withAncestors } from "../../define/model.js";
import type { Plan } from "../../store/plan/plan.js";
import { type Found, MESSAGES, Violation, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type Change, groupBySet } from "../changeset/change.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { type Failed, refusalOf } from "../changeset/refusal.js";
import type { MovedParent } from "./parents.js";

export const versionBefore = ({ set, row }: MovedParent): unknown => row[set.roles.timestamp as string];

/**
 * A child's write is guarded by its parent's version. A trigger on the parent can skip the update that moves that.
 * `after` has each of the parents as it is now.
 */
export function checkParentsMoved(
  call: Call,
  writes: readonly PlannedWrite[],
  parents: readonly MovedParent[],
  after: readonly Found[],
): void {
  const unmoved = parents.filter((parent, at) => {
    const now = visible(after[at]);
    return now && sameValue(now[parent.set.roles.timestamp as string], versionBefore(parent));
  });
  const failed: Failed[] = [];
  for (const [parent, rows] of groupBySet(unmoved)) {
    const ids = new Set(rows.map(({ row }) => linkedId(parent, parent.key, row)));
    const isBelow = ({ set, store, values }: PlannedWrite): boolean =>
      set.parent?.set === parent && ids.has(linkedId(parent, parent.key, { ...store, ...values }, set.parent.from));
    for (const write of writes) {
      if (write.outcome !== "written" || !isBelow(write)) continue;
      call.runtime.warnOnce(
        `A write to ${write.set.name} did not move its parent's version. A trigger or a policy on ${parent.entity.name} skips an update of that column alone. Let such an update through.`,
      );
      // A child with a token of its own is still safe from a lost update.
      const hasOwnToken = write.set.roles.always.length > 1;
      if (!hasOwnToken && write.op !== "insert") failed.push([write, new Violation("other", MESSAGES.trigger)]);
    }
  }
  if (failed.length > 0) throw refusalOf(failed);
}

/** The same, for a plan. Its careful path may yet let the write through. */
export function* expectParentsMoved(plan: Plan, parents: readonly MovedParent[]): Task<void> {
  for (const [set, group] of groupBySet(parents))
    yield* plan.expectMoved(
      set,
      group.map(({ row }) => row),
      () => refusalOf([], MESSAGES.trigger),
    );
}

/** The sets all of whose moved parents had their versions compared, by way of a child. No child names its grandparent's. */
export function parentsKnownToClient(changes: readonly Change[]): Set<SetModel> {
  if (changes.some(({ asSent, settled }) => !asSent || settled)) return new Set();
  const direct = new Set(changes.flatMap(({ set }) => set.parent?.set ?? []));
  const further = [...direct].flatMap((set) => withAncestors(set).slice(1));
  return new Set([...direct].filter((set) => !further.includes(set)));
}
