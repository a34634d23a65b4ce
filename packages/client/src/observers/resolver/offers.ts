import { type Resolution, rowId } from "#protocol";
import type { ResolutionOrRestore } from "../../edit/conflict.js";
import { takes } from "../../send/on-conflict.js";
import type { AnyConflict } from "./fields.js";
import type { Words } from "./text.js";

export interface Offer {
  readonly resolution: ResolutionOrRestore;
  readonly label: string;
}

/** The resolutions that can succeed, named for what each does to this kind of conflict. */
export function offersFor(conflict: AnyConflict, text: Words): Offer[] {
  const { kind, options, isDependency } = conflict;
  const giveUp = (label: string): Offer => ({ resolution: "StoreWins", label });
  // `"ClientWins"` would also bring the row back, but would undo what others saved before the delete.
  if (conflict.canRestore && !conflict.store)
    return [{ resolution: "Restore", label: text.restore }, giveUp(text.acceptDeletion)];
  // Here every resolution ends the same way, and several buttons would suggest a choice that there is not.
  if (isDependency || kind === "delete-delete") {
    const resolution = kind !== "update-delete" && options.includes("ClientWins") ? "ClientWins" : "StoreWins";
    return [{ resolution, label: text.proceed }];
  }
  if (conflict.newChild && conflict.store) return [{ resolution: "Merge", label: text.merge }, giveUp(text.discardNew)];
  const mine = kind === "update-delete" ? text.restore : kind === "delete-update" ? text.deleteAnyway : text.keepMine;
  const offers: Offer[] = [
    { resolution: "Merge", label: text.merge },
    { resolution: "ClientWins", label: mine },
    giveUp(kind === "update-delete" ? text.acceptDeletion : text.takeTheirs),
  ];
  return offers.filter(({ resolution }) => options.includes(resolution as Resolution));
}

/** What `onResolved` is told. A restore merges. */
export const toldAs = (resolution: ResolutionOrRestore): Resolution =>
  resolution === "Restore" ? "Merge" : resolution;

export interface OfferForAll<C> extends Offer {
  /** Those that can take it with no choice to make. */
  readonly conflicts: readonly C[];
}

/** The resolutions that some of many conflicts can be given at once. */
export function offersForAll<C extends AnyConflict>(conflicts: readonly C[], text: Words): OfferForAll<C>[] {
  const offer = (resolution: ResolutionOrRestore, label: string, among: readonly C[]): OfferForAll<C> => ({
    resolution,
    label,
    conflicts: among.filter((conflict) => takes(conflict, resolution)),
  });
  const isAddable = ({ newChild, store }: C): boolean => !!newChild && !!store;
  const offers = [
    offer("Merge", text.merge, conflicts),
    offer("Restore", text.restore, conflicts),
    offer(
      "ClientWins",
      text.keepMine,
      conflicts.filter((each) => !(each.canRestore && !each.store) && !isAddable(each)),
    ),
    // "Take theirs" does not say that a new row would be discarded, so only that row's own card offers it.
    offer(
      "StoreWins",
      text.takeTheirs,
      conflicts.filter((each) => !isAddable(each)),
    ),
  ];
  return offers.filter((each) => each.conflicts.length > 0);
}

export const nameOfRow = ({ set, key }: Pick<AnyConflict, "set" | "key">): string =>
  `${set} ${rowId(Object.keys(key), { ...key })}`;

/** Names a conflict among many. It stays the same while the row is edited, and when the row conflicts again. */
export function nameOf(conflict: AnyConflict): string {
  // A parent can have a conflict of its own, one as a document, and one for each new child.
  const { newChild, children } = conflict;
  return `${nameOfRow(conflict)}${newChild ? ` adds ${nameOfRow(newChild)}` : children ? " as a whole" : ""}`;
}
