import { pick, type Row, type UnpackedRow } from "#protocol";
import type { SetModel } from "../model/sets.js";
import { outgoing } from "../queue/pack.js";
import { ownTemporaryKeys } from "../queue/temporary-keys.js";
import type { SealedChangeset } from "../state/changeset.js";
import type { Alias, Settlement } from "../state/notice.js";
import type { State } from "../state/state.js";
import type { Watch } from "../state/watch.js";
import { moveChildren } from "./move-children.js";
import { Moves } from "./moves.js";
import { type Acceptance, type Accepted, type AcceptedChange, readAnswer } from "./read-answer.js";
import { forgetStale } from "./stale-sets.js";
import { writesOf } from "./steps.js";
import { takeRow } from "./take-row.js";

/**
 * Takes in the server's acceptance of a changeset. `watches` have what the cache has learnt since it was sent. The
 * acceptances of one batch share their `moves`, which the caller then finishes.
 */
export function accept(
  state: State,
  changeset: SealedChangeset,
  reply: Accepted,
  watches: readonly (Watch | undefined)[],
  shared?: Moves,
): void {
  const { ledger, lineage } = state;
  const moves = shared ?? new Moves(state);
  moves.catchUp(changeset.slot);
  const acceptance = readAnswer(state, outgoing(state, changeset.slot), reply);
  const { changes, effects, stale } = acceptance;

  // Learn the new rows' keys, and what the save did to each row.
  const aliases = newKeys(changes);
  const hasNewKeys = aliases.length > 0;
  for (const [temporary, real] of aliases) lineage.alias(temporary, real);
  const writes = writesOf(state, acceptance, hasNewKeys);

  // The changeset leaves the ledger, and its rows enter the cache.
  for (const { sent } of changes) ledger.putChange(changeset.slot, sent.change.set, sent.change.id, undefined);
  ledger.putChangeset(changeset.slot, undefined);
  for (const each of changes) takeRow(state, each, watches);
  for (const each of effects) takeRow(state, each, watches);
  if (stale.length > 0) forgetStale(state, acceptance);

  // Whatever was built on the rows as they were moves over the save, so that it does not conflict with it.
  if (ledger.changesets.length > 0) moves.add(writes, hasNewKeys);
  // A new parent's edited children are found by its real key, so they must have that now.
  const isEdited = ({ name }: SetModel): boolean => !ledger.stacks(name).next().done;
  if (!shared || writes.some(({ set, step }) => step.isInsert && set.children.some(isEdited))) moves.finish();
  moveChildren(state, writes);

  const settlement = settlementOf(state, changeset, acceptance);
  state.announce({ settlement, steps: writes.map(({ step }) => step), aliases });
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
function settlementOf({ sets }: State, { id, slot, replaces }: SealedChangeset, acceptance: Acceptance): Settlement {
  const { changes, resolved, isPruned } = acceptance;
  const keyOf = ({ set, row }: UnpackedRow): Row => pick(sets.get(set)?.key ?? [], row);
  return {
    id,
    slot,
    replaces,
    saved: changes.map(({ sent, saved, current }) => {
      const shown = isPruned || sent.op === "check" ? current : saved;
      return { set: shown.set, key: keyOf(shown), row: shown.gone ? null : shown.row };
    }),
    resolved: resolved.flatMap((each) => {
      const saved = changes[each.change]?.saved;
      return saved ? { ...each, set: saved.set, key: keyOf(saved) } : [];
    }),
  };
}
