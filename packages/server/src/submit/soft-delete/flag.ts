import { pick } from "#protocol";
import { type SetModel, withDescendants } from "../../define/model.js";
import { type Flag, isFlagged } from "../../define/soft-delete.js";
import type { Session, Write } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import {
  childrenOf,
  type DatedRow,
  datedChildSets,
  datedFlagOf,
  type Following,
  hasItsTime,
  updateChildren,
} from "./dated-children.js";
import { flagged } from "./flag-forms.js";

// What a soft delete writes: the row's flag, as a mark or as `deletionTime`. If that is a time, then the same time in each
// row below it that has a dated flag and is not deleted yet.

/** The present, as every flag of the set and its children can hold it. */
export function deletionTime(set: SetModel): Date {
  const tick = tickOf(set);
  return new Date(Math.floor(Date.now() / tick) * tick);
}

/** In milliseconds, the coarsest precision among those flags. */
function tickOf(set: SetModel): number {
  return Math.max(
    ...withDescendants(set).map(({ flagForm }) => (flagForm && flagForm.is !== "mark" ? flagForm.tick : 1)),
  );
}

export function* flagChildren(
  session: Session,
  set: SetModel,
  parents: readonly DatedRow[],
  following: Following,
): Task<void> {
  if (parents.length === 0) return;
  for (const child of datedChildSets(set)) {
    const flag = datedFlagOf(child);
    const rows = yield* childrenOf(session, child, parents, following);
    const going = flag ? rows.filter(({ row }) => !isFlagged(flag, row)) : rows;
    if (flag) {
      const dated = [...going, ...backdated(child, flag, rows)];
      const writes = dated.map(
        ({ row, time }): Write => ({ key: pick(child.key, row), values: flagged(child, time), isSoftDelete: true }),
      );
      yield* updateChildren(session, child, writes);
    }
    yield* flagChildren(session, child, going, following);
  }
}

/** A child that was deleted earlier within the same tick moves a tick back, or a restore of its parent would bring it too. */
function backdated(child: SetModel, flag: Flag, rows: readonly DatedRow[]): DatedRow[] {
  const tick = tickOf(child);
  return rows
    .filter((each) => hasItsTime(flag, each))
    .map(({ row, time }) => ({ row, time: new Date(time.getTime() - tick) }));
}

/** For an insert or an update whose row is hidden afterwards. The flag is part of the scope, so it may be the cause. */
export function outOfScopeMessage({ entity }: SetModel): string {
  const orFlag = entity.softDelete ? ", or set the flag that only a delete may set" : "";
  return `This change would put the row outside your scope${orFlag}.`;
}
