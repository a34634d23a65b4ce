import { rowId } from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { Plan, RowsToAnswer } from "../../store/plan/plan.js";
import { visible } from "../../store/store.js";
import type { Reaches } from "../../store/watch.js";
import type { Work } from "../4-write/handlers.js";
import { type Change, groupBySet, writesNothing } from "../changeset/change.js";
import type { Located } from "../changeset/look-up.js";
import { type MovedParent, parentsKnownToClient } from "../compositions/seams.js";
import { leanFields, movedParentFields } from "./kept-fields.js";
import { mayBeLean } from "./lean.js";
import { keyOfParent, partsToReadBack } from "./read-back.js";
import type { Saving } from "./saving.js";

/** Rows of the answer that have one layout in the receipt. */
export interface Group extends Omit<RowsToAnswer, "layout"> {
  readonly form: "whole" | "part" | "gone";
}

/** An answer, as far as it can be told before the writes are sent. */
export interface Outline {
  readonly groups: readonly Group[];
  /** The rows that are gone, by their position in the answer. */
  readonly gone: ReadonlyMap<number, Located>;
  /** The database can put together a receipt that says all that the careful path's would. */
  readonly isComplete: boolean;
}

type Place = RowsToAnswer["rows"][number];

export function outlineAnswer(
  plan: Plan,
  work: Work,
  saving: Saving,
  parents: readonly MovedParent[],
  reaches: Reaches,
): Outline {
  const { admitted, locked, writes } = saving;
  const { changes, bySet, scopes, mayRead } = admitted;
  const groups: Group[] = [];
  const gone = new Map<number, Located>();
  const partsOf = partsToReadBack(saving, parents);
  let isComplete = true;

  // Where a plan guards that deferred statements have written no row of a set, they do not count.
  const { hasBegun, watch } = work.watching;
  const hasActions = changes.some(({ actions }) => actions.length > 0);
  const hasOtherWrites = hasActions || admitted.twins.size > 0 || (hasBegun && (!!plan.onlyBatches || !watch));
  const isQuiet = (set: SetModel): boolean => {
    const { hasTriggers, altersOtherColumns } = reaches.get(set) ?? {};
    return !hasTriggers && !altersOtherColumns && !hasOtherWrites;
  };
  const add = (set: SetModel, rows: readonly Place[], wanted: readonly string[] | "whole" | "gone"): void => {
    if (rows.length === 0) return;
    const isGone = wanted === "gone" || !mayRead.has(set);
    const shown = admitted.call.projection.fieldsOf(set);
    const fields = isGone ? set.key : wanted === "whole" ? shown : wanted.filter((field) => shown.includes(field));
    const read = partsOf(set);
    // A custom type's `fromDriver` may throw, and that must not happen after the commit.
    const isRisky = (name: string): boolean => set.entity.fields.get(name)?.stored.kind === "custom";
    isComplete &&= fields.every((field) => plan.canKeep(set, field));
    isComplete &&= !(read ?? [...set.entity.fields.keys()]).some(isRisky);
    const kept = fields.filter((field) => set.key.includes(field) || plan.canKeep(set, field));
    const form = isGone ? "gone" : wanted === "whole" && kept.length === fields.length ? "whole" : "part";
    groups.push({ set, scope: scopes.get(set), rows, read, kept, form });
  };

  const placeOf = ({ index }: Change): Place => ({ at: index, key: work.keyOf(index) });
  for (const [set, group] of bySet) {
    const [lean, whole, unwritten]: [Change[], Change[], Change[]] = [[], [], []];
    for (const change of group) {
      const { op, index } = change;
      if (op === "delete" || (op === "check" && !visible(locked.before[index]))) gone.set(index, change);
      else (writesNothing(change) ? unwritten : mayBeLean(change) ? lean : whole).push(change);
    }
    const writeOf = ({ index }: Change) => writes.byChange[index];
    add(set, lean.map(placeOf), isQuiet(set) ? leanFields(set, lean, writeOf) : set.roles.names);
    add(set, whole.map(placeOf), "whole");
    // Its receipt has a digest of such a row, which is taken here from the row as it was.
    add(set, unwritten.map(placeOf), "gone");
    isComplete &&= unwritten.length === 0;
  }

  const known = parentsKnownToClient(changes);
  const placed = parents.map((parent, n) => ({ set: parent.set, at: changes.length + n, key: keyOfParent(parent) }));
  for (const [set, group] of groupBySet(placed)) {
    const own = writes.all.filter((write) => write.set === set);
    const inserted = new Set(own.flatMap(({ op, change }) => (op === "insert" ? [rowId(set.key, change.key)] : [])));
    const isGone = ({ key }: Place): boolean =>
      !!writes.freed.get(set)?.has(rowId(set.key, key)) && !inserted.has(rowId(set.key, key));
    for (const place of group.filter(isGone)) gone.set(place.at, place);
    const isLean = known.has(set) && isQuiet(set) && inserted.size === 0;
    add(
      set,
      group.filter((place) => !isGone(place)),
      isLean ? movedParentFields(set, own) : "whole",
    );
  }
  return { groups, gone, isComplete };
}
