import type { PackedConflict, Row, RowId } from "#protocol";
import type { Base } from "./base.js";
import type { Origins } from "./origins.js";

export interface QueuedAction {
  readonly name: string;
  readonly input: unknown;
  /** Only if it was queued under another revision than this client's. */
  readonly revision?: number;
}

export interface FieldError {
  /** Null when the row as a whole is at fault. */
  readonly field: string | null;
  /** Why it was refused, in words to show beside the field. */
  readonly message: string;
}

/** One row of a document: as its editor had it, and as the store did at the conflict. Null where there was none. */
export interface DocumentRow {
  readonly set: string;
  readonly id: RowId;
  readonly original: Row | null;
  readonly store: Row | null;
  /** It has no original, but may only not have been loaded. */
  readonly isUnseen?: boolean;
}

/** The document that a conflict is in, by its root. */
export interface ConflictedDocument {
  readonly set: string;
  readonly key: Row;
  /** Only if the cache has taken in the whole document: the root's version, null if it is gone, and the sets below it. */
  readonly whole?: { readonly version: unknown; readonly sets: readonly string[] } | undefined;
  /** What an editor has noted, on one of the document's conflicts, so that it outlasts the cache and a reload. */
  readonly sides?: { readonly rows: readonly DocumentRow[]; readonly isPartial: boolean };
}

export interface ChangeConflict extends Omit<PackedConflict, "change" | "fields"> {
  readonly document?: ConflictedDocument | undefined;
}

/** Where a change is filed. */
export interface Place {
  /** The changeset that it is in. */
  readonly slot: string;
  readonly set: string;
  readonly id: RowId;
  readonly order: number;
}

interface Content {
  /** Empty for a check or a delete. */
  readonly values: Row;
  readonly actions: readonly QueuedAction[];
  /** For fields whose schemas convert, the stored values that its own were made from. See `edit/seen-values.ts`. */
  readonly seen?: Row | undefined;
  /** For the values that were entered under another schema than this client's. Read it with `originOf`. */
  readonly origins?: Origins | undefined;
  /** Every token is checked, because other edits depend on this row as it was read. */
  readonly isGuarded?: boolean | undefined;
  /** An update that also brings its row back from a soft delete. */
  readonly isRestore?: boolean | undefined;
  /** One of this client's own saves has removed the row as this change expects it. To remove it again needs no request. */
  readonly isTaken?: boolean | undefined;
  /**
   * It was made on a row that showed other writers' changes. These are the slots of those that were sealed. It waits
   * for them and moves over them, and conflicts with any other write of theirs.
   */
  readonly builtOn?: readonly string[] | undefined;
  /** These two say why its changeset is parked, or could not be sealed. */
  readonly errors?: readonly FieldError[] | undefined;
  readonly conflict?: ChangeConflict | undefined;
}

export interface Insert extends Content {
  readonly op: "insert";
  /** The new row's key, which may be temporary, and stand-ins for the fields that the server will fill in. */
  readonly draft: Row;
  /** The row that was removed from under this key, which the server deletes first. Null if there was none. */
  readonly replacedRow: Row | null;
  /** A link that the store may have already, unknown to the client. A removal does not cancel it, but takes its place. */
  readonly mayExist?: boolean | undefined;
}

/** A check writes nothing. It only makes its changeset conflict if the row has changed. */
export interface UpdateOrCheck extends Content {
  readonly op: "update" | "check";
  /** Null until an earlier changeset has inserted the row. */
  readonly base: Base | null;
  /** The draft that it was made on, while it has no base. With editors, that draft's insert may be dropped from under it. */
  readonly shownDraft?: Row | undefined;
}

export interface Delete extends Content {
  readonly op: "delete";
  /**
   * The row that the user removed. Until an earlier changeset has inserted it, that is its draft. Null if the draft
   * was already gone.
   */
  readonly removedRow: Row | null;
}

export type Effect = Insert | UpdateOrCheck | Delete;

/** What one changeset does to one row. `stored-change.ts` has the form in which a storage keeps it. */
export type Change = Place & Effect;

export type Conflicted = Change & { readonly conflict: ChangeConflict };

/** Spelled out, so that the changes of each `op` have one shape, and no field of another `op`. */
export function makeChange({ slot, set, id, order }: Place, effect: Effect): Change {
  const { values, seen, origins, actions, isGuarded, isRestore, isTaken, builtOn, errors, conflict } = effect;
  switch (effect.op) {
    case "insert": {
      const { op, draft, replacedRow, mayExist } = effect;
      return {
        slot,
        set,
        id,
        order,
        op,
        values,
        seen,
        origins,
        actions,
        isGuarded,
        isTaken,
        builtOn,
        errors,
        conflict,
        draft,
        replacedRow,
        mayExist,
      };
    }
    case "delete": {
      const { op, removedRow } = effect;
      return {
        slot,
        set,
        id,
        order,
        op,
        values,
        origins,
        actions,
        isGuarded,
        isTaken,
        builtOn,
        errors,
        conflict,
        removedRow,
      };
    }
    default: {
      const { op, base } = effect;
      return {
        slot,
        set,
        id,
        order,
        op,
        values,
        seen,
        origins,
        actions,
        isGuarded,
        isRestore,
        isTaken,
        builtOn,
        errors,
        conflict,
        base,
        shownDraft: base ? undefined : effect.shownDraft,
      };
    }
  }
}

export const isConflicted = (change: Change): change is Conflicted => !!change.conflict;

export const draftOf = (change: Change): Row | undefined => (change.op === "insert" ? change.draft : undefined);

export const shownDraftOf = (change: Change): Row | undefined =>
  "shownDraft" in change ? change.shownDraft : undefined;

/** An update with nothing left to write is dropped, unless it is still needed as a check. */
export function trimmed(change: Change): Change | undefined {
  if (change.op !== "update" || change.actions.length > 0 || change.isRestore) return change;
  for (const _ in change.values) return change;
  return change.isGuarded ? { ...change, op: "check" } : undefined;
}
