import type { RowId } from "#protocol";
import { fold } from "../edit/fold.js";
import { dropNeedlessRemoval } from "../edit/needless-removal.js";
import { rejectRow } from "../edit/reject.js";
import type { SealedChangeset } from "../state/changeset.js";
import type { State } from "../state/state.js";
import type { Watch } from "../state/watch.js";

export const wireId = ({ id, retryId }: SealedChangeset): string => retryId ?? id;

/**
 * Runs `then` if the changeset is still sent, under `id` if one is given. Another tab may have had the answer first.
 * If that leaves it unapplied, the changes that were rejected while it was sent can go at last.
 */
export function ifUnanswered(
  state: State,
  slot: string,
  id: string | undefined,
  then: (sent: SealedChangeset, foreign: Watch | undefined) => void,
): void {
  state.run((foreign) => {
    const changeset = state.ledger.changeset(slot);
    if (changeset?.state !== "sent" || (id !== undefined && id !== wireId(changeset))) return;
    then(changeset, foreign);
    dropRejected(state, slot);
    for (const { set, id, isTaken } of [...state.ledger.contents(slot)])
      if (isTaken) dropNeedlessRemoval(state, set, id);
  });
}

function dropRejected(state: State, slot: string): void {
  const changeset = state.ledger.changeset(slot);
  if (!changeset?.rejected || changeset.state === "sent") return;
  state.ledger.putChangeset(slot, { ...changeset, rejected: undefined });
  for (const [name, id] of changeset.rejected) passInsertOn(state, slot, name, id);
  for (const [name, id] of changeset.rejected) {
    const set = state.sets.get(name);
    if (set) rejectRow(state, set, id, (change) => change.slot === slot);
  }
}

/** A rejected draft is shown until now. An edit that was made of it meanwhile must not go with it, and so takes over its insert. */
function passInsertOn({ ledger }: State, slot: string, set: string, id: RowId): void {
  const [first, later] = ledger.stack(set, id)?.changes ?? [];
  if (first?.slot !== slot || first.op !== "insert" || later?.op !== "update") return;
  ledger.replace(later, fold(first, later));
  ledger.replace(first, undefined);
}
