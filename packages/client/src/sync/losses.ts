import { ensure, type RowId } from "#protocol";
import { lazyFields } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import type { Incoming } from "./regions.js";

/** Two loads that disagree on a row, say by a collation, would otherwise take it from each other for ever. */
const MAX_RECOVERIES = 3;

/** Notices when rows that a load has brought leave the cache, which need not mean that they have been deleted. */
export class Losses {
  /** The rows that are known to be out of the cache, or that the user is removing. Each reply brings new items. */
  readonly #expected = new WeakSet<Incoming>();
  /** Those that are known to have lost a field. */
  readonly #incomplete = new WeakSet<Incoming>();
  readonly #recoveries = new Map<SetModel, Map<RowId, number>>();

  constructor(private readonly state: State) {}

  /** True once for each loss. */
  hasNew(rows: readonly Incoming[]): boolean {
    const lost = new Map<SetModel, Set<RowId>>();
    for (const item of rows) if (this.#isNewlyLost(item)) ensure(lost, item[0], () => new Set()).add(item[1]);
    const recoveries = [...lost].flatMap(([set, ids]) => [...ids].map((id) => this.#mayRecover(set, id)));
    return [...recoveries, ...rows.map((item) => this.#hasNewlyLostField(item))].includes(true);
  }

  /** A lazy field leaves the cache when someone writes its row. Each loss takes another write, so they need no bound. */
  #hasNewlyLostField(item: Incoming): boolean {
    const [set, id, row] = item;
    if (set.roles.optional.length === 0 || this.#incomplete.has(item)) return false;
    const cached = this.state.cache.get(set, id);
    const isLost = !!row && !!cached && lazyFields(set).some((field) => field in row && !(field in cached));
    if (isLost) this.#incomplete.add(item);
    return isLost;
  }

  /** For a reload that no loss has caused. */
  startAfresh(): void {
    this.#recoveries.clear();
  }

  #isNewlyLost(item: Incoming): boolean {
    const { state } = this;
    const [set, id] = item;
    const isCached = !!state.cache.get(set, id);
    // An edited row shows without the cache, so it is missed only once its edits have gone.
    const isHeld = isCached || state.ledger.changesTo(set.name, id).length > 0;
    const isLost = !isHeld && !this.#expected.has(item);
    if (!isHeld || (isCached && !state.client.rowAt(set, id))) this.#expected.add(item);
    else this.#expected.delete(item);
    return isLost;
  }

  #mayRecover(set: SetModel, id: RowId): boolean {
    const counts = ensure(this.#recoveries, set, () => new Map());
    const count = (counts.get(id) ?? 0) + 1;
    counts.set(id, count);
    return count <= MAX_RECOVERIES;
  }
}
