import { ensure, type Row, type RowId } from "#protocol";
import type { Cache } from "../cache/cache.js";
import { parentId, type SetModel } from "../model/sets.js";

/** A pull brings a parent with all of its children, so whichever of the old ones do not follow it are gone. */
export class PulledFamilies {
  /** The children that have been pulled so far, by their set and their parent. */
  readonly #children = new Map<SetModel, Map<RowId | undefined, RowId[]>>();

  constructor(
    private readonly cache: Cache,
    /** What the pull has made of a set's rows so far. Undefined is a row that is gone. */
    private readonly rowsOf: (set: SetModel) => Map<RowId, Row | undefined>,
  ) {}

  /** The pull has come to this row. Its children are gone until they follow. */
  add(set: SetModel, id: RowId, row: Row): void {
    this.#dropChildren(set, id);
    if (set.parent) this.#childrenOf(set, parentId(set, row)).push(id);
  }

  #childrenOf(set: SetModel, parent: RowId | undefined): RowId[] {
    const byParent = ensure(this.#children, set, () => new Map<RowId | undefined, RowId[]>());
    return ensure(byParent, parent, () => []);
  }

  #dropChildren(set: SetModel, id: RowId): void {
    for (const child of set.children) {
      const rows = this.rowsOf(child);
      for (const each of [...this.cache.childrenOf(child, id), ...this.#childrenOf(child, id).splice(0)]) {
        const pulled = rows.get(each);
        const hasMovedAway = !!pulled && parentId(child, pulled) !== id;
        if (hasMovedAway) continue;
        rows.set(each, undefined);
        this.#dropChildren(child, each);
      }
    }
  }
}
