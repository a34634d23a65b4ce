import type { RowId } from "#protocol";
import { rejectChanges } from "../edit/reject.js";
import type { Link } from "../link/link.js";
import { parentId, type SetModel } from "../model/sets.js";
import { identifyingRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import { idOf } from "../state/views.js";
import { withdrawSent } from "./send.js";
import { sentChangesets } from "./settle.js";

/**
 * Drops edits. Those of a changeset that has been sent must stay until the server says that it is not applied, so this
 * notes them on it, asks the server to withdraw it, and gives false. If that fails, the next send asks again.
 */
export function reject(link: Link, set?: SetModel, target?: unknown): boolean {
  const { state } = link;
  const { ledger } = state;
  const id = set && target !== undefined ? idOf(state, set, target) : undefined;
  if (rejectChanges(state, set, target)) return true;
  for (const { slot } of ledger.changesets.filter((each) => each.state === "sent")) {
    const rows = ledger
      .changesOf(slot)
      .filter((change) => !set || isWithin(state, state.sets.get(change.set), change.id, set, id))
      .map((change) => [change.set, change.id] as const);
    if (rows.length === 0) continue;
    state.run(() => {
      const sent = ledger.changeset(slot);
      if (sent?.state === "sent") ledger.putChangeset(slot, { ...sent, rejected: [...(sent.rejected ?? []), ...rows] });
    });
    // Those that were sent before it are withdrawn too, since answers must be taken in in their order.
    const withdraw = async (): Promise<void> => {
      while (sentChangesets(state).some((each) => each.slot === slot && each.rejected)) await withdrawSent(link);
    };
    link.reporting(() => link.exclusively(withdraw)).catch(() => {});
  }
  return false;
}

/** Whether a row is `owner`'s row `ownerId`, or part of it through a composition. With no id, any row of `owner` will do. */
function isWithin(
  state: State,
  set: SetModel | undefined,
  id: RowId | undefined,
  owner: SetModel,
  ownerId: RowId | undefined,
): boolean {
  if (!set || id === undefined) return false;
  if (set === owner) return ownerId === undefined || id === ownerId;
  const row = identifyingRow(state.ledger.stack(set.name, id)?.changes[0]) ?? state.cache.get(set, id);
  return isWithin(state, set.parent?.set, row && parentId(set, row), owner, ownerId);
}
