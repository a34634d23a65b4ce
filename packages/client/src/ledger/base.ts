import type { Row } from "#protocol";

/** What an edit began from. The rules that choose and move it are in `bases`. */
export interface Base {
  /** The server's row, never mixed with pending values. Its fields are the edit's originals. */
  readonly row: Row;
  /**
   * This client's pending values that have come back in a copy of the edited row, as when a form hands in the row that
   * it shows. Such a copy may come again after a later edit has replaced the value, which must not then pass for an
   * original. They are not stored.
   */
  readonly ownValues: Row | undefined;
  /**
   * No answer had the row as it was stored, so `row` was made from its draft, and these fields have only stand-ins.
   * They are nobody's values, and must never be written.
   */
  readonly standIns: StandIns;
}

export type StandIns = readonly string[] | undefined;

export const baseOn = (row: Row, standIns?: StandIns): Base => ({ row, ownValues: undefined, standIns });

/** `base` if it is already on `row`, or else a new one that is. */
export function movedTo(base: Base | null | undefined, row: Row | null): Base | null {
  return row && (base?.row === row ? base : baseOn(row));
}
