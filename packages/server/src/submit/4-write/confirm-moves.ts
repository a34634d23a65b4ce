import { follow, type Row, rowId, sameValue } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { isSql } from "../../drizzle/fragments.js";
import { readLinked } from "../../load/include.js";
import type { Budget } from "../../store/budget.js";
import { type Session, Violation, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import { groupBySet } from "../1-parse/change.js";
import { type Failed, refusalOf } from "./refusal.js";
import type { Step } from "./steps.js";

// Rows move before the deletes run, so that the cascade from an old parent spares them. The database then has no reason
// to object to a move under a row that one of those deletes takes, and its cascade destroys the moved row without a word.
// So, after the writes:
//
// | The moved row                  | Its new parent                 | Verdict                                       |
// | ------------------------------ | ------------------------------ | --------------------------------------------- |
// | Is there, with its foreign key | Any                            | Fine                                          |
// | Was gone before it could move  | Any                            | Refused: it went with the parent that it left |
// | Is gone, or its key is null    | Is there                       | Fine: it went with a parent that it has kept  |
// | Is gone, or its key is null    | Is gone, or is no set's to see | Refused                                       |

const TAKEN_FIRST = "Could not move before a delete in this save took the row. Save the move first.";
const PARENT_DELETED = "Refers to a row that this save deletes.";

/** An insert, or an update, with the foreign key fields to which it gives new values. */
interface Move {
  readonly step: Step;
  readonly fields: readonly string[];
}

/** Throws if one of the changeset's deletes has undone one of its moves. */
export function* confirmMoves(session: Session, steps: readonly Step[], reaches: Reaches, budget: Budget): Task<void> {
  if (!steps.some(({ op }) => op === "delete")) return;
  const failed: Failed[] = [];
  for (const [set, group] of groupBySet(steps.filter(({ op }) => op !== "delete"))) {
    const declared = set.references.flatMap(({ from }) => from);
    const linking = [...new Set([...declared, ...(reaches.get(set)?.foreignKeyFields ?? [])])];
    const moves = group
      .map((step): Move => ({ step, fields: linking.filter((field) => isChanged(step, field)) }))
      .filter(({ fields }) => fields.length > 0);
    if (moves.length === 0) continue;
    const found = yield* session.find(
      set,
      moves.map(({ step }) => step.key),
      { only: linking },
    );
    const undone: Move[] = [];
    for (const [at, { step, fields }] of moves.entries()) {
      const row = visible(found[at]);
      const lost = fields.filter((field) => step.values[field] !== null && (!row || row[field] === null));
      if (!row && step.outcome !== "written") failed.push([step, new Violation("reference", TAKEN_FIRST, fields)]);
      else if (lost.length > 0) undone.push({ step, fields: lost });
    }
    for (const { step, fields } of yield* withoutParent(session, set, undone, budget))
      failed.push([step, new Violation("reference", PARENT_DELETED, fields)]);
  }
  if (failed.length > 0) throw refusalOf(failed);
}

/** What an SQL expression from a handler gave is not known. */
function isChanged({ op, values, store }: Step, field: string): boolean {
  const value = values[field];
  return value !== undefined && !isSql(value) && !sameValue(value, op === "insert" ? null : store?.[field]);
}

/** The moves, less the fields that lead to a stored row. */
function* withoutParent(session: Session, set: SetModel, moves: readonly Move[], budget: Budget): Task<Move[]> {
  const asWritten = ({ step }: Move): Row => ({ ...step.store, ...step.values });
  let left = [...moves];
  for (const link of set.references) {
    const { from, to } = link;
    const linked = left.filter(({ fields }) => fields.some((field) => from.includes(field)));
    const parents = yield* readLinked(session, linked.map(asWritten), link, { only: to, budget });
    const stored = new Set(parents.map((parent) => rowId(to, parent)));
    left = left.flatMap((move) => {
      const parent = follow(asWritten(move), from, to);
      if (!parent || !stored.has(rowId(to, parent))) return [move];
      const fields = move.fields.filter((field) => !from.includes(field));
      return fields.length > 0 ? [{ ...move, fields }] : [];
    });
  }
  return left;
}
