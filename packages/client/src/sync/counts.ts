import { own, quoted, type Row, type RowId } from "#protocol";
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

/** A plain tRPC call puts each row's counts in its `$counts`. An association that some row lacks there is left out. */
export function countsOnRows(rows: readonly Row[], asked: readonly string[], idOf: (row: Row) => RowId): Counts {
  const countOf = (row: Row, name: string): unknown => own(row.$counts as Row | undefined, name);
  const counted = asked.filter((name) => rows.every((row) => typeof countOf(row, name) === "number"));
  const byId = (name: string): Map<RowId, number> =>
    new Map(rows.map((row) => [idOf(row), countOf(row, name) as number]));
  return Object.fromEntries(counted.map((name) => [name, byId(name)]));
}
