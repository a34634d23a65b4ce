import { type Condition, type Link, linkId, matcher, type Row, type RowId, rowId } from "#protocol";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "./writer.js";

/** Ids of rows, or values of a link's fields. Undefined stands for too many to list: any may have changed. */
type Changed = Set<RowId> | undefined;

/** Another set whose changes can decide whether a row shows, or where. The row's `from` fields refer to it. */
interface Dependency {
  readonly from: readonly string[];
  /** The values of `from` that have been affected since the last call. */
  takeChanges(limit: number): Changed;
}

export const EVERY_ROW: Condition = { op: "and", of: [] };

/** A filter on one set's local rows, which can tell for which rows its answer may have changed. */
export class LiveFilter {
  /** Right as of the last `takeChanges`. */
  readonly matches: (row: Row) => boolean;
  readonly #dependencies: Dependency[] = [];
  /** Its place in the set's trail. It starts before the beginning, so that at first every row counts as changed. */
  #place = -1;

  constructor(
    private readonly writer: Writer,
    private readonly set: SetModel,
    condition: Condition,
    /** Paths of associations to one row. A row also counts as changed when one along them has. */
    paths: readonly (readonly Link[])[] = [],
  ) {
    this.matches = matcher(set.description, condition, ({ set: other, from, to }, where) => {
      const linked = new LinkedRows(writer, writer.state.sets.get(other) as SetModel, from, to, where);
      this.#dependencies.push(linked);
      return linked;
    });
    // A child is hidden while its parent is removed.
    if (set.parent) {
      const parents = new LiveFilter(writer, set.parent.set, EVERY_ROW);
      this.#dependencies.push({ from: set.parent.from, takeChanges: (limit) => parents.takeChanges(limit) });
    }
    for (const [link, ...rest] of paths) if (link) this.#dependencies.push(rowsAlong(writer, link, rest));
  }

  /** The rows to look at again since the last call. Past `limit`, the caller would rather look at all. */
  takeChanges(limit: number): Changed {
    const trail = this.writer.state.trailOf(this.set.name);
    let ids = trail.since(this.#place, limit);
    this.#place = trail.end;
    // Each is asked even when the answer is known, since that also brings it up to date.
    for (const dependency of this.#dependencies) {
      const values = dependency.takeChanges(limit);
      if (!values) ids = undefined;
      else if (ids && values.size > 0) this.#addReferring(ids, dependency.from, values);
    }
    return ids && ids.size <= limit ? ids : undefined;
  }

  #addReferring(ids: Set<RowId>, from: readonly string[], values: Set<RowId>): void {
    const { writer, set } = this;
    if (from.join() === set.key.join()) {
      for (const value of values) ids.add(value);
      return;
    }
    for (const value of values) for (const id of writer.state.cache.find(set, from, value)) ids.add(id);
    for (const [id, { view }] of writer.stacks(set.name)) if (view && values.has(rowId(from, view))) ids.add(id);
  }
}

/** The rows that `link` leads to, which also change with those along the `rest` of its path. */
function rowsAlong(writer: Writer, link: Link, rest: readonly Link[]): Dependency {
  const other = writer.state.sets.get(link.set) as SetModel;
  const rows = new LiveFilter(writer, other, EVERY_ROW, [rest]);
  return {
    from: link.from,
    takeChanges(limit) {
      const ids = rows.takeChanges(limit);
      // A key with several spellings does not say how the rows that refer to it spell it.
      return other.findId && ids?.size ? undefined : ids;
    },
  };
}

/** The rows at the far end of an association that pass a filter. */
class LinkedRows implements Dependency {
  /** How many of them have each value of `to`. A value that none has is absent. */
  readonly #counts = new Map<RowId, number>();
  /** Each one's value of `to`, by its id. */
  readonly #values = new Map<RowId, RowId>();
  readonly #filter: LiveFilter;

  constructor(
    private readonly writer: Writer,
    private readonly set: SetModel,
    readonly from: readonly string[],
    private readonly to: readonly string[],
    where: Condition,
  ) {
    this.#filter = new LiveFilter(writer, set, where);
  }

  has(value: RowId): boolean {
    return this.#counts.has(linkId(this.set.description, this.to, value));
  }

  takeChanges(): Changed {
    const ids = this.#filter.takeChanges(Number.POSITIVE_INFINITY);
    if (!ids) {
      this.#counts.clear();
      this.#values.clear();
      this.writer.visitRows(this.set, (row, id) => this.#put(id, row));
      return undefined;
    }
    const affected = new Set<RowId>();
    for (const id of ids) this.#put(id, this.writer.rowAt(this.set, id), affected);
    // A value whose case is ignored does not say how the rows that refer to it spell it.
    return this.set.description.foldId && affected.size > 0 ? undefined : affected;
  }

  /** Adds to `affected` a value that has gained its first row, or lost its last. */
  #put(id: RowId, row: Row | undefined, affected?: Set<RowId>): void {
    const before = this.#values.get(id);
    const after =
      row && this.#filter.matches(row) ? linkId(this.set.description, this.to, rowId(this.to, row)) : undefined;
    if (before === after) return;
    if (before !== undefined && this.#count(before, -1) === 0) affected?.add(before);
    if (after !== undefined && this.#count(after, 1) === 1) affected?.add(after);
    if (after === undefined) this.#values.delete(id);
    else this.#values.set(id, after);
  }

  #count(value: RowId, step: number): number {
    const count = (this.#counts.get(value) ?? 0) + step;
    if (count > 0) this.#counts.set(value, count);
    else this.#counts.delete(value);
    return count;
  }
}
