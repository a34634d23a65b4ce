import type { RowId } from "#protocol";
import { fold } from "../edit/fold.js";
import { dropNeedlessRemoval } from "../edit/needless-removal.js";
import { rejectRow } from "../edit/reject.js";
import { type SealedChangeset, wireId } from "../state/changeset.js";
import type { State } from "../state/state.js";

/** The changesets that await an answer, in the order in which they were sent. */
export const sentChangesets = ({ ledger }: State): SealedChangeset[] =>
  ledger.changesets.filter((each): each is SealedChangeset => each.state === "sent");

/**
 * Within an operation, runs `then` if the changeset is still sent, under `id` if one is given. Another tab may have had
 * the answer first. If that leaves it unapplied, then so is the rest of its batch, which is queued again. The changes
 * that were rejected while they were sent can then go at last.
 */
export function ifUnanswered(
  state: State,
  slot: string,
  id: string | undefined,
  then: (sent: SealedChangeset) => void,
): void {
  const { ledger } = state;
  const changeset = ledger.changeset(slot);
  if (changeset?.state !== "sent" || (id !== undefined && id !== wireId(changeset))) return;
  then(changeset);
  if (!ledger.isIn(slot, "queued", "parked")) return;
  const batch = changeset.batch ?? wireId(changeset);
  const rest = sentChangesets(state).filter((each) => each.rejected && each.batch === batch);
  for (const each of rest) ledger.putChangeset(each.slot, { ...each, state: "queued", attempts: 0 });
  for (const each of [changeset, ...rest]) {
    dropRejected(state, each.slot);
    for (const { set, id, isTaken } of [...ledger.contents(each.slot)])
      if (isTaken) dropNeedlessRemoval(state, set, id);
  }
}

function dropRejected(state: State, slot: string): void {
  const changeset = state.ledger.changeset(slot);
  if (!changeset?.rejected || changeset.state === "sent") return;
  state.ledger.putChangeset(slot, { ...changeset, rejected: undefined, batch: undefined });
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
