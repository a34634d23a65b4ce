import { follow, type Row, type RowId } from "#protocol";
import type { SetLink, SetModel } from "../../define/model.js";
import { isSql } from "../../drizzle/fragments.js";
import { readLinked } from "../../load/include.js";
import type { Budget } from "../../store/budget.js";
import { isNewKey } from "../../store/plan/plan.js";
import type { Session } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { groupBySet, hasReference } from "../changeset/change.js";
import type { Located, StoredRow } from "../changeset/look-up.js";
import { placeId } from "../changeset/place-id.js";

/** A row, and then each row that it is part of, up to its document's root. */
export type WayUp = readonly Located[];

/** One of a set's compositions. The link leads from the child's fields to the parent's key. */
export interface ChildLink extends SetLink {
  /** The association's name. */
  readonly name: string;
}

export function childLinksOf(set: SetModel): ChildLink[] {
  return Object.entries(set.associations).flatMap(([name, { many, by, composition }]) => {
    const child = composition && set.children.find((each) => each.name === many);
    return child ? [{ name, set: child, from: by, to: set.key }] : [];
  });
}

/** The row under this key is not stored yet. */
export const isKeyToCome = (key: Row): boolean => hasReference(key) || Object.values(key).some(isNewKey);

interface Climber extends Located {
  readonly way: Located[];
}

/**
 * The way up from each of the places, in order. `atHand` has rows that name their parents. Any other row on the way is
 * read, by one statement for each set. That needs no lock and no scope, since a child never changes parents.
 */
export function* findWaysUp(
  session: Session,
  places: readonly Located[],
  atHand: readonly StoredRow[],
  budget: Budget,
): Task<WayUp[]> {
  const known = groupBySet(atHand);
  const starts = places.map(({ set, key }): Climber => ({ set, key, way: [{ set, key }] }));
  for (let climbers = starts; climbers.length > 0; ) {
    const next: Climber[] = [];
    for (const [set, group] of groupBySet(climbers)) {
      const link = set.parent;
      if (!link) continue;
      const rows = (known.get(set) ?? []).map(({ row }) => row);
      const parentKeys = yield* parentKeysOf(session, set, link, group, rows, budget);
      for (const { key: own, way } of group) {
        const key = parentKeys.get(placeId(set, own));
        if (!key) continue;
        way.push({ set: link.set, key });
        next.push({ set: link.set, key, way });
      }
    }
    climbers = next;
  }
  return starts.map(({ way }) => way);
}

/** By each child's id. */
function* parentKeysOf(
  session: Session,
  set: SetModel,
  { from, to }: SetLink,
  children: readonly Located[],
  atHand: readonly Row[],
  budget: Budget,
): Task<Map<RowId, Row>> {
  const parentKeys = new Map<RowId, Row>();
  const note = (child: Row): void => {
    const key = follow(child, from, to);
    const isComputed = key && Object.values(key).some((value) => isSql(value) && !isNewKey(value));
    if (key && !isComputed) parentKeys.set(placeId(set, child), key);
  };
  atHand.forEach(note);
  const unplaced = children.map(({ key }) => key).filter((key) => !parentKeys.has(placeId(set, key)));
  const stored = unplaced.filter((key) => !isKeyToCome(key));
  const options = { budget, only: [...new Set([...set.key, ...from])], isBeforeWrites: true };
  (yield* readLinked(session, stored, { set, from: set.key, to: set.key }, options)).forEach(note);
  return parentKeys;
}
