import { type Answer, encodeValue, type PackedRows, pick, type Row, rowId, sameValue } from "#protocol";
import type { Call } from "../../call/call.js";
import { rowPacker } from "../../call/projection.js";
import type { SetModel } from "../../define/model.js";
import { Budget } from "../../store/budget.js";
import { type Found, MESSAGES, Violation, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { WriteWatch } from "../../store/watch.js";
import type { Admitted } from "../2-admit/admit.js";
import type { LockedRows } from "../3-compare/lock-rows.js";
import type { NeededFields } from "../3-compare/needed-fields.js";
import type { Work } from "../4-write/handlers.js";
import type { PlannedWrite, PlannedWrites } from "../4-write/plan-writes.js";
import { type Change, groupBySet } from "../changeset/change.js";
import { type Failed, refusalOf } from "../changeset/refusal.js";
import { movedFields, parentsKnownToClient, unknownFields } from "./lean.js";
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
  /** `answer.saved` as it would be if it were not lean. Only where an interceptor needs them are its rows whole. */
  wholeRows(): PackedRows;
}

/** Reads the written rows back, checks that they are still the caller's to see, and makes the answer from them. */
export function* answerFor(
  { session, keyOf }: Work,
  { call, changes, scopes, mayRead, watched }: Admitted,
  { before, parents, graves }: LockedRows,
  writes: PlannedWrites,
  watch: WriteWatch | undefined,
  needed: ReadonlyMap<SetModel, NeededFields>,
): Task<Applied> {
  // A write cannot say what AFTER triggers and later writes do to its row. So only rows that have neither are not read.
  const places = [
    ...changes.map(({ set, op, index }) =>
      op === "delete" && writes.byChange[index]?.outcome !== "spared" ? undefined : { set, key: keyOf(index) },
    ),
    ...parents.map(({ set, row }) => ({ set, key: pick(set.key, row) })),
  ];
  const budget = Budget.whole(call.runtime.limits.maxReplyBytes);
  const isParent = (set: SetModel): boolean => parents.some((each) => each.set === set);
  const after = yield* findAll(
    session,
    places.map((place, at) => (writes.byChange[at]?.after ? undefined : place)),
    scopes,
    budget,
    (set) => (isParent(set) ? undefined : needed.get(set)?.afterWrite),
  );
  for (const { change, after: row } of writes.all) if (row) after[change.index] = row;
  checkParentsMoved(call, writes.all, parents, after.slice(changes.length));
  checkStillInScope(changes, after);
  yield* checkTargetsInScope(session, changes, before, after, scopes, budget);

  const partAt = (at: number, row: Row): string[] | undefined => {
    const change = changes[at];
    if (!change) {
      const parent = parents[at - changes.length] as LockedRows["parents"][number];
      return knownParents.has(parent.set) ? movedFields(parent.set, parent.row, row) : undefined;
    }
    // The client of a change that was resolved, or that dug up a deleted row, has not seen the row that it met.
    if (!change.asSent || change.settled || change.op === "delete" || graves.dugUp.has(change)) return undefined;
    return unknownFields(change, change.op === "insert" ? undefined : visible(before[at]), row);
  };
  const knownParents = parents.length > 0 ? parentsKnownToClient(changes) : new Set();
  const pack = (isLean: boolean): PackedRows => {
    const packer = rowPacker(call.runtime.model);
    for (let at = 0; at < places.length; at++) {
      const { set, key } = places[at] ?? (changes[at] as Change);
      const row = mayRead.has(set) ? visible(after[at]) : undefined;
      const part = row && isLean && partAt(at, row);
      if (row && part) packer.addPart(set.name, row, part);
      else packer.add(set.name, row ?? key, !row);
    }
    return packer.packed;
  };
  const rows = changes.map(({ index, op }) => ({
    key: keyOf(index),
    before: op === "insert" ? undefined : visible(before[index]),
    after: op === "delete" ? undefined : visible(after[index]),
  }));
  // The children that went with a removed parent are no news to a client.
  const effects =
    watch &&
    watched &&
    (yield* sideEffects(call, session, watch, watched, [...places.filter((place) => !!place), ...writes.all]));
  const answer: Answer = {
    ...(effects && { effects }),
    saved: pack(true),
    parentsFrom: parents.map(({ set, row }) => encodeValue(row[set.roles.timestamp as string])),
    resolved: changes.flatMap(({ index, settled }) =>
      settled ? [{ change: index, kind: settled.kind, resolution: settled.resolution }] : [],
    ),
    derived: changes
      .filter(({ set }) => set.roles.whenChanged.length > 0)
      .map((change) => [change.index, derivedTokens(change, rows[change.index])] as const)
      .filter(([, fields]) => fields.length > 0),
  };
  return { answer, rows, wholeRows: () => pack(false) };
}

/** The `whenChanged` tokens that the client did not write, and that a handler or a trigger has changed. */
function derivedTokens({ set, values }: Change, { before, after }: Partial<AppliedRow> = {}): string[] {
  if (!before || !after) return [];
  return set.roles.whenChanged.filter((field) => !(field in values) && !sameValue(before[field], after[field]));
}

/** A child's write is guarded by its parent's version. A trigger on the parent can skip the update that moves that. */
function checkParentsMoved(
  call: Call,
  writes: readonly PlannedWrite[],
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
    for (const write of writes) {
      const link = write.set.parent;
      if (
        write.outcome !== "written" ||
        link?.set !== parent ||
        !ids.has(rowId(link.from, { ...write.store, ...write.values }))
      )
        continue;
      call.runtime.warnOnce(
        `A write to ${write.set.name} did not move its parent's version. A trigger or a policy on ${parent.entity.name} skips an update of that column alone. Let such an update through.`,
      );
      // A child with a token of its own is still safe from a lost update.
      if (write.set.roles.always.length === 1 && write.op !== "insert")
        failed.push([write, new Violation("other", MESSAGES.trigger)]);
    }
  }
  if (failed.length > 0) throw refusalOf(failed);
}
