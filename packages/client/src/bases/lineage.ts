import { ensure, PARENT_VERSION, type Row, type RowId, rebaseOverParent, sameValue } from "#protocol";
import { type Base, baseOn } from "../ledger/base.js";
import { type WriterId, writerOf } from "../ledger/changeset.js";
import type { Standpoint } from "../ledger/standpoint.js";
import { toText } from "../model/records.js";
import { hasOtherTimestamp, isUndoneIn, without } from "../model/rows.js";
import { parentId, type SetModel } from "../model/sets.js";
import {
  baseAfter,
  combined,
  isContinued,
  movesOnto,
  movesOver,
  rebased,
  type SavedWrite,
  slimmed,
  unseenRow,
} from "./saved-write.js";

/** Past this, the rows that were written longest ago are forgotten. They then conflict, which is the safe way to err. */
const MAX_ROWS = 100_000;
/** How many of a row's writes stay when its older ones are let go. */
const KEPT_WRITES = 64;
/** In characters, for one row. Only tokens that are compared by value can fill it, since each old value is kept. */
const MAX_HISTORY = 2 ** 24;

/** How many of the latest writes, of rows that have had several, are all kept one by one. */
const RECENT_WRITES = 2000;
/** How many of each row's last writes are kept so, however old they are. */
const LAST_WRITES = 2;

interface Numbered {
  /** Counts the writes of all rows. */
  readonly number: number;
  write: SavedWrite;
  /** The number of the latest write before this one that has been let go. */
  forgotten: number;
}

/** A row from before someone else's write conflicts anyway, so the writes before that one are not needed. */
function mayLetGo(set: SetModel, writes: readonly Numbered[], last: SavedWrite, next: SavedWrite): boolean {
  if (set.roles.timestamp) return next.isWhole && last.isWhole && !isContinued(set, last, next);
  return writes.length % KEPT_WRITES === 0 && toText(writes).length > MAX_HISTORY;
}

/** Drops a row's oldest writes, up to `end`. An insert stays, since a draft finds its row by it. */
function letGo(writes: Numbered[], end: number): void {
  const start = oldestIn(writes);
  const dropped = writes.splice(start, end - start).at(-1);
  if (dropped) (writes[start] as Numbered).forgotten = dropped.number;
}

const oldestIn = (writes: readonly Numbered[]): number => (writes[0]?.write.isInsert ? 1 : 0);

/** Makes one of a row's two oldest writes, or else lets the older go. A form from before what is gone conflicts. */
function shorten(set: SetModel, writes: Numbered[]): void {
  const at = oldestIn(writes);
  if (writes.length < at + 2 + LAST_WRITES) return;
  const [first, next] = writes.slice(at, at + 2) as [Numbered, Numbered];
  const both = combined(set, first.write, next.write);
  if (both) writes.splice(at, 2, { ...next, write: both, forgotten: first.forgotten });
  else letGo(writes, at + 1);
}

/** This client's accepted writes, so that a row from before one of them can be edited without a conflict with oneself. */
export class Lineage {
  /** The number of the last write, of any row. */
  count: number = 0;
  readonly #writes = new Map<string, Map<RowId, Numbered[]>>();
  readonly #lastWrites = new Map<string, SavedWrite>();
  /** For each recent write that has made its row's list longer, that list. It is shortened when the write gets old. */
  #recent: [SetModel, Numbered[]][] = [];

  add(set: SetModel, write: SavedWrite): void {
    const rows = ensure(this.#writes, write.set, () => new Map());
    const writes = rows.get(write.id);
    const last = writes?.at(-1);
    const next: Numbered = { number: ++this.count, write, forgotten: 0 };
    if (writes && last) {
      if (mayLetGo(set, writes, last.write, write)) letGo(writes, writes.length + 1 - KEPT_WRITES);
      writes.push(next);
      // An editor's change may be moved long after, and then needs each amount that its own saves have added.
      const lag = write.writer && set.merges.size > 0 ? KEPT_WRITES : 1;
      const [older, newer] = [writes.at(-1 - lag), writes.at(-lag)];
      // A row that moves over one writer's write alone needs all of it.
      if (older && newer && writerOf(older.write) === writerOf(newer.write))
        older.write = slimmed(set, older.write, newer.write);
      rows.delete(write.id);
      if (writes.length > 1 + LAST_WRITES) this.#noteRecent(set, writes);
    }
    rows.set(write.id, writes ?? [next]);
    this.#lastWrites.set(write.set, write);
    // In bulk, because a Map is slow to give its first key after many deletions from the front.
    if (rows.size > MAX_ROWS) for (const id of [...rows.keys()].slice(0, MAX_ROWS / 4)) rows.delete(id);
  }

  #noteRecent(set: SetModel, writes: Numbered[]): void {
    if (this.#recent.push([set, writes]) > RECENT_WRITES) shorten(...(this.#recent.shift() as [SetModel, Numbered[]]));
  }

  #numbered(set: SetModel, id: RowId): readonly Numbered[] {
    return this.#writes.get(set.name)?.get(id) ?? [];
  }

  /** The row's writes after number `since`, in order. */
  writesAfter(set: SetModel, id: RowId, since: number): SavedWrite[] {
    const writes = this.#numbered(set, id);
    return writes.slice(writes.findLastIndex(({ number }) => number <= since) + 1).map(({ write }) => write);
  }

  /** The row's writes that are later than its version in `seen`, the latest first. With no timestamp, that is all of them. */
  *writesSince(set: SetModel, id: RowId, seen: Row): Generator<SavedWrite> {
    const { timestamp } = set.roles;
    for (const { write } of this.#numbered(set, id).toReversed()) {
      if (timestamp && sameValue(seen[timestamp], write.after[timestamp])) return;
      yield write;
    }
  }

  /** The number of the last write in which this writer set this field of the row, or may have. Otherwise 0. */
  lastSaveOf(writer: WriterId, set: SetModel, id: RowId, field: string): number {
    const setsField = ({ write }: Numbered): boolean => writerOf(write) === writer && !!write.edited?.includes(field);
    const writes = this.#numbered(set, id);
    // A saved amount that passed for a discarded one would be added again.
    return Math.max(writes.findLast(setsField)?.number ?? 0, writes[oldestIn(writes)]?.forgotten ?? 0);
  }

  /** The last write of any row of the set, by any writer. */
  lastWriteIn(set: SetModel): SavedWrite | undefined {
    return this.#lastWrites.get(set.name);
  }

  /** The write that removed the row, if that is the last that this client did to it. */
  removalOf(set: SetModel, id: RowId): SavedWrite | undefined {
    const write = this.#numbered(set, id).at(-1)?.write;
    return write?.isGone ? write : undefined;
  }

  /** Moves an edit's base over the writes after number `since`. Null is a draft's, which stays null until it is inserted. */
  catchUp(edit: Standpoint, set: SetModel, id: RowId, base: Base | null, since: number, draft?: Row): Base | null {
    let current = base;
    for (const write of this.writesAfter(set, id, since)) {
      if (!current && write.isInsert && !movesOnto(edit, write, draft)) current = unseenRow(set, write, draft);
      else if (movesOver(edit, write)) current = movedOver(set, current, write);
    }
    const row = current && this.catchUpParent(edit, set, current.row, since);
    return row && row !== current?.row ? baseOn(row, current?.standIns) : current;
  }

  /** Moves a composition's child over the writes of its parent. */
  catchUpParent(edit: Standpoint, set: SetModel, child: Row, since: number): Row {
    const parent = set.parent?.set;
    if (!parent) return child;
    let row = child;
    for (const write of this.writesAfter(parent, parentId(set, child) as RowId, since)) {
      if (movesOver(edit, write)) row = rebaseOverParent(parent.roles, row, write);
    }
    return row;
  }

  /** Forgets the rows whose last write the database has lost. Their versions may come round again, for others' writes. */
  forgetUndone(set: SetModel, stored: ReadonlyMap<RowId, Row>): void {
    const rows = this.#writes.get(set.name);
    for (const [id, writes] of rows ?? []) {
      const row = stored.get(id);
      if (row && isUndone(set, (writes.at(-1) as Numbered).write, row)) rows?.delete(id);
    }
  }

  clear(): void {
    this.#writes.clear();
    this.#lastWrites.clear();
    this.#recent = [];
  }
}

/** A deleted row's key starts again above its last version, so a stored row that is no later has come back by a restore. */
function isUndone(set: SetModel, { before, after, isGone, standIns = [] }: SavedWrite, stored: Row): boolean {
  if (!isGone) return isUndoneIn(set, without(standIns, after), stored);
  return !!set.roles.timestamp && (!hasOtherTimestamp(set, before, stored) || isUndoneIn(set, before, stored));
}

function movedOver(set: SetModel, base: Base | null, write: SavedWrite): Base | null {
  if (!base) return write.isInsert ? baseAfter(write) : null;
  const moved = rebased(set, base, write);
  const isCopyOfNewChild =
    write.isInsert && !!set.parent && sameValue(base.row[PARENT_VERSION], write.before[PARENT_VERSION]);
  // Its parent may have been new too, and then had no version for the parent's own writes to move.
  return isCopyOfNewChild
    ? baseOn({ ...moved.row, [PARENT_VERSION]: write.after[PARENT_VERSION] }, moved.standIns)
    : moved;
}
