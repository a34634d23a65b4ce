import { pick, type Row, type RowId, rowId } from "#protocol";
import { type SetModel, tokensOf } from "../model/sets.js";
import { latestExpectedRow } from "../state/stack.js";
import type { State } from "../state/state.js";
import { type Step, stoodAt } from "../state/step.js";
import type { SideEffect } from "./read-answer.js";

/**
 * What a save did to a row that its changeset did not name. A base moves over this only if it has the tokens that the
 * row had before. Undefined for a row that is new, since no base can stand on it.
 *
 * | The row                                               | `after`                            |
 * | ----------------------------------------------------- | ---------------------------------- |
 * | is gone                                               | nothing                            |
 * | has a timestamp, and the answer shows all its fields  | the stored row                     |
 * | has none, so another's write may be among its fields  | its tokens                         |
 * | is a part that could not be filled in                 | its tokens                         |
 * | comes from a pruned receipt, and has been written since | its timestamp                    |
 */
export function stepOfEffect(state: State, set: SetModel, effect: SideEffect, isPruned: boolean): Step | undefined {
  const { saved, current, tokensBefore } = effect;
  if (!tokensBefore) return undefined;
  const id = rowId(set.key, saved.row);
  if (saved.gone) return removalStep(set, id, tokensBefore);
  const { timestamp } = set.roles;
  const isWhole = !!timestamp && !saved.part && (!isPruned || stoodAt(current.row, pick([timestamp], saved.row)));
  const after = isWhole ? (isPruned ? current : saved).row : pick(tokensOf(set), saved.row);
  const before = knownRow(state, set, id, tokensBefore);
  return { set: set.name, id, before, after, isWhole, isInsert: false, edited: [] };
}

export function removalStep(set: SetModel, id: RowId, row: Row): Step {
  return {
    set: set.name,
    id,
    before: pick(tokensOf(set), row),
    after: {},
    isWhole: false,
    isInsert: false,
    isGone: true,
  };
}

/** The client's own copy of the row that had these tokens, which shows what a form may still hold. Else the tokens. */
function knownRow({ cache, ledger }: State, set: SetModel, id: RowId, tokens: Row): Row {
  const copies = [cache.get(set, id), latestExpectedRow(ledger.stack(set.name, id)?.changes ?? [])];
  return copies.find((row) => row && stoodAt(row, tokens)) ?? tokens;
}
