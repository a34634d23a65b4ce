import { pick, type Row } from "#protocol";
import type { Change } from "../ledger/change.js";
import { type Origins, originsIn, REVISION, revisionOf } from "../ledger/origins.js";
import { without } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";

// A resolution may make a new change from a row and its edits. What it copies keeps the schema that it was made for.

/** The origins of what is copied from a `row`, and from the `changes` that were made on it. */
export function copiedOrigins(row: Row, changes: readonly Change[] = []): Origins | undefined {
  let all = originsIn(row);
  for (const { values, origins } of changes)
    if (all || origins) all = { ...(without(Object.keys(values), all ?? {}) as Origins), ...origins };
  return all;
}

/** The fields that this client's schema lacks. Only the server can say what becomes of them. */
export const unknownFields = (set: SetModel, values: Row): string[] =>
  Object.keys(values).filter((field) => field !== REVISION && !set.roles.names.includes(field));

/** The values that insert a `row` again, which shows these `changes`. */
export function insertedAgain(
  set: SetModel,
  row: Row,
  changes: readonly Change[] = [],
): Pick<Change, "values" | "origins"> {
  const mayBeForeign = revisionOf(row) ? [row] : changes.map(({ values }) => values);
  const unknown = mayBeForeign.flatMap((values) => unknownFields(set, values));
  return { values: pick([...set.roles.insertable, ...unknown], row), origins: copiedOrigins(row, changes) };
}
