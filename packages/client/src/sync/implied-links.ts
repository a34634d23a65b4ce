import { type AssociationDescription, follow, type LinkTable, type Row, type RowId, rowId } from "#protocol";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";

// A plain tRPC call nests the far rows of a link association, and not the link rows that `related` goes by.

/** Its rows have nothing but the keys of their two ends, so those say all of each. */
export function isImplied({ sets }: State, { set, by, to }: LinkTable): boolean {
  return (sets.get(set) as SetModel).roles.names.every((field) => by.includes(field) || to.includes(field));
}

/** The link rows that the server must have had, to nest `far` in `row`. None if they have more fields. */
export function impliedLinks(
  state: State,
  { from, to, through }: AssociationDescription,
  row: Row,
  far: readonly Row[],
): [SetModel, RowId, Row][] {
  if (!through || !isImplied(state, through)) return [];
  const table = state.sets.get(through.set) as SetModel;
  return far.map((other) => {
    const link = Object.freeze({ ...follow(row, from, through.by), ...follow(other, to, through.to) });
    return [table, rowId(table.key, link), link];
  });
}
