import { timedId, timeInId } from "#protocol";
import { attemptsOf, type Changeset, firstSealOf, type SealedChangeset } from "../ledger/changeset.js";
import { newId } from "../model/ids.js";
import type { State } from "../state/state.js";

function hasConflict({ ledger }: State, { slot }: Changeset): boolean {
  for (const { conflict } of ledger.contents(slot)) if (conflict) return true;
  return false;
}

/** It was parked by conflicts, and they have all been resolved. */
export const isResolved = (state: State, changeset: Changeset): boolean =>
  changeset.state === "parked" && changeset.error?.code === "CONFLICT" && !hasConflict(state, changeset);

/** For a changeset that is sealed now. */
export const newChangesetId = ({ clockLag }: State): string => timedId(newId(), Math.max(Date.now() + clockLag, 1));

/** Queues a changeset under a new id, without its conflicts and errors. Any old id was spent on a refusal. */
export function enterQueue(
  { ledger }: State,
  changeset: Changeset,
  id: string,
  place: Pick<SealedChangeset, "order" | "isRetry"> = { order: changeset.order },
): void {
  const { slot, user, writer, replaces, absorbed, limits, retries } = changeset;
  for (const change of [...ledger.contents(slot)]) {
    if (change.conflict || change.errors) ledger.replace(change, { ...change, conflict: undefined, errors: undefined });
  }
  ledger.putChangeset(slot, {
    slot,
    user,
    ...(writer && { writer }),
    ...(absorbed?.length && { absorbed }),
    ...(limits && { limits }),
    ...(retries && { retries }),
    ...(changeset.id && { earlierAttempts: attemptsOf(changeset), firstSealedAt: firstSealOf(changeset) }),
    ...place,
    ...(changeset.state === "parked" && changeset.isMerging && { isMerging: true }),
    id,
    sealedAt: timeInId(id),
    state: "queued",
    attempts: 0,
    replaces: [...replaces, ...(changeset.id ? [changeset.id] : [])],
  });
}

/** The server refused it for some other reason than a conflict, and it may go again. */
export const isRefused = (changeset: Changeset): boolean =>
  changeset.state === "parked" && !changeset.mayBeSaved && changeset.error?.code !== "CONFLICT";

/** It is refused, or is a refusal that is only being tried again. */
export const awaitsCorrection = (changeset: SealedChangeset): boolean => isRefused(changeset) || !!changeset.isRetry;
