export const PAGE_SIZE = 50;

/** A part of a list that may be long. */
export interface Paged<T> {
  readonly items: readonly T[];
  /** From 0. */
  readonly page: number;
  readonly total: number;
}

/** Describes only the items of one page. If the list has shrunk below that, it gives the last. */
export function pageOf<T, View>(all: readonly T[], wanted: number, describe: (item: T) => View): Paged<View> {
  const page = Math.max(0, Math.min(wanted, Math.ceil(all.length / PAGE_SIZE) - 1));
  return { items: all.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE).map(describe), page, total: all.length };
}
