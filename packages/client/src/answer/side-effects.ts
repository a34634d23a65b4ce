import { type AnswerForm, ownDoing, pick, type Row, type RowId, rowId } from "#protocol";
import type { SavedWrite, Signature } from "../bases/saved-write.js";
import { latestExpectedRow } from "../ledger/stack.js";
import { stoodAt } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import type { SideEffect } from "./read-answer.js";

/**
 * What a save did to a row that its changeset did not name. A base moves over this only if it has the tokens that the
 * row had before. Undefined for a row that is new, since no base can stand on it.
 */
export function writeOfEffect(
  writer: Writer,
  by: Signature,
  set: SetModel,
  { saved, current, tokensBefore }: SideEffect,
  form: AnswerForm,
): SavedWrite | undefined {
  if (!tokensBefore) return undefined;
  const id = rowId(set.key, saved.row);
  if (saved.gone) return removalOf(by, set, id, tokensBefore);
  // A pruned receipt has only the row's version. If the store still has that, it has the rest too.
  const isPruned = form === "pruned";
  const isComplete = !saved.part && (!isPruned || hasSavedVersion(set, current.row, saved.row));
  const stored = isPruned && isComplete ? current.row : saved.row;
  const { after, isWhole } = ownDoing(set.roles, { kind: "side-effect", isComplete }, stored);
  const before = knownRow(writer, set, id, tokensBefore);
  return { set: set.name, id, ...by, before, after, isWhole, isInsert: false, edited: [] };
}

export const hasSavedVersion = ({ roles: { timestamp } }: SetModel, current: Row, saved: Row): boolean =>
  !!timestamp && stoodAt(current, pick([timestamp], saved));

export function removalOf(by: Signature, set: SetModel, id: RowId, row: Row): SavedWrite {
  const before = pick(set.roles.ownTokens, row);
  return { set: set.name, id, ...by, before, after: {}, isWhole: false, isInsert: false, isGone: true };
}

/** The client's own copy of the row that had these tokens, which shows what a form may still hold. Else the tokens. */
function knownRow(writer: Writer, set: SetModel, id: RowId, tokens: Row): Row {
  const copies = [writer.state.cache.get(set, id), latestExpectedRow(writer.stack(set.name, id)?.changes ?? [])];
  return copies.find((row) => row && stoodAt(row, tokens)) ?? tokens;
}
