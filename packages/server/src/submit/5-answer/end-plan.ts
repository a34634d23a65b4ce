import { type Answer, encodeValue, IfmatchError, pick, type Row, rowId } from "#protocol";
import { digestOfRow } from "../../call/projection.js";
import type { SetModel } from "../../define/model.js";
import type { Ended, Ending, Plan } from "../../store/plan/plan.js";
import { type ReceiptKey, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import type { Work } from "../4-write/handlers.js";
import { type Change, writesNothing } from "../changeset/change.js";
import { expectParentsMoved, type MovedParent, versionBefore } from "../compositions/seams.js";
import { type Applied, appliedFrom, derivedTokens, resolvedConflicts } from "./answer.js";
import { expectTargetsInScope, leavesScope, pointersAreKnown } from "./check-scope.js";
import { type Outline, outlineAnswer } from "./outline.js";
import type { Saving } from "./saving.js";
import { type FreshAnswer, freshAnswer, toReceiptBody } from "./server-answer.js";
import { runDeferredTriggers } from "./side-effects.js";

export interface EndOptions {
  /** Absent for a changeset without an id, which gets no receipt. */
  readonly receiptKey: ReceiptKey | undefined;
  readonly digest: string | null;
  /** Called before the commit, where there are transactions. It throws if the answer could not be sent. */
  readonly inspect: ((answer: FreshAnswer) => void) | undefined;
}

/** An answer with more rows is seldom within a page, and gains nothing from one round trip less. */
const MAX_ROWS = 10_000;

/** False if the plan must be sent first: actions and the search for side effects read rows, and `inspect` the answer. */
export function mayEndAtOnce(
  plan: Plan,
  { watching }: Work,
  { admitted }: Saving,
  { receiptKey, inspect }: EndOptions,
): boolean {
  if (plan.onlyBatches) return true;
  const { changes } = admitted;
  const isSimple = changes.length <= MAX_ROWS && changes.every(({ actions }) => actions.length === 0);
  // If the reply to the commit cannot be had, only a receipt can say what has become of the save.
  return plan.isDistant && !!receiptKey && isSimple && !watching.isOn && !inspect;
}

/**
 * Ends a plan in the round trip that has its writes: what answer.ts checks becomes guards, and the database writes the
 * receipt. Undefined, with nothing done, if the answer must be seen first, and the driver can do that.
 */
export function* endPlan(
  plan: Plan,
  work: Work,
  saving: Saving,
  reaches: Reaches,
  options: EndOptions,
): Task<Applied | undefined> {
  const { admitted, locked } = saving;
  const { changes } = admitted;
  const { watching } = work;
  const parents = locked.parents.moved();
  const outline = outlineAnswer(plan, work, saving, parents, reaches);
  const isComplete = outline.isComplete && !mayDeriveTokens(saving, reaches) && pointersAreKnown(saving);
  if (!plan.onlyBatches && !isComplete) return undefined;

  const { watch } = watching;
  if (watch) yield* runDeferredTriggers(watch, reaches);
  yield* expectParentsMoved(plan, parents);
  yield* expectTargetsInScope(plan, saving, watching.isOn);
  const { opening, closing, layouts, knownRows } = receiptAround(saving, outline, parents);
  const { receiptKey: key, digest } = options;
  const own = ownRows(saving, parents, watching.isThroughout);
  const ended = yield* plan.end({
    groups: outline.groups.map((group, n) => ({ ...group, layout: layouts[n] as number })),
    knownRows,
    receipt: key && { key, digest, opening, closing },
    watched: watch && { watch, own },
    outOfScope: (at) => leavesScope(changes.slice(at, at + 1)),
  });
  try {
    const applied = appliedAfter(ended, work, saving, parents);
    options.inspect?.(applied.answer);
    return applied;
  } catch (cause) {
    throw new IfmatchError("INTERNAL_SERVER_ERROR", "The changeset is saved, but its rows cannot be sent back.", {
      cause,
    });
  }
}

function appliedAfter(
  { rows, stale }: Ended,
  { keyOf }: Work,
  saving: Saving,
  parents: readonly MovedParent[],
): Applied {
  const { admitted, writes } = saving;
  const after = rows();
  const parentsAfter = after.splice(admitted.changes.length);
  for (const write of writes.byChange)
    if (write?.op === "insert") write.key = pick(write.set.key, after[write.change.index] as Row);
  const effects = stale.length > 0 ? { rows: { layouts: [], rows: [] }, before: [], stale } : undefined;
  return appliedFrom(saving, { keyOf, after, parents, parentsAfter }, effects);
}

/** Whether the save could change a `whenChanged` token that its client did not write. Only the rows can show that. */
function mayDeriveTokens({ admitted, writes }: Saving, reaches: Reaches): boolean {
  return admitted.changes.some(({ set, op, values, index }) =>
    set.roles.whenChanged.some((field) => {
      if (op !== "update" || field in values) return false;
      const isAutomatic = !!set.entity.fields.get(field)?.column.onUpdateFn || !!reaches.get(set)?.altersOtherColumns;
      return isAutomatic || field in (writes.byChange[index]?.values ?? {});
    }),
  );
}

/** How many rows of each watched set the watch will have noted that are no side effects. */
function ownRows(
  { admitted, writes }: Saving,
  parents: readonly MovedParent[],
  areNoted: boolean,
): Map<SetModel, number> {
  const own = new Map([...(admitted.watched?.keys() ?? [])].map((set) => [set, new Set<unknown>()]));
  if (areNoted) {
    // An insert's own key may not be known yet, and its change's then tells it from the others.
    for (const { set, op, key, change } of writes.all)
      own.get(set)?.add(rowId(set.key, op === "insert" ? change.key : key));
    for (const { set, key, actions } of admitted.changes)
      if (actions.length > 0) own.get(set)?.add(rowId(set.key, key));
    for (const { set, row } of parents) own.get(set)?.add(rowId(set.key, row));
  }
  return new Map([...own].map(([set, ids]) => [set, ids.size]));
}

interface Around extends Pick<Ending, "knownRows"> {
  readonly opening: string;
  readonly closing: string;
  /** Of each group. */
  readonly layouts: readonly number[];
}

/** The receipt's body, less the rows that are read back. One empty row stands for each group, to get its layout. */
function receiptAround(saving: Saving, { groups, gone }: Outline, parents: readonly MovedParent[]): Around {
  const { admitted, locked, writes } = saving;
  const { changes, call, mayRead } = admitted;
  const packer = call.projection.packer();
  for (const { set, form, kept } of groups) {
    if (form === "part") packer.addPart(set.name, {}, kept);
    else packer.add(set.name, {}, form === "gone");
  }
  for (const { set, key } of gone.values()) packer.add(set.name, key, true);

  const unwritten = new Map<number, string>();
  for (const { set, index } of changes.filter(writesNothing)) {
    const row = mayRead.has(set) && visible(locked.before[index]);
    if (row) unwritten.set(index, digestOfRow(set, row));
  }
  const asWritten = ({ index, op }: Change) => {
    const before = op === "update" ? visible(locked.before[index]) : undefined;
    return { before, after: before && { ...before, ...writes.byChange[index]?.values } };
  };
  const answer = freshAnswer({
    saved: packer.packed,
    parentsFrom: parents.map((parent) => encodeValue(versionBefore(parent))),
    resolved: resolvedConflicts(changes),
    derived: derivedTokens(changes, asWritten),
  });
  const body = toReceiptBody({ answer, unwritten: unwritten.size > 0 ? unwritten : undefined });
  const { saved, ...others }: Answer = JSON.parse(body);
  const closing = "]}}";
  return {
    opening: JSON.stringify({ ...others, saved: { layouts: saved.layouts, rows: [] } }).slice(0, -closing.length),
    closing,
    layouts: groups.map((_, n) => saved.rows[n]?.[0] as number),
    knownRows: new Map([...gone.keys()].map((at, n) => [at, JSON.stringify(saved.rows[groups.length + n])])),
  };
}
