import type { Row } from "#protocol";
import type { Base } from "../ledger/base.js";
import type { Change } from "../ledger/change.js";
import type { WriterId } from "../ledger/changeset.js";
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
  /** The changes that it shows, as of the last time that it was handed out. */
  changes: readonly Change[];
  /** The last of them was then open. */
  isTopOpen: boolean;
}

/** What a form has done with its row so far. */
interface FormMemory {
  /** Its base, as far as it has been moved. A form that keeps one row through many saves needs only the writes since. */
  readonly standing: Pick<Origin, "base" | "at"> | undefined;
  /** The fields that it has changed in patches that handed back the whole row. */
  readonly changedFields: readonly string[];
  /** What it has entered in the fields that merge, oldest first. */
  readonly entered: readonly Entered[];
}

/**
 * The handle on one row as a user saw it, which is all that the client knows of a form. The application passes the row
 * object to each edit, and `SeenRows` finds the handle by it.
 */
export class SeenRow implements FormMemory {
  readonly standing: FormMemory["standing"];
  readonly changedFields: FormMemory["changedFields"] = NONE;
  readonly entered: FormMemory["entered"] = NONE;

  constructor(
    readonly writer: WriterId,
    readonly set: SetModel,
    /** The row's values. Of a copy, they are as they were at this call: the caller may alter it later. */
    readonly row: Row,
    /** The object is not frozen, so it is the application's own, and may have been altered. */
    readonly isCopy: boolean,
    /** Undefined for a copy, and for a row that came straight from the cache. */
    readonly origin: Origin | undefined,
    /** Makes the handle last. Most never have anything to remember, and a bulk edit should not pay for keeping those. */
    private keep: ((handle: SeenRow) => void) | undefined = undefined,
  ) {
    this.standing = origin;
  }

  remember(memory: Partial<FormMemory>): void {
    Object.assign(this, memory);
    this.keep?.(this);
    this.keep = undefined;
  }
}

const NONE: readonly never[] = [];

/** A cached row may outlive any number of editors. Only so many of the latest keep their handles on it. */
const MAX_WRITERS = 100;

/** Finds the handles on row objects. They last as long as the application holds the rows. */
export class SeenRows {
  /** One for each writer and set that the row has been used with. Two sets on one table take each other's rows. */
  readonly #handles = new WeakMap<Row, readonly SeenRow[]>();

  /** Notes what lies behind a row that is handed out with edits applied. `baseOf` is asked only the first time. */
  handOut(
    writer: WriterId,
    set: SetModel,
    view: Row,
    shown: Omit<Origin, "base" | "beneath">,
    baseOf: () => Base | null,
  ): void {
    const { changes, isTopOpen, at } = shown;
    const known = this.#handles.get(view)?.[0]?.origin;
    if (known) {
      // A view outlasts the sealing of its changes.
      known.changes = changes;
      known.isTopOpen = isTopOpen;
      return;
    }
    const top = changes.at(-1) as Change;
    const base = baseOf();
    const origin = { base, at, beneath: top.op === "update" ? base?.row : undefined, changes, isTopOpen };
    this.#handles.set(view, [new SeenRow(writer, set, view, false, origin)]);
  }

  handleOn(writer: WriterId, set: SetModel, row: Row): SeenRow {
    const inSet = this.#handles.get(row)?.filter((each) => each.set === set) ?? NONE;
    const known = inSet.find((each) => each.writer === writer);
    const isCopy = !Object.isFrozen(row);
    if (known && !isCopy) return known;
    const keep = (handle: SeenRow): void => this.#keep(row, handle, known);
    const handle = new SeenRow(writer, set, isCopy ? { ...row } : row, isCopy, inSet[0]?.origin, keep);
    if (known) handle.remember({ changedFields: known.changedFields });
    return handle;
  }

  #keep(row: Row, handle: SeenRow, replaced: SeenRow | undefined): void {
    const others = (this.#handles.get(row) ?? NONE).filter((each) => each !== replaced);
    // An edit that is run again may come to this after a later edit of the same form has.
    if (others.some(({ writer, set }) => writer === handle.writer && set === handle.set)) return;
    this.#handles.set(row, [...others.slice(1 - MAX_WRITERS), handle]);
  }
}
