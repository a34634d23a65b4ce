import { IfmatchError } from "#protocol";
import type { SealedChangeset } from "../ledger/changeset.js";
import { misuse } from "../model/misuse.js";
import type { State } from "../state/state.js";

export function checkId(id: unknown, caller: string): void {
  if (typeof id === "string") return;
  throw misuse(`${caller} takes the id of a sealed changeset. Open edits have none: see submit and rejectChanges.`);
}

/** A changeset answers to each id that its edits have had. */
export const isKnownAs = (names: Pick<SealedChangeset, "id" | "replaces">, id: string): boolean =>
  names.id === id || names.replaces.includes(id);

export const findChangeset = ({ ledger }: State, id: string): SealedChangeset | undefined =>
  ledger.queue.find((each) => isKnownAs(each, id));

export const inDoubt = (): IfmatchError =>
  new IfmatchError(
    "PRECONDITION_FAILED",
    "This changeset may have been saved, and the server no longer knows. Check its rows, and then call rejectChanges.",
  );
