import { encodeValue, pick, type Row, sameValue, valueId } from "#protocol";
import type { Groups } from "../../sync/aggregate.js";
import { LoadInternals } from "../../sync/load-internals.js";
import { isStandIn } from "../../sync/set-internals.js";
import { NONE } from "../empty.js";
import { type Observer, type Source, stabilizer, subscribeToAll } from "../observer.js";
import { IDLE, OpenRead, type Previous, type ReadControls, type ReadStatus, sameSnapshot } from "./open-read.js";
import type { Pager, Pages } from "./pages.js";

/** An aggregate from the server, as it stands. */
export interface AggregateState<G> extends ReadStatus, ReadControls {
  /** The groups, as the server has them: unsaved edits are in no total. Empty until the reply is in. */
  readonly groups: readonly G[];
}

export type AggregateSnapshot = Omit<AggregateState<Row>, keyof ReadControls>;

/** As much of a set as an open aggregate uses. */
export interface AggregableSet extends Source {
  aggregate(options: Row): Promise<Groups>;
}

/** An aggregate that stays open. */
export class AggregateObserver implements Observer<AggregateSnapshot> {
  /** Undefined where there is nothing to ask for. */
  readonly #read: OpenRead | undefined;
  readonly #contents: string;
  readonly #shape: string;
  readonly #first: AggregateSnapshot;
  readonly #stableGroups = stabilizer<readonly Row[]>(NONE, sameValue);
  readonly #stableSnapshot: (snapshot: AggregateSnapshot) => AggregateSnapshot;

  /** `last` if it is the observer for options with these contents, or else a new one. With `null`, it asks for nothing. */
  static for(
    set: AggregableSet,
    options: Row | null,
    last?: AggregateObserver,
    keepsPrevious: boolean = false,
  ): AggregateObserver {
    // Another set may be another user's.
    if (last?.set !== set) return new AggregateObserver(set, options);
    if (last.#contents === contentsOf(options)) return last;
    // Groups with other members would not be what their type says.
    const mayKeep = keepsPrevious && last.#shape === shapeOf(options);
    return new AggregateObserver(set, options, mayKeep ? last.#read?.handOver : undefined);
  }

  constructor(
    private readonly set: AggregableSet,
    options: Row | null,
    previous?: Previous,
  ) {
    this.#contents = contentsOf(options);
    this.#shape = shapeOf(options);
    if (options) {
      const internals = LoadInternals.of(set, { where: options.where as Row | undefined });
      this.#read = new OpenRead(set, groupPager(set, options), internals, { previous });
    }
    this.#first = { groups: NONE, ...(this.#read?.status ?? IDLE) };
    this.#stableSnapshot = stabilizer(this.#first, sameSnapshot);
  }

  readonly subscribe = (listener: () => void): (() => void) =>
    subscribeToAll(this.#read ? [this.#read.load.changes] : [], listener);

  readonly getSnapshot = (): AggregateSnapshot => {
    const groups = this.#stableGroups(this.#read?.shown?.rows ?? NONE);
    return this.#stableSnapshot({ groups, ...(this.#read?.status ?? IDLE) });
  };

  readonly getServerSnapshot = (): AggregateSnapshot => this.#first;

  /** As `start`, but it does nothing on a stand-in: its provider will hand out the real set, for another observer. */
  mount(isLive: boolean): () => void {
    return isStandIn(this.set) ? () => {} : this.start(isLive);
  }

  /** Asks, and keeps the groups current. Gives the function that stops that. It may then be started again. */
  start(isLive: boolean): () => void {
    return this.#read?.start(isLive) ?? (() => {});
  }

  /** It never rejects. */
  readonly reload = async (): Promise<void> => this.#read?.reload();

  /** It never rejects. */
  readonly loadMore = async (): Promise<void> => this.#read?.load.loadMore();
}

const contentsOf = (options: Row | null): string => JSON.stringify(encodeValue(options));

const shapeOf = (options: Row | null): string =>
  contentsOf(options && pick(["groupBy", "count", "sum", "avg", "min", "max"], options));

function groupPager(set: AggregableSet, options: Row): Pager {
  const fetchGroups = async (paging: Row | undefined): Promise<Pages> => {
    const groups = await set.aggregate({ ...options, ...paging });
    return { rows: [...groups], next: groups.next, brought: [], counts: {} };
  };
  return {
    take: options.take as number | undefined,
    fetchFirst: fetchGroups,
    fetchAfter: (after) => fetchGroups({ after }),
    idOf: ({ group }) => valueId(group),
    // Two groups can look alike, as two times within a millisecond do.
    keepsPlaces: options.orderBy === undefined,
  };
}
