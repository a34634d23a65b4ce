import { ensure, type Row, type RowId } from "#protocol";
import type { Address, Recorder } from "../model/records.js";
import { parentId, type SetModel } from "../model/sets.js";
import type { Arrival } from "./admission.js";

// A cursor shows the server which history the pulled rows belong to. But saves, conflicts and loads also bring rows, which
// are later than the cursor, and a failover or a restore may undo just those. Each such row was written after the cursor,
// so the next pull must bring it too. If that does not, the database has lost the write, and the client downloads afresh.

/** Whether pulls had brought the row before it was changed. If not, and it goes again, they may never speak of it. */
export type Earlier = "pulled" | "absent";

interface Note {
  readonly earlier: Earlier;
  /** The `count` when it was last noted. */
  readonly at: number;
}

type Cached = (set: SetModel, id: RowId) => Row | undefined;

const isFed = ({ syncFilter }: SetModel, row: Row | undefined): boolean => !!row && (syncFilter?.matches(row) ?? true);

/** The synced rows that the cache has changed on the word of anything but a pull. A child goes by its root. */
export class Unconfirmed {
  /** Grows with each note. */
  count: number = 0;
  readonly #notes = new Map<SetModel, Map<RowId, Note>>();

  constructor(private readonly record: Recorder | undefined) {}

  /** `row` is about to take the place of `cached`. */
  note({ set, id, row, cached }: Arrival, find: Cached): void {
    if (!set.parent) this.#noteRoot(set, id, isFed(set, cached), isFed(set, row));
    else for (const child of [cached, row]) if (child) this.#noteAbove(set, child, find);
  }

  #noteAbove(set: SetModel, child: Row, find: Cached): void {
    const [owner, id] = [set.parent?.set as SetModel, parentId(set, child)];
    const parent = id === undefined ? undefined : find(owner, id);
    if (parent && owner.parent) this.#noteAbove(owner, parent, find);
    else if (id !== undefined && (parent ? isFed(owner, parent) : !owner.syncFilter))
      this.#noteRoot(owner, id, !!parent, true);
  }

  #noteRoot(set: SetModel, id: RowId, wasFed: boolean, isFedNow: boolean): void {
    if (!set.isPulled) return;
    const earlier = this.#notes.get(set)?.get(id)?.earlier ?? (wasFed ? "pulled" : "absent");
    this.put(set, id, earlier === "absent" && !isFedNow ? undefined : earlier);
  }

  /** Another tab has changed the row again, so a pull that is on its way may be older than it. */
  renew(set: SetModel, id: RowId): void {
    const note = this.#notes.get(set)?.get(id);
    if (note) this.put(set, id, note.earlier);
  }

  put(set: SetModel, id: RowId, earlier: Earlier | undefined): void {
    const notes = ensure(this.#notes, set, () => new Map());
    const before = notes.get(id)?.earlier;
    if (before !== earlier) this.record?.(["unconfirmed", set.name, id], before, earlier);
    if (earlier) notes.set(id, { earlier, at: ++this.count });
    else notes.delete(id);
  }

  /** The rows that have not changed again since the count was `count`. */
  *upTo(count: number): Generator<[SetModel, RowId, Earlier]> {
    for (const [set, notes] of this.#notes)
      for (const [id, { at, earlier }] of notes) if (at <= count) yield [set, id, earlier];
  }

  forgetUpTo(count: number): void {
    for (const [set, id] of this.upTo(count)) this.put(set, id, undefined);
  }

  *records(): Generator<[Address, unknown]> {
    for (const [set, id, earlier] of this.upTo(this.count)) yield [["unconfirmed", set.name, id], earlier];
  }
}
