import { PARENT_VERSION, pick, type Row, sameValue } from "#protocol";
import { without } from "../model/rows.js";
import type { Base } from "./base.js";
import { type Change, makeChange, trimmed } from "./change.js";
import { expectedBase, withBase } from "./expected-row.js";
import { type Origins, revisionOf } from "./origins.js";

/** The values that differ from `row`'s. */
export function differing(values: Row, row: Row | null | undefined): Row {
  return row
    ? Object.fromEntries(Object.entries(values).filter(([field, value]) => !sameValue(value, row[field])))
    : values;
}

export function inBoth(a: Change["builtOn"], b: Change["builtOn"]): Change["builtOn"] {
  return (a ?? (b && []))?.filter((slot) => b?.includes(slot));
}

/**
 * One change that does what two do in turn, in the later one's changeset. Undefined if they cancel out.
 *
 * | Earlier             | Later         | Together                                                     |
 * | ------------------- | ------------- | ------------------------------------------------------------ |
 * | restore             | delete        | nothing                                                      |
 * | restore             | insert        | that insert, which itself brings the row back                |
 * | check               | insert        | that insert, unless it replaces a row that its user removed  |
 * | update              | insert        | that insert, if only another writer's removal had made room  |
 * | any other           | insert        | the later insert, replacing the row that the earlier expects |
 * | insert of a new row | delete        | nothing, unless it is a link that `mayExist`                 |
 * | any other           | delete        | a delete                                                     |
 * | insert              | update, check | the insert, with the values and actions of both              |
 * | any other           | update, check | an update with the same, less values that the base has       |
 *
 * A restore after a delete only cancels that. An update that is left with nothing to write is `trimmed` to a check, or to nothing.
 */
export function fold(earlier: Change, later: Change): Change | undefined {
  const base = foldedBase(earlier, later);
  const both = {
    ...later,
    order: earlier.order,
    isGuarded: earlier.isGuarded || later.isGuarded,
    isRestore: earlier.op !== "delete" && (earlier.isRestore || later.isRestore) ? true : undefined,
    isTaken: earlier.isTaken,
    // The two go together, so they move only over what both have shown.
    builtOn: inBoth(earlier.builtOn, later.builtOn),
  };
  if (later.op === "delete" && earlier.op === "insert" && !earlier.replacedRow) {
    const removedRow = pick([...Object.keys(earlier.values), PARENT_VERSION], earlier.draft);
    return earlier.mayExist ? makeChange(both, { ...both, op: "delete", removedRow }) : undefined;
  }
  if (later.op === "delete" && earlier.isRestore) return undefined;
  if (later.op === "insert" && earlier.isRestore) return makeChange(both, { ...later, replacedRow: null });
  const neverRemoved = earlier.op === "check" || (earlier.op === "update" && !!later.builtOn);
  if (later.op === "insert" && !later.replacedRow && neverRemoved) return both;
  if (later.op === "insert" || later.op === "delete") return withBase(both, base);
  const values = { ...earlier.values, ...later.values };
  const actions = [...earlier.actions, ...later.actions];
  if (earlier.seen) both.seen = { ...earlier.seen, ...later.seen };
  if (earlier.origins)
    both.origins = { ...(without(Object.keys(later.values), earlier.origins) as Origins), ...later.origins };
  if (earlier.op === "insert") {
    const { draft, replacedRow, mayExist } = earlier;
    return makeChange(both, { ...both, op: "insert", draft, replacedRow, mayExist, values, actions });
  }
  // A value that the base has may be there to take back another writer's, which is saved first.
  const mayTakeBack = earlier.builtOn?.length || later.builtOn?.length;
  // Under another schema, the same figure may mean something else.
  const mayMeanOther = both.origins || revisionOf(base?.row);
  const needed = mayTakeBack || mayMeanOther ? values : differing(values, base?.row);
  return trimmed(makeChange(both, { ...both, op: "update", base, values: needed, actions }));
}

/**
 * After an insert or a delete, only the earlier change knows what the store should have. After an update or a check,
 * the later one's base was merged from the earlier one's, and so speaks for both.
 */
function foldedBase(earlier: Change, later: Change): Base | null {
  if (earlier.op === "insert" || earlier.op === "delete") return expectedBase(earlier);
  return expectedBase(later) ?? earlier.base;
}
