import type { Group, Row } from "#protocol";
import { type AggregableSet, AggregateObserver, type AggregateState } from "./observers/load/aggregate-observer.js";
import type { Measures, SetAggregateOptions } from "./read-types.js";
import type { ReadableSet, SetTypes } from "./types.js";
import { type WatchSettings, withGetters } from "./watch-load.js";

/** An aggregate that stays open. */
export interface WatchedAggregate<G> extends AggregateState<G> {
  /** Calls `listener` after any change to it. Gives a function that ends that. */
  subscribe(listener: () => void): () => void;
  /** Stops following the server, and asking again by itself. */
  close(): void;
}

/**
 * Keeps an aggregate open, and adds pages of groups to it. With `live`, it follows the server. Call `close` when you
 * are done with it.
 *
 * @example
 * const workload = watchAggregate(desk.tickets, { groupBy: ["assignee"], count: true }, { live: true });
 * workload.subscribe(() => console.log(workload.groups));
 */
export function watchAggregate<T extends SetTypes, const Asked extends NoInfer<Measures<T>>>(
  set: ReadableSet<T>,
  options: SetAggregateOptions<NoInfer<T>, Asked>,
  { live = false }: WatchSettings = {},
): WatchedAggregate<Group<T["row"], Asked>> {
  const totals = new AggregateObserver(set as unknown as AggregableSet, options as Row);
  const { subscribe, reload, loadMore, getSnapshot } = totals;
  return withGetters({ reload, loadMore, subscribe, close: totals.start(live) }, getSnapshot) as never;
}
