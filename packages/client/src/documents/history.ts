import { ensure, PARENT_VERSION, type Row, type RowId, sameValue } from "#protocol";
import type { CacheHistory } from "../cache/cache.js";
import { nameOf } from "../model/rows.js";
import { parentId, type SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";

// A conflict, a pull or a load puts the other side's rows in the cache, in place of those that the user was looking at.
// To say what the other side did, those must be remembered.

/** When the cache took in something. */
export interface Moment {
  /** The same for all that one operation brought. */
  readonly tick: number;
  /** The cache's `regionCount` then. */
  readonly regionCount: number;
}

interface Replaced extends Moment {
  /** Undefined if the cache had no such row. */
  readonly old: Row | undefined;
}

/** Past this many, the families that have been quiet for longest are forgotten. Their conflicts are then partial. */
const MAX_REMEMBERED = 100_000;
/** For one row. Each save of a sibling replaces it. */
const MAX_PER_ROW = 32;

type Family = Map<RowId, Replaced[]>;

/** The rows of compositions that the cache has replaced while an editor was open. */
export class DocumentHistory implements CacheHistory {
  /** The children of one set under one parent. A root is a family by itself. */
  readonly #families = new Map<string, Family>();
  #count = 0;
  #tick = 0;

  /** The client's one history, which begins with its first editor. */
  static of(state: State): DocumentHistory {
    state.cache.history ??= new DocumentHistory(state);
    return state.cache.history as DocumentHistory;
  }

  private constructor(private readonly state: State) {
    state.observers.add(() => this.#tick++);
  }

  note(set: SetModel, id: RowId, old: Row | undefined, row: Row | undefined): void {
    const { editors, cache } = this.state;
    const known = old ?? row;
    if (!known || (!set.parent && set.children.length === 0)) return;
    // A history with a gap would show a later row as the one that the user had.
    if (editors.size === 0) {
      this.#forget(0);
      return;
    }
    const name = familyName(set, id, known);
    const family: Family = this.#families.get(name) ?? new Map();
    this.#families.delete(name);
    this.#families.set(name, family);
    const replaced = ensure(family, id, () => []);
    if (replaced.at(-1)?.tick === this.#tick) return;
    replaced.push({ old, tick: this.#tick, regionCount: cache.regionCount });
    if (replaced.length > MAX_PER_ROW) replaced.shift();
    else if (++this.#count > MAX_REMEMBERED) this.#forget(MAX_REMEMBERED / 2);
  }

  #forget(allBut: number): void {
    for (const [name, family] of this.#families) {
      if (this.#count <= allBut) return;
      for (const replaced of family.values()) this.#count -= replaced.length;
      this.#families.delete(name);
    }
  }

  /** When the last cached state of a row that passes `test` was replaced. `row` shows which parent it has. */
  whenReplaced(set: SetModel, id: RowId, row: Row, test: (old: Row) => boolean): Moment | undefined {
    const replaced = this.#families.get(familyName(set, id, row))?.get(id);
    return replaced?.findLast(({ old }) => !!old && test(old));
  }

  /** When the children of a parent left one of its versions. The parent itself may never have been cached. */
  whenChildLeft(child: SetModel, parent: RowId, version: unknown): Moment | undefined {
    for (const replaced of this.#families.get(nameOf(child.name, parent))?.values() ?? []) {
      const found = replaced.findLast(({ old }) => !!old && sameValue(old[PARENT_VERSION], version));
      if (found) return found;
    }
    return undefined;
  }

  /**
   * The rows of a family that have been replaced at or since a moment, as they were just before it. `id` is the parent's,
   * or a root's own.
   */
  before(set: SetModel, id: RowId, { tick }: Moment): Map<RowId, Row | undefined> {
    const rows = new Map<RowId, Row | undefined>();
    for (const [each, replaced] of this.#families.get(nameOf(set.name, id)) ?? []) {
      const first = replaced.find((entry) => entry.tick >= tick);
      if (first) rows.set(each, first.old);
    }
    return rows;
  }
}

const familyName = (set: SetModel, id: RowId, row: Row): string =>
  nameOf(set.name, set.parent ? parentId(set, row) : id);
