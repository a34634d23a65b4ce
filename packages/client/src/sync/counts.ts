import { own, quoted, type RowId } from "#protocol";
import { misuse } from "../model/misuse.js";

/** What the server counted for a load's `counts`: by association, and then by the id of a row that it chose. */
export type Counts = Readonly<Record<string, ReadonlyMap<RowId, number>>>;

/** A later reply's count of a row takes the place of an earlier one's. */
export function joinCounts(earlier: Counts, later: Counts): Counts {
  return Object.fromEntries(
    Object.entries(later).map(([name, byId]) => [name, new Map([...(earlier[name] ?? []), ...byId])]),
  );
}

/** Undefined for a row that was not counted. `asked` is the load's `counts`. */
export function countIn(
  counts: Counts,
  asked: readonly string[] | undefined,
  id: RowId,
  name: string,
): number | undefined {
  if (!asked?.includes(name)) throw misuse(`This load did not count ${quoted(name)}. Name it in "counts".`);
  return own(counts, name)?.get(id);
}
