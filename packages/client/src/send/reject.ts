import { isWithin } from "../compositions/family.js";
import { rejectChanges } from "../edit/reject.js";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import { withdrawSent } from "./send.js";
import { sentChangesets } from "./unanswered.js";

/**
 * Drops edits. Those of a changeset that has been sent must stay until the server says that it is not applied, so this
 * notes them on it, asks the server to withdraw it, and gives false. If that fails, the next send asks again.
 */
export function reject(link: Link, set?: SetModel, target?: unknown): boolean {
  const { state } = link;
  const { ledger, client, bases } = state;
  const id = set && target !== undefined ? bases.keys.idOf(set, target) : undefined;
  if (rejectChanges(client, set, target)) return true;
  for (const { slot } of sentChangesets(state).filter(client.answersFor)) {
    const rows = ledger
      .changesOf(slot)
      .filter((change) => !set || isWithin(client, state.sets.get(change.set), change.id, { set, id }))
      .map((change) => [change.set, change.id] as const);
    if (rows.length === 0) continue;
    state.run(() => {
      const sent = ledger.changeset(slot);
      if (sent?.state === "sent") ledger.putChangeset(slot, { ...sent, rejected: [...(sent.rejected ?? []), ...rows] });
    });
    withdrawRejected(link, slot).catch(() => {});
  }
  return false;
}

/** Withdraws a changeset that has `rejected` rows. So are those sent before it, since answers are taken in in their order. */
export function withdrawRejected(link: Link, slot: string): Promise<void> {
  const withdraw = async (): Promise<void> => {
    while (sentChangesets(link.state).some((each) => each.slot === slot && each.rejected)) await withdrawSent(link);
  };
  return link.reporting(() => link.exclusively(withdraw));
}
