import { useMemo } from "react";
import type { ListOptions, Row } from "#protocol";
import type { EntryIn, KeyIn, RowIn } from "../binding-types.js";
import { ListObserver } from "../observers/list-observer.js";
import { type EntrySource, observeEntry, observeRelated, observeRow, type RelatedSource } from "../observers/reads.js";
import type { LinksOf } from "../read-types.js";
import type { ReadableSet, SetTypes } from "../types.js";
import { useSnapshot } from "./use-observer.js";

/**
 * The local row, with its edits applied, or undefined if the client does not have it. It sends no request. The
 * component renders again when this row changes, and for no other.
 *
 * @example
 * const Title = ({ id }: { id: number }) => <li>{useRow(desk.tickets, id)?.title}</li>;
 */
export function useRow<T extends SetTypes>(set: ReadableSet<T>, key: KeyIn<T>): T["row"] | undefined {
  const observer = useMemo(() => observeRow<T["row"]>(set), [set]);
  return useSnapshot(observer, key);
}

/**
 * Local rows, with their edits applied. It sends no request, and `options` need not keep its identity.
 *
 * @example
 * const useOpenTickets = () => useList(desk.tickets, { where: { status: "open" }, orderBy: { priority: "desc" } });
 */
export function useList<T extends SetTypes>(
  set: ReadableSet<T>,
  options?: NoInfer<ListOptions<T["row"], LinksOf<T>>>,
): readonly T["row"][];
/**
 * What `select` takes from each local row. A list that selects keys renders again only when rows come, go or move.
 *
 * @example
 * const useOpenIds = () => useList(desk.tickets, { where: { status: "open" } }, (ticket) => ticket.id);
 */
export function useList<T extends SetTypes, Selected>(
  set: ReadableSet<T>,
  options: NoInfer<ListOptions<T["row"], LinksOf<T>>>,
  select: (row: T["row"]) => Selected,
): readonly Selected[];
export function useList(
  set: ReadableSet,
  options?: ListOptions<object>,
  select?: (row: object) => unknown,
): readonly unknown[] {
  const observer = useMemo(() => new ListObserver(set), [set]);
  return useSnapshot(observer, { options, select });
}

/**
 * What `related` gives for a row: a list for `many`, and a row or undefined for `one`. It sends no request. The component
 * renders again when those rows change, and for no others. With no row, the list is empty.
 *
 * @example
 * const useComments = (id: number) => useRelated(desk.tickets, useRow(desk.tickets, id), "comments");
 */
export function useRelated<T extends SetTypes, Name extends NoInfer<keyof T["related"] & string>>(
  set: ReadableSet<T>,
  row: RowIn<T>,
  association: Name,
): T["related"][Name] {
  const observer = useMemo(() => observeRelated(set as unknown as RelatedSource, association), [set, association]);
  return useSnapshot(observer, row as Row | null | undefined) as T["related"][Name];
}

/** How a row stands: its state, changed fields, conflict and errors. With no row, it is `detached`. */
export function useEntry<T extends SetTypes>(set: ReadableSet<T>, row: KeyIn<T>): EntryIn<T> {
  const observer = useMemo(() => observeEntry(set as unknown as EntrySource), [set]);
  return useSnapshot(observer, row) as EntryIn<T>;
}
