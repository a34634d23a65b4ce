import { type Resolution, rowId } from "#protocol";
import { takes } from "../../send/on-conflict.js";
import type { AnyConflict } from "./fields.js";
import type { ConflictResolverText } from "./text.js";

export interface Offer {
  readonly resolution: AnyConflict["options"][number];
  readonly label: string;
}

/** The resolutions that can succeed, named for what each does to this kind of conflict. */
export function offersFor({ kind, options, isDependency }: AnyConflict, text: ConflictResolverText): Offer[] {
  // Here every resolution ends the same way, and several buttons would suggest a choice that there is not.
  if (isDependency || kind === "delete-delete") {
    const resolution = kind !== "update-delete" && options.includes("ClientWins") ? "ClientWins" : "StoreWins";
    return [{ resolution, label: text.proceed }];
  }
  const mine = kind === "update-delete" ? text.restore : kind === "delete-update" ? text.deleteAnyway : text.keepMine;
  const offers: Offer[] = [
    { resolution: "Merge", label: text.merge },
    { resolution: "ClientWins", label: mine },
    { resolution: "StoreWins", label: kind === "update-delete" ? text.acceptDeletion : text.takeTheirs },
  ];
  return offers.filter(({ resolution }) => options.includes(resolution));
}

export interface OfferForAll<C> {
  readonly resolution: Resolution;
  readonly label: string;
  /** Those that can take it with no choice to make. */
  readonly conflicts: readonly C[];
}

/** The resolutions that some of many conflicts can be given at once. */
export function offersForAll<C extends AnyConflict>(
  conflicts: readonly C[],
  text: ConflictResolverText,
): OfferForAll<C>[] {
  const offer = (resolution: Resolution, label: string): OfferForAll<C> => ({
    resolution,
    label,
    conflicts: conflicts.filter((conflict) => takes(conflict, resolution)),
  });
  const offers = [offer("Merge", text.merge), offer("ClientWins", text.keepMine), offer("StoreWins", text.takeTheirs)];
  return offers.filter((each) => each.conflicts.length > 0);
}

/** Names a conflict among many. It stays the same while the row is edited, and when the row conflicts again. */
export const nameOf = ({ set, key }: AnyConflict): string => `${set} ${rowId(Object.keys(key), { ...key })}`;
