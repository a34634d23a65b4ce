import { ensure, linkId, type Row, type RowId, rowId, type SpelledSet } from "#protocol";

const MAX_DEPARTED = 10_000;

interface Index {
  readonly fields: readonly string[];
  readonly ids: Map<RowId, Set<RowId>>;
}

/** The cached rows of one set. */
export class Table {
  readonly rows: Map<RowId, Row> = new Map();
  /** The latest rows that were taken out. A page that was rendered before that may still have them. */
  readonly departed: Set<RowId> = new Set();
  /** Each is built when an association first asks for it. */
  readonly #indexes = new Map<string, Index>();

  constructor(private readonly description: SpelledSet) {}

  #valueIn(row: Row, fields: readonly string[]): RowId {
    return linkId(this.description, fields, rowId(fields, row));
  }

  /** The ids of the rows whose `fields` have the values that `value` stands for. */
  find(fields: readonly string[], value: RowId): RowId[] {
    const index = ensure(this.#indexes, fields.join("\0"), () => {
      const ids = new Map<RowId, Set<RowId>>();
      for (const [id, row] of this.rows) ensure(ids, this.#valueIn(row, fields), () => new Set()).add(id);
      return { fields, ids };
    });
    return [...(index.ids.get(linkId(this.description, fields, value)) ?? [])];
  }

  set(id: RowId, row: Row | undefined): void {
    const { rows, departed } = this;
    const old = rows.get(id);
    if (row) {
      rows.set(id, row);
      departed.delete(id);
    } else {
      rows.delete(id);
      departed.add(id);
    }
    if (departed.size > MAX_DEPARTED)
      for (const each of [...departed].slice(0, MAX_DEPARTED / 2)) departed.delete(each);
    for (const { fields, ids } of this.#indexes.values()) {
      const group = old && ids.get(this.#valueIn(old, fields));
      if (group?.delete(id) && group.size === 0) ids.delete(this.#valueIn(old as Row, fields));
      if (row) ensure(ids, this.#valueIn(row, fields), () => new Set()).add(id);
    }
  }
}
