import { ensure, follow, type Row, type RowId, sameFields } from "#protocol";
import type { Scopes } from "../../call/call.js";
import { linkedId, type SetModel, withAncestors } from "../../define/model.js";
import { isFlagged } from "../../define/soft-delete.js";
import { type FindOptions, HIDDEN, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Change } from "../changeset/change.js";
import type { WantedRow } from "../changeset/wanted-row.js";
import { goesWithParent, timeOfDelete } from "./revive.js";

// A deleted row is hidden, and so are its children. Left at that, a change that names one would be treated as if the row
// were someone else's. This file looks at such rows again, and says what each change means.

/** What is known of a change and the stored row under its key. */
export interface Encounter {
  readonly op: Change["op"];
  /** It is an update that asks to restore its row, and no row above that stays deleted. */
  readonly asksToRestore: boolean;
  /** The row, or one above it, was deleted before this changeset. A row that comes back with one above it is not. */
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
  /** An update of a deleted row that clears its flag too. */
  | "revives"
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
  if (op === "update") return encounter.asksToRestore && encounter.flag === "set" ? "revives" : "edits-in-vain";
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

  /** The rows that a soft delete hides. */
  readonly #hidden = new Map<SetModel, Set<RowId>>();
  /** Those of them that come back with an update, their own or that of a row above. Each has the time of that delete. */
  readonly #returning = new Map<SetModel, Map<RowId, Date | undefined>>();

  /** Takes one set's locked rows, after those of its parent, and corrects what was `found` for each. */
  *examine(session: Session, set: SetModel, rows: readonly WantedRow[], scopes: Scopes, reading: Reading): Task<void> {
    if (!withAncestors(set).some(({ entity }) => entity.softDelete)) return;
    const uncovered = yield* uncover(session, set, rows, scopes, reading);
    const underLivingParent = yield* whichHaveLivingParent(session, set, uncovered, scopes);
    this.#bringBack(set, uncovered, underLivingParent);
    const deletes = rows.filter(({ change }) => change?.op === "delete");
    const deletedIds = new Set(deletes.map(({ key }) => linkedId(set, set.key, key)));

    for (const wanted of rows) {
      const { change } = wanted;
      const row = visible(wanted.found) ?? uncovered.get(wanted);
      if (!change || !row) continue;
      const id = linkedId(set, set.key, row);
      const isDeletedHere = deletedIds.has(id);
      const meaning = meaningOf({
        op: change.op,
        asksToRestore: !!change.isRestore && this.#isReturning(set, row),
        isHidden: wanted.found === HIDDEN || (!!change.isRestore && uncovered.has(wanted)),
        flag: flagOf(set, row, this.#isReturning(set, row) && !change.isRestore),
        isDeletedHere,
        changesParent: change.op === "insert" && !sameFields(set.parent?.from ?? [], row, change.values),
        parent: set.parent && this.#ofParents.get(set.parent.set)?.get(parentIdOf(set, row)),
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

  /**
   * The pipeline is shown the hidden rows that come back with an update, and compares and writes them like any other.
   * That includes a parent which is only locked for its child.
   */
  #bringBack(set: SetModel, uncovered: Uncovered, underLivingParent: ReadonlySet<WantedRow>): void {
    const above = set.parent && this.#returning.get(set.parent.set);
    const returning = ensure(this.#returning, set, () => new Map<RowId, Date | undefined>());
    for (const [wanted, row] of uncovered) {
      const id = linkedId(set, set.key, row);
      ensure(this.#hidden, set, () => new Set()).add(id);
      const parent = parentIdOf(set, row);
      const time = above?.get(parent);
      if (above?.has(parent) && goesWithParent(set, row, time)) returning.set(id, time);
      else if (wanted.change?.isRestore && (above?.has(parent) || underLivingParent.has(wanted)))
        returning.set(id, timeOfDelete(set, row));
    }
    for (const [wanted, row] of uncovered) if (this.#isReturning(set, row)) wanted.found = row;
  }

  #isReturning(set: SetModel, row: Row): boolean {
    return !!this.#returning.get(set)?.has(linkedId(set, set.key, row));
  }

  /** Whether the key is that of a row which the caller could see, but for a soft delete. */
  hides(set: SetModel, key: Row): boolean {
    return !!this.#hidden.get(set)?.has(linkedId(set, set.key, key));
  }

  /** The deleted row that an update brings back. */
  revivedBy(change: Change): Row | undefined {
    const met = this.#meanings.get(change);
    return met?.meaning === "revives" ? met.row : undefined;
  }

  /** The inserts that bring back a deleted row, and of which a rule has yet to be told so. */
  get unauthorizedRestores(): Change[] {
    const isUnasked = (change: Change, row: Row): boolean =>
      !!change.set.rules.authorize && !change.mayRestore && flagOf(change.set, row) === "set";
    return [...this.#meanings].flatMap(([change, { meaning, row }]) =>
      meaning === "restores" && isUnasked(change, row) && !this.#isReturning(change.set, row) ? [change] : [],
    );
  }

  get restoringInserts(): Change[] {
    return [...this.#meanings].flatMap(([change, { meaning }]) => (meaning === "restores" ? [change] : []));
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

/** The flag of a row that `comesBackAnyway`, with one above it, counts as cleared already. */
function flagOf({ entity: { softDelete } }: SetModel, row: Row, comesBackAnyway: boolean = false): Encounter["flag"] {
  if (!softDelete) return "none";
  return isFlagged(softDelete, row) && !comesBackAnyway ? "set" : "clear";
}

type Reading = Pick<FindOptions, "budget" | "only">;
type Uncovered = ReadonlyMap<WantedRow, Row>;

/** Reads the hidden rows without the test for the flag. One outside the caller's own scope stays unknown. */
function* uncover(
  session: Session,
  set: SetModel,
  rows: readonly WantedRow[],
  scopes: Scopes,
  { budget, only }: Reading,
): Task<Uncovered> {
  const hidden = rows.filter(({ found }) => found === HIDDEN);
  if (hidden.length === 0) return new Map();
  const keys = hidden.map(({ key }) => key);
  const flag = set.entity.softDelete;
  const fields = only && [...new Set([...only, ...(set.parent?.from ?? []), ...(flag ? [flag.name] : [])])];
  const found = yield* session.find(set, keys, { scope: scopes.accessTo(set), budget, only: fields });
  const uncovered = new Map<WantedRow, Row>();
  for (const [at, wanted] of hidden.entries()) {
    const row = visible(found[at]);
    if (row) uncovered.set(wanted, row);
  }
  return uncovered;
}

/** Of the rows that an update asks to restore, those that have no parent, or one that is not deleted. */
function* whichHaveLivingParent(
  session: Session,
  set: SetModel,
  uncovered: Uncovered,
  scopes: Scopes,
): Task<Set<WantedRow>> {
  const asked = [...uncovered].filter(([{ change }]) => change?.isRestore);
  if (!set.parent || asked.length === 0) return new Set(asked.map(([wanted]) => wanted));
  const { set: parent, from, to } = set.parent;
  const keys = asked.map(([, row]) => follow(row, from, to) ?? {});
  const found = yield* session.find(parent, keys, { scope: scopes.get(parent), only: parent.key });
  return new Set(asked.filter((_, at) => visible(found[at])).map(([wanted]) => wanted));
}

const parentIdOf = ({ parent }: SetModel, row: Row): RowId =>
  parent ? linkedId(parent.set, parent.to, row, parent.from) : "";
