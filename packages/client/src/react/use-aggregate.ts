import type { Group, Row } from "#protocol";
import type { ReadSettings } from "../binding-types.js";
import { type AggregableSet, AggregateObserver, type AggregateState } from "../observers/load/aggregate-observer.js";
import type { Measures, SetAggregateOptions } from "../read-types.js";
import type { ReadableSet, SetTypes } from "../types.js";
import { useCurrent, useRead } from "./use-observer.js";

/**
 * Asks the server for counts and totals, and again when the contents of `options` change. With `null` for the options,
 * it asks for nothing. With `live`, it follows the server.
 *
 * @example
 * function Workload() {
 *   const { groups } = useAggregate(desk.tickets, { groupBy: ["status"], count: true }, { live: true });
 *   return groups.map(({ group, count }) => <p key={group.status}>{group.status}: {count}</p>);
 * }
 */
export function useAggregate<T extends SetTypes, const Asked extends NoInfer<Measures<T>>>(
  set: ReadableSet<T>,
  options: SetAggregateOptions<NoInfer<T>, Asked> | null,
  { live = false, keepPreviousData }: ReadSettings = {},
): AggregateState<Group<T["row"], Asked>> {
  const totals = useCurrent<AggregateObserver>((last) =>
    AggregateObserver.for(set as unknown as AggregableSet, options as Row | null, last, keepPreviousData),
  );
  return useRead(totals, live) as never;
}
