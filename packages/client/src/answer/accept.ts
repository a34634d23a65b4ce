import { pick, type Row, type UnpackedRow } from "#protocol";
import type { Watches } from "../cache/admission.js";
import { moveChildren } from "../compositions/move-children.js";
import type { SealedChangeset } from "../ledger/changeset.js";
import { ownTemporaryKeys } from "../ledger/temporary-keys.js";
import type { SetModel } from "../model/sets.js";
import { outgoing } from "../queue/outgoing.js";
import { type Alias, namesOf, type Settlement } from "../state/notice.js";
import type { State } from "../state/state.js";
import { Moves } from "./moves.js";
import { type Acceptance, type Accepted, type AcceptedChange, readAnswer } from "./read-answer.js";
import { forgetStale } from "./stale-sets.js";
import { takeDocuments } from "./take-documents.js";
import { takeRow } from "./take-row.js";
import { writesOf } from "./writes.js";

/**
 * Takes in the server's acceptance of a changeset. `watches` have what the cache has learnt since it was sent. The
 * acceptances of one batch share their `moves`, which the caller then finishes.
 */
export function accept(
  state: State,
  changeset: SealedChangeset,
  reply: Accepted,
  watches: Watches,
  shared?: Moves,
): void {
  const { ledger, bases } = state;
  const moves = shared ?? new Moves(state);
  moves.catchUp(changeset.slot);
  const acceptance = readAnswer(state, outgoing(state, changeset.slot), reply);
  const { changes, effects, stale } = acceptance;

  // Learn the new rows' keys, and what the save did to each row.
  const aliases = newKeys(changes);
  const hasNewKeys = aliases.length > 0;
  for (const [temporary, real] of aliases) bases.keys.learn(temporary, real);
  const writes = writesOf(state.writerOf(changeset), changeset.slot, acceptance, hasNewKeys);

  // The changeset leaves the ledger, and its rows enter the cache.
  for (const { sent } of changes) ledger.putChange(changeset.slot, sent.change.set, sent.change.id, undefined);
  ledger.putChangeset(changeset.slot, undefined);
  for (const each of changes) takeRow(state, each, watches);
  for (const each of effects) takeRow(state, each, watches);
  if (stale.length > 0) forgetStale(state, acceptance);

  // Whatever was built on the rows as they were moves over the save, so that it does not conflict with it.
  if (!ledger.isEmpty) moves.add(writes, hasNewKeys);
  // A new parent's edited children are found by its real key, so they must have that now.
  const isEdited = ({ name }: SetModel): boolean => ledger.editedIds(name).length > 0;
  if (!shared || writes.some(({ set, write }) => write.isInsert && set.children.some(isEdited))) moves.finish();
  moveChildren(bases, writes);
  takeDocuments(state, reply.documents ?? [], watches);

  const settlement = settlementOf(state, changeset, acceptance);
  state.announce({ settlement, writes: writes.map(({ write }) => write), aliases });
}

function newKeys(changes: readonly AcceptedChange[]): Alias[] {
  const aliases: Alias[] = [];
  for (const { sent, saved } of changes)
    if (sent.op === "insert")
      for (const [field, key] of ownTemporaryKeys(sent.change)) aliases.push([key, saved.row[field]]);
  return aliases;
}

/**
 * What the application is told. A pruned receipt no longer has the saved rows, and no receipt has a row that was only
 * checked, so for those it gets the current ones.
 */
function settlementOf({ sets }: State, changeset: SealedChangeset, acceptance: Acceptance): Settlement {
  const { changes, resolved, form } = acceptance;
  const keyOf = ({ set, row }: UnpackedRow): Row => pick(sets.get(set)?.key ?? [], row);
  return {
    ...namesOf(changeset),
    saved: changes.map(({ sent, saved, current }) => {
      const shown = form === "pruned" || sent.op === "check" ? current : saved;
      return { set: shown.set, key: keyOf(shown), row: shown.gone ? null : shown.row };
    }),
    resolved: resolved.flatMap((each) => {
      const saved = changes[each.change]?.saved;
      return saved ? { ...each, set: saved.set, key: keyOf(saved) } : [];
    }),
  };
}
