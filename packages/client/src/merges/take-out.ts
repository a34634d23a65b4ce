import type { Change } from "../ledger/change.js";
import { expectedRow } from "../ledger/expected-row.js";
import type { Ledger } from "../ledger/ledger.js";
import { originOf, revisionOf, withDerivedValue } from "../ledger/origins.js";
import { untilRemoved, viewOf } from "../ledger/stack.js";
import type { SetModel } from "../model/sets.js";
import { mergingFieldsOf } from "./across-writers.js";
import { mergedValue } from "./merge-fields.js";

/**
 * An update is about to be dropped from anywhere among its writer's changes of a row. In a field that merges, each later
 * value includes its edit: after 10 → 12 → 15 → 16, to drop the second must leave 10 → 12 → 13. A text from which the edit
 * cannot be parted stays as it was entered, and so does a figure of another revision, which may be in another unit.
 */
export function takeOutOfLater(ledger: Ledger, set: SetModel, dropped: Change): void {
  if (dropped.op !== "update") return;
  const ownChain = (): Change[] =>
    ledger.changesTo(dropped.set, dropped.id).filter((each) => ledger.writerOf(each) === ledger.writerOf(dropped));
  for (const field of mergingFieldsOf(set, dropped)) {
    const chain = ownChain();
    const at = chain.indexOf(dropped);
    const before = valueBeneath(set, dropped, chain.slice(0, at), field);
    const revision = revisionIn(dropped, field);
    if (before === undefined || revisionBeneath(dropped, chain.slice(0, at), field) !== revision) continue;
    for (const later of untilRemoved(chain.slice(at)).slice(1)) {
      if (!(field in later.values) || ledger.isIn(later.slot, "sent")) continue;
      if (revisionIn(later, field) !== revision) continue;
      const value = set.merges.get(field)?.(dropped.values[field], before, later.values[field]);
      if (value !== undefined) ledger.replace(later, withDerivedValue(later, field, value));
    }
  }
}

const revisionIn = (change: Change, field: string): number | undefined => originOf(change, field)?.revision;

function revisionBeneath(change: Change, earlier: Change[], field: string): number | undefined {
  const last = earlier.findLast(({ op, values }) => op === "insert" || field in values);
  return last ? revisionIn(last, field) : revisionOf(expectedRow(change));
}

/** What the field was before the change: its original, with the edits of the writer's `earlier` changes. */
function valueBeneath(set: SetModel, change: Change, earlier: Change[], field: string): unknown {
  const original = change.op === "update" ? change.base?.row : undefined;
  if (!original) return viewOf(earlier)?.[field];
  const last = earlier.findLast(({ values }) => field in values);
  return last ? mergedValue(set, last, field, original) : original[field];
}
