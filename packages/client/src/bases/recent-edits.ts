import { ensure, type Row, type RowId } from "#protocol";
import type { SetModel } from "../model/sets.js";

/** Forms are worked by people, so these need not cover a bulk edit. */
const MAX_ROWS = 1000;
const MAX_EDITS = 32;

export interface RecentEdit {
  /** The row as its writer's `get` showed it just before. */
  readonly before: Row | undefined;
  readonly values: Row;
  /** It was made by handing back the whole of a copy of the row. */
  readonly isFromCopy: boolean;
}

/** The latest edits of the latest rows. A copy of a row carries no mark of its age, and these help to tell it. */
export class RecentEdits {
  readonly #edits = new Map<SetModel, Map<RowId, RecentEdit[]>>();

  add(set: SetModel, id: RowId, edit: RecentEdit): void {
    const rows = ensure(this.#edits, set, () => new Map());
    const edits = rows.get(id);
    // Last in the Map, so that it is the last to go.
    if (edits) rows.delete(id);
    rows.set(id, edits ? [...edits.slice(1 - MAX_EDITS), edit] : [edit]);
    if (rows.size > 2 * MAX_ROWS) this.#edits.set(set, new Map([...rows].slice(MAX_ROWS)));
  }

  /** Oldest first. */
  of(set: SetModel, id: RowId): readonly RecentEdit[] {
    return this.#edits.get(set)?.get(id) ?? [];
  }

  clear(): void {
    this.#edits.clear();
  }
}

/** False if some of a row's edits may have been forgotten, or were another tab's. */
export const hasAllEdits = ({ length }: readonly RecentEdit[]): boolean => length > 0 && length < MAX_EDITS;
