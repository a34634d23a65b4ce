import { ensure, type Row, type RowId, rowId, sameFields } from "#protocol";
import type { Scopes } from "../../call/call.js";
import { type SetModel, withAncestors } from "../../define/model.js";
import { isFlagged } from "../../define/soft-delete.js";
import type { Budget } from "../../store/budget.js";
import { HIDDEN, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Change } from "../changeset/change.js";
import type { WantedRow } from "../changeset/wanted-row.js";

// A deleted row is hidden, and so are its children. Left at that, a change that names one would be treated as if the row
// were someone else's. This file looks at such rows again, and says what each change means.

/** What is known of a change and the stored row under its key. */
export interface Encounter {
  readonly op: Change["op"];
  /** The row, or one above it, was deleted before this changeset. */
  readonly isHidden: boolean;
  readonly flag: "set" | "clear" | "none";
  /** The changeset has a delete of this row, besides any insert. */
  readonly isDeletedHere: boolean;
  /** An insert names another parent than the stored row has. */
  readonly changesParent: boolean;
  /** The meaning of the change to the row's parent, if there is one. */
  readonly parent: Meaning | undefined;
}

export type Meaning =
  /** An insert that is stored as an update of the deleted row. */
  | "restores"
  /** An insert that follows the delete, for good, of a child whose parent comes back. */
  | "replaces-child"
  /** An update of a deleted row. It conflicts, and its resolution may restore the row. */
  | "edits-in-vain"
  /** It has no token to compare, since the restore has overruled its parent's version. */
  | "deletes-restored-child"
  /** A delete of a child whose parent is edited in vain. It must outlast the resolution of the parent's conflict. */
  | "awaits-parent"
  | "ordinary";

export function meaningOf(encounter: Encounter): Meaning {
  const { op, isHidden, parent } = encounter;
  if (op === "insert") return meaningOfInsert(encounter);
  if (!isHidden) return "ordinary";
  if (op === "update") return "edits-in-vain";
  if (op === "delete" && parent === "restores") return "deletes-restored-child";
  if (op === "delete" && parent === "edits-in-vain") return "awaits-parent";
  return "ordinary";
}

function meaningOfInsert({ flag, isDeletedHere, changesParent, parent }: Encounter): Meaning {
  // A child cannot change parents, not even by coming back.
  if (changesParent) return "ordinary";
  if (!isDeletedHere) return flag === "set" || parent === "restores" ? "restores" : "ordinary";
  // The delete goes first. If it only sets a flag, the row is still there for the insert to restore.
  if (flag !== "none") return "restores";
  return parent === "restores" ? "replaces-child" : "ordinary";
}

/** What the changes of one attempt have to do with deleted rows. */
export class Graves {
  readonly #meanings = new Map<Change, { readonly meaning: Meaning; readonly row: Row }>();
  /** The meanings that bear on a row's children. */
  readonly #ofParents = new Map<SetModel, Map<RowId, Meaning>>();

  /** Takes one set's locked rows, after those of its parent, and corrects what was `found` for each. */
  *examine(session: Session, set: SetModel, rows: readonly WantedRow[], scopes: Scopes, budget: Budget): Task<void> {
    if (!withAncestors(set).some(({ entity }) => entity.softDelete)) return;
    const uncovered = yield* uncover(session, set, rows, scopes, budget);
    const deletes = rows.filter(({ change }) => change?.op === "delete");
    const deletedIds = new Set(deletes.map(({ key }) => rowId(set.key, key)));

    for (const wanted of rows) {
      const { change } = wanted;
      const row = visible(wanted.found) ?? uncovered.get(wanted);
      if (!change || !row) continue;
      const id = rowId(set.key, row);
      const isDeletedHere = deletedIds.has(id);
      const meaning = meaningOf({
        op: change.op,
        isHidden: wanted.found === HIDDEN,
        flag: flagOf(set, row),
        isDeletedHere,
        changesParent: change.op === "insert" && !sameFields(set.parent?.from ?? [], row, change.values),
        parent: set.parent && this.#ofParents.get(set.parent.set)?.get(rowId(set.parent.from, row)),
      });
      if (meaning === "ordinary") continue;

      this.#meanings.set(change, { meaning, row });
      if (meaning === "restores" || meaning === "edits-in-vain")
        ensure(this.#ofParents, set, () => new Map()).set(id, meaning);
      // To the pipeline a restore's key is free. But it must see a row that is also deleted, to write that delete first.
      if (meaning === "restores") wanted.found = isDeletedHere ? row : undefined;
      if (meaning === "replaces-child" || meaning === "deletes-restored-child") wanted.found = row;
    }
  }

  /** The deleted row that an insert brings back. */
  restoredBy(change: Change): Row | undefined {
    const met = this.#meanings.get(change);
    return met?.meaning === "restores" ? met.row : undefined;
  }

  /** The change does not conflict with the row that was found for it, whatever that holds. */
  excuses(change: Change): boolean {
    const meaning = this.#meanings.get(change)?.meaning;
    return meaning === "restores" || meaning === "deletes-restored-child";
  }

  /** The change's conflict is reported only if the changeset has no other. */
  postpones(change: Change): boolean {
    return this.#meanings.get(change)?.meaning === "awaits-parent";
  }
}

function flagOf({ entity: { softDelete } }: SetModel, row: Row): Encounter["flag"] {
  if (!softDelete) return "none";
  return isFlagged(softDelete, row) ? "set" : "clear";
}

/** Reads the changes' hidden rows without the test for the flag. One outside the caller's own scope stays unknown. */
function* uncover(
  session: Session,
  set: SetModel,
  rows: readonly WantedRow[],
  scopes: Scopes,
  budget: Budget,
): Task<Map<WantedRow, Row | undefined>> {
  const hidden = rows.filter(({ change, found }) => change && found === HIDDEN);
  if (hidden.length === 0) return new Map();
  const keys = hidden.map(({ key }) => key);
  const found = yield* session.find(set, keys, { scope: scopes.accessTo(set), budget });
  return new Map(hidden.map((wanted, at) => [wanted, visible(found[at])]));
}
