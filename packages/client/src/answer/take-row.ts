import { comparedTokens, pick, type Row, rowId } from "#protocol";
import type { Watches } from "../cache/admission.js";
import { expectedRow } from "../ledger/expected-row.js";
import { stoodAt } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import { outlineOf } from "../queue/outgoing.js";
import type { State } from "../state/state.js";
import type { AcceptedChange, SideEffect } from "./read-answer.js";

/**
 * Puts an answer's row in the cache, unless a load, a pull or another tab has brought a later state of it while the
 * save was on its way.
 */
export function takeRow({ cache, sets }: State, answered: AcceptedChange | SideEffect, watches: Watches): void {
  const { set: name, row, gone, part } = answered.current;
  const set = sets.get(name);
  if (!set || part) return;
  const isFromBefore = (cached: Row | undefined): boolean => predatesSave(set, cached, answered);
  const id = rowId(set.key, row);
  cache.admit({ kind: "answer", watches, isFromBefore }, set, id, gone ? undefined : row);
  const isNew = answered.kind === "change" && answered.sent.op === "insert";
  if (isNew && set.syncFilter?.outside.has(id)) set.syncFilter.added.add(id);
}

/**
 * The cache and the answer disagree, and no timestamp shows which is the later. The save succeeded, so until it was
 * made the row had the originals that its change named, or the tokens that its side effect reports. The first case that
 * fits decides:
 *
 * | Case                                 | The cache is from before the save if         |
 * | ------------------------------------ | -------------------------------------------- |
 * | The server resolved a conflict       | it has the row: a deletion is taken as later |
 * | The cache has no such row            | the save inserted it                         |
 * | The save inserted a row that was new | the answer says that it is gone again        |
 * | Otherwise                            | its row still has those originals            |
 */
function predatesSave(set: SetModel, cached: Row | undefined, answered: AcceptedChange | SideEffect): boolean {
  const isChange = answered.kind === "change";
  if (isChange && answered.wasResolved) return !!cached;
  if (!cached) return isChange ? answered.sent.op === "insert" : !answered.tokensBefore;
  const originals = isChange ? originalsOf(set, answered) : answered.tokensBefore;
  return originals ? stoodAt(cached, originals) : answered.current.gone;
}

function originalsOf(set: SetModel, { sent }: AcceptedChange): Row | null {
  const [expected, compared] = [expectedRow(sent.change), comparedTokens(set.roles, outlineOf(sent))];
  return expected && pick(compared.length > 0 ? compared : Object.keys(sent.change.values), expected);
}
