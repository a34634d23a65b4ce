import { type Answer, encodeValue, pick, type Row, rowId, sameValue } from "#protocol";
import type { Call } from "../../call/call.js";
import { rowPacker } from "../../call/projection.js";
import { Budget } from "../../store/budget.js";
import { type Found, MESSAGES, Violation, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { WriteWatch } from "../../store/watch.js";
import { type Change, groupBySet } from "../1-parse/change.js";
import type { Admitted } from "../2-admit/admit.js";
import type { LockedRows } from "../3-compare/lock-rows.js";
import type { Work } from "../4-write/handlers.js";
import { type Failed, refusalOf } from "../4-write/refusal.js";
import type { Step, Steps } from "../4-write/steps.js";
import { checkStillInScope, checkTargetsInScope, findAll } from "./read-back.js";
import { sideEffects } from "./side-effects.js";
/** What a change came to. The rows have every field where the set has an `afterCommit`. */
export interface AppliedRow {
  readonly key: Row;
  readonly before: Row | undefined;
  readonly after: Row | undefined;
}

export interface Applied {
  readonly answer: Answer;
  /** By the change's index. */
  readonly rows: readonly AppliedRow[];
}

/** Reads the written rows back, checks that they are still the caller's to see, and makes the answer from them. */
export function* answerFor(
  { session, keyOf }: Work,
  { call, changes, scopes, mayRead, watched }: Admitted,
  { before, parents }: LockedRows,
  steps: Steps,
  watch: WriteWatch | undefined,
): Task<Applied> {
  // RETURNING would not show what AFTER triggers and later writes have done to a row.
  const places = [
    ...changes.map(({ set, op, index }) =>
      op === "delete" && steps.byChange[index]?.outcome !== "spared" ? undefined : { set, key: keyOf(index) },
    ),
    ...parents.map(({ set, row }) => ({ set, key: pick(set.key, row) })),
  ];
  const budget = Budget.whole(call.runtime.limits.maxReplyBytes);
  const after = yield* findAll(session, places, scopes, budget);
  checkParentsMoved(call, steps.all, parents, after.slice(changes.length));
  checkStillInScope(changes, after);
  yield* checkTargetsInScope(session, changes, before, after, scopes, budget);

  const packer = rowPacker(call.runtime.model);
  for (let at = 0; at < places.length; at++) {
    const { set, key } = places[at] ?? (changes[at] as Change);
    const row = mayRead.has(set) ? visible(after[at]) : undefined;
    packer.add(set.name, row ?? key, !row);
  }
  const rows = changes.map(({ index, op }) => ({
    key: keyOf(index),
    before: op === "insert" ? undefined : visible(before[index]),
    after: op === "delete" ? undefined : visible(after[index]),
  }));
  // The children that went with a removed parent are no news to a client.
  const effects =
    watch &&
    watched &&
    (yield* sideEffects(call, session, watch, watched, [...places.filter((place) => !!place), ...steps.all]));
  const answer: Answer = {
    ...(effects && { effects }),
    saved: packer.packed,
    parentsFrom: parents.map(({ set, row }) => encodeValue(row[set.roles.timestamp as string])),
    resolved: changes.flatMap(({ index, settled }) =>
      settled ? [{ change: index, kind: settled.kind, resolution: settled.resolution }] : [],
    ),
    derived: changes
      .filter(({ set }) => set.roles.whenChanged.length > 0)
      .map((change) => [change.index, derivedTokens(change, rows[change.index])] as const)
      .filter(([, fields]) => fields.length > 0),
  };
  return { answer, rows };
}

/** The `whenChanged` tokens that the client did not write, and that a handler or a trigger has changed. */
function derivedTokens({ set, values }: Change, { before, after }: Partial<AppliedRow> = {}): string[] {
  if (!before || !after) return [];
  return set.roles.whenChanged.filter((field) => !(field in values) && !sameValue(before[field], after[field]));
}

/** A child's write is guarded by its parent's version. A trigger on the parent can skip the update that moves that. */
function checkParentsMoved(
  call: Call,
  steps: readonly Step[],
  parents: LockedRows["parents"],
  after: readonly Found[],
): void {
  const unmoved = parents.filter(({ set, row }, at) => {
    const now = visible(after[at]);
    return now && sameValue(now[set.roles.timestamp as string], row[set.roles.timestamp as string]);
  });
  const failed: Failed[] = [];
  for (const [parent, rows] of groupBySet(unmoved)) {
    const ids = new Set(rows.map(({ row }) => rowId(parent.key, row)));
    for (const step of steps) {
      const link = step.set.parent;
      if (
        step.outcome !== "written" ||
        link?.set !== parent ||
        !ids.has(rowId(link.from, { ...step.store, ...step.values }))
      )
        continue;
      call.runtime.warnOnce(
        `A write to ${step.set.name} did not move its parent's version. A trigger or a policy on ${parent.entity.name} skips an update of that column alone. Let such an update through.`,
      );
      // A child with a token of its own is still safe from a lost update.
      if (step.set.roles.always.length === 1 && step.op !== "insert")
        failed.push([step, new Violation("other", MESSAGES.trigger)]);
    }
  }
  if (failed.length > 0) throw refusalOf(failed);
}
