import { type Answer, encodeValue, pick, type Row, sameFields, sameValue } from "#protocol";
import type { SetModel } from "../define/model.js";
import type { Call, Scopes } from "../host/call.js";
import { rowPacker } from "../host/projection.js";
import { type Session, visible } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { Change } from "./change.js";
import { type FoundConflict, findConflicts } from "./check-tokens.js";
import { runActions, type Work } from "./handlers.js";
import { lockRows } from "./lock-rows.js";
import { checkStillInScope, checkTargetsInScope, findAll } from "./read-back.js";
import { planSteps } from "./steps.js";
import { needsRowValidation } from "./validate.js";
import { RowWriter } from "./write-rows.js";

/** All that had to be asked of async code before the transaction. */
export interface Attempt {
  readonly call: Call;
  readonly changes: readonly Change[];
  readonly scopes: Scopes;
  readonly mayRead: ReadonlySet<SetModel>;
  /** The stored rows that `validate` rules were shown. */
  readonly judged: ReadonlyMap<Change, Row>;
}

export interface Applied {
  readonly answer: Answer;
  /** By change, with every field where the set has an `afterCommit`. */
  readonly rows: readonly { readonly key: Row; readonly before: Row | undefined; readonly after: Row | undefined }[];
}

/** Nothing was written: there are conflicts, or rows have moved since a rule outside the transaction looked at them. */
export interface Blocked {
  readonly conflicts: readonly FoundConflict[];
  readonly outdated: readonly Change[];
}

const sameRow = (a: Row | undefined, b: Row | undefined): boolean =>
  a && b ? sameFields(Object.keys(a), a, b) : a === b;

/** The body of a changeset's transaction. */
export function* apply(session: Session, { call, changes, scopes, mayRead, judged }: Attempt): Task<Applied | Blocked> {
  const locked = yield* lockRows(session, changes, scopes);
  const { before, parents } = locked;
  const outdated = changes.filter(({ settled, index }) => settled && !sameRow(settled.store, visible(before[index])));
  if (outdated.length > 0) return { conflicts: [], outdated };
  const steps = yield* planSteps(session, changes, before);
  const conflicts = findConflicts(changes, locked, steps.freed, mayRead);
  const isUnjudged = (change: Change): boolean =>
    change.op === "update" && needsRowValidation(change) && !sameRow(judged.get(change), visible(before[change.index]));
  if (conflicts.length > 0 || changes.some(isUnjudged)) return { conflicts, outdated: [] };

  const work: Work = {
    session,
    ctx: call.ctx,
    keyOf: (index) => (steps.byChange[index] ?? (changes[index] as Change)).key,
  };
  yield* new RowWriter(work, steps).run();
  yield* runActions(work, changes);

  // RETURNING would not show what AFTER triggers and later writes have done to a row.
  const places = [
    ...changes.map(({ set, op, index }) => (op === "delete" ? undefined : { set, key: work.keyOf(index) })),
    ...parents.map(({ set, row }) => ({ set, key: pick(set.key, row) })),
  ];
  const after = yield* findAll(session, places, scopes);
  checkStillInScope(changes, after);
  yield* checkTargetsInScope(session, changes, before, after, scopes);

  const packer = rowPacker(call.runtime.model);
  for (let at = 0; at < places.length; at++) {
    const { set, key } = places[at] ?? (changes[at] as Change);
    const row = mayRead.has(set) ? visible(after[at]) : undefined;
    packer.add(set.name, row ?? key, !row);
  }
  const rows = changes.map(({ index, op }) => ({
    key: work.keyOf(index),
    before: op === "insert" ? undefined : visible(before[index]),
    after: visible(after[index]),
  }));
  const answer: Answer = {
    saved: packer.packed,
    parentsFrom: parents.map(({ set, row }) => encodeValue(row[set.roles.timestamp as string])),
    resolved: changes.flatMap(({ index, settled }) =>
      settled ? [{ change: index, kind: settled.kind, resolution: settled.resolution }] : [],
    ),
    derived: changes
      .filter(({ set }) => set.roles.whenChanged.length > 0)
      .flatMap(({ index, set, values }) => {
        const { before: old, after: row } = rows[index] as Applied["rows"][number];
        const fields =
          old && row
            ? set.roles.whenChanged.filter((field) => !(field in values) && !sameValue(old[field], row[field]))
            : [];
        return fields.length > 0 ? [[index, fields] as const] : [];
      }),
  };
  return { answer, rows };
}
