import type { Row } from "#protocol";
import type { Call } from "../../call/call.js";
import type { SetModel } from "../../define/model.js";
import { Budget, bytesOfRow, fewerThan, OverBudget } from "../../store/budget.js";
import { type Found, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Admitted } from "../2-admit/admit.js";
import { groupBySet } from "../changeset/change.js";
import type { FoundConflict } from "../changeset/conflict.js";
import { findAll } from "../changeset/look-up.js";
import type { LockedRows } from "./lock-rows.js";

/**
 * The first conflicts that fit one reply, each with its whole stored row. It throws if not even one does. The others
 * are found again once these are resolved, since the changeset is judged afresh each time.
 */
export function* showConflicts(
  session: Session,
  { call, scopes }: Admitted,
  { partlyRead }: LockedRows,
  conflicts: readonly FoundConflict[],
): Task<FoundConflict[]> {
  const budget = Budget.whole(call.runtime.limits.maxReplyBytes);
  const shown: FoundConflict[] = [];
  const fields = fieldsToShow(call, conflicts);
  for (let count = conflicts.length; shown.length < conflicts.length; ) {
    const next = conflicts.slice(shown.length, shown.length + count);
    const places = next.map((each) => (each.store && partlyRead.has(each.set) ? each : undefined));
    const found = yield* ifItFits(findAll(session, places, scopes, budget.copy(), (set) => fields.get(set)));
    // The new children of one parent each show it, so a row that is at hand can fill the reply too.
    const whole = found && next.map((each, at) => (places[at] ? { ...each, store: visible(found[at]) } : each));
    if (whole && budget.spend(whole.reduce((bytes, { store }) => bytes + bytesOfStore(store), 0)))
      for (const each of whole) shown.push(each);
    else if (next.length > 1) count = fewerThan(next.length);
    else break;
  }
  if (shown.length === 0) throw budget.exceeded();
  return shown;
}

/** By set, where that is less than the whole row: a lazy field is read only if a change names it, or a rule will see it. */
function fieldsToShow(call: Call, conflicts: readonly FoundConflict[]): Map<SetModel, readonly string[] | undefined> {
  const fields = new Map<SetModel, readonly string[] | undefined>();
  for (const [set, group] of groupBySet(conflicts)) {
    if (set.roles.optional.length === 0 || set.rules.onConflict) continue;
    const named = set.roles.optional.filter((field) => group.some(({ change }) => field in change.values));
    fields.set(set, call.projection.with(new Map([[set, named]])).toRead(set));
  }
  return fields;
}

const bytesOfStore = (store: Row | undefined): number => (store ? bytesOfRow(store) : 0);

function* ifItFits(read: Task<Found[]>): Task<Found[] | undefined> {
  try {
    return yield* read;
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
}
