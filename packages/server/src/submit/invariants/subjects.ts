import { ensure, pick, type Row, type RowId, sameValue, withIssues } from "#protocol";
import { type SetModel, withAncestors } from "../../define/model.js";
import type { Budget } from "../../store/budget.js";
import type { Session } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type Change, issueOn } from "../changeset/change.js";
import type { Located, StoredRow } from "../changeset/look-up.js";
import { memoize } from "../changeset/memoize.js";
import { placeId } from "../changeset/place-id.js";
import { findWaysUp } from "../compositions/seams.js";
import { setsWithRowsOf } from "../soft-delete/seams.js";

/** A row that a changeset writes. `row` has its key, and may name its parent. */
export interface WrittenRow extends StoredRow {
  readonly change: Change;
  readonly op: Change["op"];
}

/** A row whose invariant is to run. */
export interface Subject extends Located {
  /** The changes that write it, or a row below it. */
  readonly changes: Change[];
  /** The one that writes the row itself. */
  own: Change | undefined;
  /** The changeset adds it, and so all that is below it. */
  isInserted: boolean;
}

const isJudged = (set: SetModel): boolean => withAncestors(set).some(({ rules }) => rules.invariant);

/** A write through a recycle bin is also one of the set that the bin serves. */
const judgedSetsOf = memoize((set: SetModel): SetModel[] => setsWithRowsOf(set).filter(isJudged));

/** Whether a write of one of this set's rows runs an invariant. */
export const isUnderInvariant = (set: SetModel): boolean => judgedSetsOf(set).length > 0;

/** A bin knows no parents, so an update there could take a row out of a document that nobody has locked or judged. */
export function refuseMove(change: Change, values: Row, store: Row): void {
  const isMoved = (field: string): boolean => field in values && !sameValue(values[field], store[field]);
  const field = judgedSetsOf(change.set)
    .flatMap(({ parent }) => parent?.from ?? [])
    .find(isMoved);
  if (field) throw withIssues("FORBIDDEN", [issueOn(change, field, "A row cannot move to another document.")]);
}

/** Each row with an invariant that is written, or is above one that is, unless the changeset removes it. */
export function* findSubjects(
  session: Session,
  written: readonly WrittenRow[],
  parents: readonly StoredRow[],
  budget: Budget,
): Task<Subject[]> {
  const rows = written.flatMap((each) => judgedSetsOf(each.set).map((set): WrittenRow => ({ ...each, set })));
  const places = rows.map(({ set, row }) => ({ set, key: pick(set.key, row) }));
  const ways = yield* findWaysUp(session, places, [...parents, ...rows], budget);
  const [isDeleted, isInserted] = [among(rows, "delete"), among(rows, "insert")];
  const isRemoved = (place: Located): boolean => isDeleted(place) && !isInserted(place);

  const subjects = new Map<SetModel, Map<RowId, Subject>>();
  for (const [at, way] of ways.entries()) {
    const { change, op } = rows[at] as WrittenRow;
    // What is below a removed row goes with it.
    for (const place of way.slice(way.findLastIndex(isRemoved) + 1)) {
      const { set, key } = place;
      if (!set.rules.invariant) continue;
      const ofSet = ensure(subjects, set, () => new Map<RowId, Subject>());
      const subject = ensure(ofSet, placeId(set, key), () => newSubject(set, key, isInserted(place)));
      subject.changes.push(change);
      if (place === way[0] && op !== "delete") subject.own = change;
    }
  }
  return [...subjects.values()].flatMap((ofSet) => [...ofSet.values()]);
}

function newSubject(set: SetModel, key: Row, isInserted: boolean): Subject {
  return { set, key, changes: [], own: undefined, isInserted };
}

function among(rows: readonly WrittenRow[], wanted: Change["op"]): (place: Located) => boolean {
  const ids = new Map<SetModel, Set<RowId>>();
  for (const { set, row, op } of rows) if (op === wanted) ensure(ids, set, () => new Set()).add(placeId(set, row));
  return ({ set, key }) => !!ids.get(set)?.has(placeId(set, key));
}
