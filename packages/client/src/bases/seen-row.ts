import type { Row } from "#protocol";
import type { Base } from "../ledger/base.js";
import type { Change } from "../ledger/change.js";
import type { WriterId } from "../ledger/changeset.js";
import { expectedBase } from "../ledger/expected-row.js";
import type { SetModel } from "../model/sets.js";
import type { Entered } from "./entered.js";

/** What lay behind a row that the client handed out with edits applied. */
export interface Origin {
  /** Null for a draft. */
  readonly base: Base | null;
  /** The lineage's count then. */
  readonly at: number;
  /** The server's row beneath an update. */
  readonly beneath: Row | undefined;
}

/**
 * The handle on one row as a user saw it, which is all that the client knows of a form. The application passes the row
 * object to each edit, and `SeenRows` finds the handle by it.
 */
export class SeenRow {
  /** Its base, as far as it has been moved. A form that keeps one row through many saves needs only the writes since. */
  standing: Pick<Origin, "base" | "at"> | undefined;
  /** The fields that this form has changed in patches that handed back the whole row. */
  changedFields: readonly string[] = NONE;
  /** What it has entered in the fields that merge, oldest first. */
  entered: readonly Entered[] = NONE;

  constructor(
    readonly writer: WriterId,
    readonly set: SetModel,
    /** The row's values. Of a copy, they are as they were at this call: the caller may alter it later. */
    readonly row: Row,
    /** The object is not frozen, so it is the application's own, and may have been altered. */
    readonly isCopy: boolean,
    /** Undefined for a copy, and for a row that came straight from the cache. */
    readonly origin: Origin | undefined,
  ) {
    this.standing = origin;
  }
}

const NONE: readonly never[] = [];

/** Finds the handles on row objects. They last as long as the application holds the rows. */
export class SeenRows {
  /** One for each writer that has been shown the row, or given it. */
  readonly #handles = new WeakMap<Row, readonly SeenRow[]>();

  /** The first time that a row with edits applied is handed out, this notes what lies behind it. */
  handOut(writer: WriterId, set: SetModel, view: Row, changes: readonly Change[], at: number): void {
    if (this.#handles.has(view)) return;
    const top = changes.at(-1) as Change;
    const base = top.op === "insert" ? null : expectedBase(top);
    const origin = { base, at, beneath: top.op === "update" ? base?.row : undefined };
    this.#handles.set(view, [new SeenRow(writer, set, view, false, origin)]);
  }

  handleOn(writer: WriterId, set: SetModel, row: Row): SeenRow {
    const handles = this.#handles.get(row) ?? NONE;
    const known = handles.find((each) => each.writer === writer);
    const isCopy = !Object.isFrozen(row);
    if (known && !isCopy) return known;
    const handle = new SeenRow(writer, set, isCopy ? { ...row } : row, isCopy, handles[0]?.origin);
    if (known) handle.changedFields = known.changedFields;
    this.#handles.set(row, [...handles.filter((each) => each !== known), handle]);
    return handle;
  }
}
