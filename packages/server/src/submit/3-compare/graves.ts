import { ensure, type Row, type RowId, rowId, sameFields } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { isFlagged } from "../../define/soft-delete.js";
import { type FindOptions, type Found, HIDDEN, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Change } from "../changeset/change.js";

const deletesSoftly = (set: SetModel): boolean =>
  !!set.entity.softDelete || (!!set.parent && deletesSoftly(set.parent.set));

/**
 * What a changeset has to do with soft-deleted rows, and with the children that those hide.
 *
 * | The change | Its stored row                                              | It is                   |
 * | ---------- | ----------------------------------------------------------- | ----------------------- |
 * | inserts    | is flagged, or is to be flagged by this changeset           | `buried`                |
 * | inserts    | is a child of a row that comes back, and is not deleted     | `buried`                |
 * | deletes    | is a hidden child of a row that comes back                  | `dugUp`                 |
 * | deletes    | is a hidden child of a row that the changeset tries to edit | `awaitsParent`          |
 */
export class Graves {
  /** Inserts that are stored as an update of the row that they bring back. */
  readonly buried: Map<Change, Row> = new Map();
  /** They have no token to compare, since their parent's version has been overruled. */
  readonly dugUp: Set<Change> = new Set();
  /** Their parent is in conflict, and they must outlast its resolution, which may bring their rows back. */
  readonly awaitsParent: Set<Change> = new Set();
  readonly #revived = new Map<SetModel, Set<RowId>>();
  readonly #editedInVain = new Map<SetModel, Set<RowId>>();

  /**
   * Takes one set's changes, after those of its parent, and corrects what was `found` for each. The scope in `options`
   * is the caller's, without the test for the flag.
   */
  *examine(
    session: Session,
    set: SetModel,
    changes: readonly (Change | undefined)[],
    found: Found[],
    options: FindOptions,
  ): Task<void> {
    if (!deletesSoftly(set)) return;
    const flag = set.entity.softDelete;
    const hidden = changes.filter((change, at): change is Change => !!change && found[at] === HIDDEN);
    const keys = hidden.map(({ key }) => key);
    const rows = hidden.length > 0 ? yield* session.find(set, keys, options) : [];
    const hiddenRows = new Map(hidden.map((change, at) => [change, visible(rows[at])]));
    const deleted = new Set(changes.flatMap((change) => (change?.op === "delete" ? [rowId(set.key, change.key)] : [])));
    const hasParentIn = (ids: Map<SetModel, Set<RowId>>, row: Row): boolean =>
      !!set.parent && !!ids.get(set.parent.set)?.has(rowId(set.parent.from, row));

    for (const [at, change] of changes.entries()) {
      const row = change && (visible(found[at]) ?? hiddenRows.get(change));
      if (!change || !row) continue;
      const [id, isHidden] = [rowId(set.key, row), found[at] === HIDDEN];
      if (change.op === "insert") {
        const comesBack = deleted.has(id) ? !!flag : (flag && isFlagged(flag, row)) || hasParentIn(this.#revived, row);
        // A child cannot change parents, not even by coming back.
        const isInPlace = sameFields(set.parent?.from ?? [], row, change.values);
        if (comesBack && isInPlace) {
          this.buried.set(change, row);
          ensure(this.#revived, set, () => new Set()).add(id);
        }
        // A row that the changeset also deletes stays `found`, so that its delete is written first.
        if (isInPlace && (comesBack || hasParentIn(this.#revived, row))) found[at] = deleted.has(id) ? row : undefined;
      } else if (!isHidden) continue;
      else if (change.op === "update") ensure(this.#editedInVain, set, () => new Set()).add(id);
      else if (change.op === "delete" && hasParentIn(this.#revived, row)) {
        this.dugUp.add(change);
        found[at] = row;
      } else if (change.op === "delete" && hasParentIn(this.#editedInVain, row)) this.awaitsParent.add(change);
    }
  }
}
