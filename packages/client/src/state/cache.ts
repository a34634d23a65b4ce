import { ensure, type Row, type RowId, rowId, sameValue } from "#protocol";
import type { SetModel } from "../model/sets.js";
import type { Recorder } from "./records.js";
import { Watch } from "./watch.js";

export function sameRow(a: Row | undefined, b: Row | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  for (const field in a) if (!sameValue(a[field], b[field])) return false;
  for (const field in b) if (!(field in a)) return false;
  return true;
}

/** Positive if `a` is the later version of the row, negative if `b` is; undefined if their timestamps cannot tell. */
export function compareVersions(
  { roles, description }: SetModel,
  a: Row | undefined,
  b: Row | undefined,
): number | undefined {
  const field = roles.timestamp;
  if (!a || !b || !field || description.fields[field]?.kind === "string") return undefined;
  const [left, right] = [a[field] as number, b[field] as number];
  return left > right ? 1 : left < right ? -1 : undefined;
}

const MAX_DEPARTED = 10_000;

class Table {
  readonly rows = new Map<RowId, Row>();
  /** The latest rows that were taken out. A page that was rendered before that may still have them. */
  readonly departed = new Set<RowId>();
  /** Built when an association first asks for it. */
  readonly indexes = new Map<string, { fields: readonly string[]; ids: Map<RowId, Set<RowId>> }>();
}

/** Rows as the server sent them. Nothing else enters it, and it can be thrown away at any time. */
export class Cache {
  readonly watches: Set<Watch> = new Set();
  readonly #tables = new Map<SetModel, Table>();

  constructor(
    private readonly onChange: (set: SetModel, id: RowId, row: Row | undefined) => void,
    private readonly record: Recorder | undefined,
  ) {}

  #table(set: SetModel): Table {
    return this.#tables.get(set) ?? ensure(this.#tables, set, () => new Table());
  }

  rows(set: SetModel): ReadonlyMap<RowId, Row> {
    return this.#table(set).rows;
  }

  get(set: SetModel, id: RowId): Row | undefined {
    return this.#table(set).rows.get(id);
  }

  /** The ids of the rows whose `fields` have the values that `value` stands for. */
  find(set: SetModel, fields: readonly string[], value: RowId): RowId[] {
    const { rows, indexes } = this.#table(set);
    const index = ensure(indexes, fields.join("\0"), () => {
      const ids = new Map<RowId, Set<RowId>>();
      for (const [id, row] of rows) ensure(ids, rowId(fields, row), () => new Set()).add(id);
      return { fields, ids };
    });
    return [...(index.ids.get(value) ?? [])];
  }

  /** The ids of the rows of `child` that belong to one parent in a composition. */
  childrenOf(child: SetModel, parent: RowId): RowId[] {
    return this.find(child, child.parent?.from ?? [], parent);
  }

  /** Takes the server's word on one row. Even an equal row is news to a slower reply, which may show it otherwise. */
  put(set: SetModel, id: RowId, row: Row | undefined): void {
    for (const watch of this.watches) watch.touch(set, id);
    this.#set(set, id, row);
  }

  /** Forgets a row that no longer passes some filter, with its children. It may still exist, so a slower reply is free to bring it. */
  evict(set: SetModel, id: RowId): void {
    for (const child of set.children) for (const each of this.childrenOf(child, id)) this.evict(child, each);
    this.#set(set, id, undefined);
  }

  hasDeparted(set: SetModel, id: RowId): boolean {
    return this.#table(set).departed.has(id);
  }

  /** Takes a row of unknown age. A slower reply is free to replace it. */
  offer(set: SetModel, id: RowId, row: Row): void {
    this.#set(set, id, row);
  }

  /** An equal row leaves the old object in place. */
  #set(set: SetModel, id: RowId, row: Row | undefined): void {
    const { rows, indexes, departed } = this.#table(set);
    const old = rows.get(id);
    if (row && sameRow(old, row)) return;
    if (row) rows.set(id, row);
    else rows.delete(id);
    if (row) departed.delete(id);
    else if (departed.add(id).size > MAX_DEPARTED)
      for (const each of [...departed].slice(0, MAX_DEPARTED / 2)) departed.delete(each);
    for (const { fields, ids } of indexes.values()) {
      const group = old && ids.get(rowId(fields, old));
      if (group?.delete(id) && group.size === 0) ids.delete(rowId(fields, old as Row));
      if (row) ensure(ids, rowId(fields, row), () => new Set()).add(id);
    }
    // Also for a row that was never here: another tab's slower reply may be about to bring it.
    this.record?.(["row", set.name, id], old, row);
    this.onChange(set, id, row);
  }

  /** Deletes a row with its children in a composition. */
  drop(set: SetModel, id: RowId): void {
    for (const child of set.children) for (const each of this.childrenOf(child, id)) this.drop(child, each);
    this.put(set, id, undefined);
  }

  /** Runs a request under a watch. */
  async watching<T>(request: (watch: Watch) => Promise<T>): Promise<T> {
    const watch = new Watch();
    this.watches.add(watch);
    try {
      return await request(watch);
    } finally {
      this.watches.delete(watch);
    }
  }

  /** How a reply's row, or its word that there is none, stands to what the cache has. */
  judge(watch: Watch | undefined, set: SetModel, id: RowId, row: Row | undefined): "take" | "skip" | "doubt" {
    if (!watch?.has(set, id, row)) return "take";
    const cached = this.get(set, id);
    if (sameRow(cached, row)) return "take";
    const order = compareVersions(set, row, cached);
    return order === undefined ? "doubt" : order > 0 ? "take" : "skip";
  }
}
