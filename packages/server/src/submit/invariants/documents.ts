import { badRequest, ensure, pastLimit, type Row, type RowId } from "#protocol";
import type { Limits } from "../../call/options.js";
import type { SetModel } from "../../define/model.js";
import { readLinked } from "../../load/include.js";
import { Budget } from "../../store/budget.js";
import { type BudgetedRead, readSideBySide } from "../../store/side-by-side.js";
import { type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { groupBySet } from "../changeset/change.js";
import { type Located, readChildren } from "../changeset/look-up.js";
import { placeId } from "../changeset/place-id.js";
import { childLinksOf } from "../compositions/seams.js";
import { livingRowsOf } from "../soft-delete/seams.js";

/** The rows of some documents, by set and by id. */
export class Documents {
  readonly #bySet = new Map<SetModel, Map<RowId, Row>>();

  get sets(): SetModel[] {
    return [...this.#bySet.keys()];
  }

  get size(): number {
    return [...this.#bySet.values()].reduce((count, rows) => count + rows.size, 0);
  }

  rowsOf(set: SetModel): Map<RowId, Row> {
    return ensure(this.#bySet, set, () => new Map());
  }

  get({ set, key }: Located): Row | undefined {
    return this.rowsOf(set).get(placeId(set, key));
  }

  /** They go last, so that a parent's children stay in the order in which they were read. */
  add(set: SetModel, rows: readonly Row[]): void {
    const known = this.rowsOf(set);
    for (const row of rows) {
      const id = placeId(set, row);
      known.delete(id);
      known.set(id, row);
    }
  }
}

export interface Reading {
  readonly limits: Limits;
  /** With only batches: the commit must find the top rows at the versions that are read now. */
  readonly guardsVersions?: boolean;
  /** Soft-deleted children are read too, since the save may bring some back. */
  readonly withDeleted?: boolean;
}

/**
 * Reads these rows and all below them, whatever the caller's scope. It takes one statement for each set and each
 * composition, and one round trip for each level of children.
 */
export function* readDocuments(session: Session, tops: readonly Located[], reading: Reading): Task<Documents> {
  const { maxReplyBytes, maxIncludedRows } = reading.limits;
  const documents = new Documents();
  const budget = Budget.whole(maxReplyBytes);
  let level = [...groupBySet(tops)].map(([set, group]) => ({ set, rows: group.map(({ key }) => key) }));
  let reads = level.map(
    ({ set, rows: keys }): BudgetedRead =>
      function* (budget) {
        const rows = yield* readTops(session, set, keys, reading, budget);
        checkSpelling(set, keys, rows);
        documents.add(set, rows);
      },
  );
  while (level.length > 0) {
    const below: typeof level = [];
    for (const { set: parent, rows: parents } of level) {
      for (const { set, from } of childLinksOf(parent)) {
        const scope = reading.withDeleted ? undefined : livingRowsOf(set);
        reads.push(function* (budget) {
          const rows = yield* readChildren(session, set, parents, { scope, take: maxIncludedRows + 1, budget });
          checkSpelling(parent, parents, rows, from);
          documents.add(set, rows);
          if (rows.length > 0) below.push({ set, rows });
        });
      }
    }
    if (reads.length > 0) yield* readSideBySide(session, budget, reads);
    if (documents.size > maxIncludedRows)
      throw pastLimit("The number of rows that this save's invariants judge", "maxIncludedRows", maxIncludedRows);
    [level, reads] = [below, []];
  }
  return documents;
}

/**
 * The database has matched these rows with those keys. If that was by a rule that is unknown here, such as a collation,
 * they would be missing from their documents, and the save would pass unjudged.
 */
export function checkSpelling(
  set: SetModel,
  keys: readonly Row[],
  rows: readonly Row[],
  by: readonly string[] = set.key,
): void {
  const ids = new Set(keys.map((key) => placeId(set, key)));
  if (rows.every((row) => ids.has(placeId(set, row, by)))) return;
  throw badRequest(
    `A key of ${set.name} is spelled in two ways, so an invariant cannot tell which rows belong together. Spell it as it is stored, or mark its fields "ignoresCase".`,
  );
}

function* readTops(session: Session, set: SetModel, keys: Row[], reading: Reading, budget: Budget): Task<Row[]> {
  if (!reading.guardsVersions) return yield* readLinked(session, keys, { set, from: set.key, to: set.key }, { budget });
  const found = yield* session.find(set, keys, { budget, lock: "update" });
  return found.map(visible).filter((row) => row !== undefined);
}
