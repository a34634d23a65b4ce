import { type Row, type RowId, rowId } from "#protocol";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import { type Cell, cellOf, textOf } from "./cells.js";
import { type Paged, pageOf } from "./paging.js";

export interface CachedRowView {
  readonly id: RowId;
  /** Some changeset has a change of it, which these values do not show. */
  readonly isEdited: boolean;
  /** By field. Undefined for one that the row lacks, as it may a lazy one. */
  readonly cells: readonly { readonly field: string; readonly cell: Cell | undefined }[];
}

export interface CacheView {
  readonly sets: readonly { readonly name: string; readonly size: number }[];
  readonly set: string | undefined;
  readonly search: string;
  readonly fields: readonly string[];
  readonly rows: Paged<CachedRowView>;
}

/** Pages through one set of the cache. A search reads each row's values once, however often the cache changes. */
export class CacheBrowser {
  #set: SetModel | undefined;
  #search = "";
  #verdicts = new WeakMap<Row, boolean>();
  #found: { readonly revision: number; readonly rows: readonly Row[] } | undefined;

  constructor(private readonly state: State) {
    [this.#set] = state.sets.values();
  }

  choose(name: string): void {
    this.#set = this.state.sets.get(name);
    this.search("");
  }

  search(text: string): void {
    this.#search = text;
    this.#verdicts = new WeakMap();
    this.#found = undefined;
  }

  view(page: number): CacheView {
    const { sets, cache, ledger } = this.state;
    const set = this.#set;
    const fields = Object.keys(set?.description.fields ?? {});
    const describe = (row: Row): CachedRowView => {
      const id = rowId(set?.key ?? [], row);
      const cells = fields.map((field) => ({ field, cell: field in row ? cellOf(row[field]) : undefined }));
      return { id, isEdited: ledger.isEdited(set?.name ?? "", id), cells };
    };
    return {
      sets: [...sets.values()].map((each) => ({ name: each.name, size: cache.rows(each).size })),
      set: set?.name,
      search: this.#search,
      fields,
      rows: pageOf(set ? this.#matches(set, fields) : [], page, describe),
    };
  }

  #matches(set: SetModel, fields: readonly string[]): readonly Row[] {
    const { cache } = this.state;
    if (this.#found?.revision === cache.revision) return this.#found.rows;
    const wanted = this.#search.trim().toLowerCase();
    const isMatch = (row: Row): boolean => {
      const verdict =
        this.#verdicts.get(row) ??
        fields.some((field) => field in row && textOf(row[field]).toLowerCase().includes(wanted));
      this.#verdicts.set(row, verdict);
      return verdict;
    };
    const all = [...cache.rows(set).values()];
    this.#found = { revision: cache.revision, rows: wanted ? all.filter(isMatch) : all };
    return this.#found.rows;
  }
}
