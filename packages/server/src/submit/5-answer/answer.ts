import { type Answer, type Effects, encodeValue, type PackedRows, type Row, sameValue } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { Budget } from "../../store/budget.js";
import { type Found, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import type { Admitted } from "../2-admit/admit.js";
import type { Work } from "../4-write/handlers.js";
import type { Change } from "../changeset/change.js";
import { checkParentsMoved, type MovedParent, parentsKnownToClient, versionBefore } from "../compositions/seams.js";
import { checkStillInScope, checkTargetsInScope } from "./check-scope.js";
import { mayBeLean, movedFields, unknownFields } from "./lean.js";
import { keyOfParent, type ReadBack, readBack } from "./read-back.js";
import type { Saving } from "./saving.js";
import { type FreshAnswer, freshAnswer } from "./server-answer.js";
import { runDeferredTriggers, sideEffects } from "./side-effects.js";

/** What a change came to. The rows have every field where the set has an `afterCommit`. */
export interface AppliedRow {
  readonly key: Row;
  readonly before: Row | undefined;
  readonly after: Row | undefined;
}

export interface Applied {
  /** As they were written, with any conflicts settled. */
  readonly changes: readonly Change[];
  readonly answer: FreshAnswer;
  /** The inserts that turned out to bring back a soft-deleted row. */
  readonly restoringInserts: readonly Change[];
  rowOf(change: Change): AppliedRow;
  /** `answer.saved` as it would be if it were not lean. Only where an interceptor needs them are its rows whole. */
  wholeRows(): PackedRows;
}

/** Reads the written rows back, checks that they are still the caller's to see, and makes the answer from them. */
export function* answerFor(work: Work, saving: Saving, reaches: Reaches): Task<Applied> {
  const { session, keyOf } = work;
  const { admitted, locked, writes } = saving;
  const { call, watched } = admitted;
  const { watch } = work.watching;
  if (watch) yield* runDeferredTriggers(watch, reaches);
  const parents = locked.parents.moved();
  const budget = Budget.whole(call.runtime.limits.maxReplyBytes);
  const { after, parentsAfter, places } = yield* readBack(work, saving, parents, budget);
  checkParentsMoved(call, writes.all, parents, parentsAfter);
  checkStillInScope(admitted, after);
  yield* checkTargetsInScope(session, saving, after, budget);

  // The children that went with a removed parent are among the writes, and are no news to a client.
  const effects =
    watch &&
    watched &&
    (yield* sideEffects(call, session, watch, watched, [...places.filter((place) => !!place), ...writes.all]));
  return appliedFrom(saving, { keyOf, after, parents, parentsAfter }, effects);
}

export function appliedFrom(
  { admitted, locked }: Saving,
  read: Omit<SavedRows, "before">,
  effects: Effects | undefined,
): Applied {
  const { changes } = admitted;
  const { keyOf, after, parents } = read;
  const { before } = locked;
  const rowOf = ({ index, op }: Change): AppliedRow => ({
    key: keyOf(index),
    before: op === "insert" ? undefined : visible(before[index]),
    after: op === "delete" ? undefined : visible(after[index]),
  });
  const rows: SavedRows = { ...read, before };
  const answer = freshAnswer({
    ...(effects && { effects }),
    saved: packSaved(admitted, rows, "lean"),
    parentsFrom: parents.map((parent) => encodeValue(versionBefore(parent))),
    resolved: resolvedConflicts(changes),
    derived: derivedTokens(changes, rowOf),
  });
  const { restoringInserts } = locked.graves;
  return {
    changes: admitted.changes,
    answer,
    restoringInserts,
    rowOf,
    wholeRows: () => packSaved(admitted, rows, "whole"),
  };
}

interface SavedRows extends Pick<ReadBack, "after" | "parentsAfter">, Pick<Work, "keyOf"> {
  readonly before: readonly Found[];
  readonly parents: readonly MovedParent[];
}

/** A row for each change, and then one for each moved parent. One that is gone, or may not be read, has only its key. */
function packSaved({ call, changes, mayRead }: Admitted, rows: SavedRows, kind: FreshAnswer["kind"]): PackedRows {
  const { keyOf, before, after, parents, parentsAfter } = rows;
  const packer = call.projection.packer();
  const shown = (set: SetModel, found: Found): Row | undefined => (mayRead.has(set) ? visible(found) : undefined);

  // Rows with the same fields share a layout, so even the name of a hidden field would show where that has changed.
  const addPart = (set: SetModel, row: Row, fields: string[]): void =>
    packer.addPart(
      set.name,
      row,
      set.roles.optional.length > 0 ? fields.filter((field) => !call.sight.hides(set, field)) : fields,
    );

  for (const change of changes) {
    const { set, op, index } = change;
    const row = shown(set, after[index]);
    if (!row) packer.add(set.name, keyOf(index), true);
    else if (kind === "lean" && mayBeLean(change)) {
      const had = op === "insert" ? undefined : visible(before[index]);
      addPart(set, row, unknownFields(change, had, row));
    } else packer.add(set.name, row);
  }

  const known = kind === "lean" && parents.length > 0 ? parentsKnownToClient(changes) : undefined;
  for (const [at, parent] of parents.entries()) {
    const { set } = parent;
    const row = shown(set, parentsAfter[at]);
    if (!row) packer.add(set.name, keyOfParent(parent), true);
    else if (known?.has(set)) addPart(set, row, movedFields(set, parent.row, row));
    else packer.add(set.name, row);
  }
  return packer.packed;
}

export function resolvedConflicts(changes: readonly Change[]): Answer["resolved"] {
  const resolved: Answer["resolved"][number][] = [];
  for (const { index, settled } of changes)
    if (settled) resolved.push({ change: index, kind: settled.kind, resolution: settled.resolution });
  return resolved;
}

/** The `whenChanged` tokens that the client did not write, and that a handler or a trigger has changed. */
export function derivedTokens(
  changes: readonly Change[],
  rowOf: (change: Change) => Omit<AppliedRow, "key">,
): Answer["derived"] {
  const derived: [number, string[]][] = [];
  for (const change of changes) {
    const { whenChanged } = change.set.roles;
    if (whenChanged.length === 0) continue;
    const { before, after } = rowOf(change);
    if (!before || !after) continue;
    const fields = whenChanged.filter(
      (field) => !(field in change.values) && field in before && !sameValue(before[field], after[field]),
    );
    if (fields.length > 0) derived.push([change.index, fields]);
  }
  return derived;
}
