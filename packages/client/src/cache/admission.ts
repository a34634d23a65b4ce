import type { Row, RowId } from "#protocol";
import { compareVersions, sameState } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { Watch } from "./watch.js";

// Every row enters the cache by `Cache.admit`, and these rules decide whether it does. It leaves the same way, when
// a source says that there is none. These are all the reasons, and the files that find them:
//
// | A cached row is dropped because                                             | Said in                    |
// | --------------------------------------------------------------------------- | -------------------------- |
// | a load that has every match, or every row of an include, lacks it           | `sync/absences.ts`         |
// | a pull lists it as deleted, or as outside the scope or the sync filter      | `sync/add-up.ts`           |
// | a pull brings its parent without it, or downloads its set afresh without it | `sync/add-up.ts`           |
// | a save's answer, or a conflict, shows it as gone                            | `answer/take-row.ts`, `park.ts` |
// | a load, an answer or a conflict has dropped its parent in a composition     | `weightOf`, below         |
// | a conflict or a restore brings its document without it                      | `answer/take-documents.ts` |
// | another tab has dropped it from the storage, for any of these reasons       | `link/replay.ts`           |
// | its set was emptied                                                         | `State.clearCache`         |

/** Where a row, or the word that there is none, comes from. */
export type Source =
  | { readonly kind: "load"; readonly watches: Watches }
  /** `isAfresh` if it replaces all that the client has of its set. */
  | { readonly kind: "pull"; readonly watches: Watches; readonly isAfresh: boolean }
  /** `isFromBefore` tells whether what the cache has is from before the save. */
  | { readonly kind: "answer"; readonly watches: Watches; isFromBefore(cached: Row | undefined): boolean }
  /** `base` is the row that the refused change expected. */
  | { readonly kind: "conflict"; readonly watches: Watches; readonly base: Row | undefined }
  /** A composition's root with all that is below it, as a conflict or a restore brings them. */
  | { readonly kind: "document"; readonly watches: Watches }
  /** A page that a server has rendered, at an unknown time. */
  | { readonly kind: "hydration"; readonly mayBeGone: boolean }
  /** What this or another tab has admitted before: as the storage has it, or on its parent's new version. Also a clearing. */
  | { readonly kind: "cached" };

/** What the cache has learnt since the request was sent: in this tab, and from other tabs' writes. */
export type Watches = readonly (Watch | undefined)[];

export const CACHED: Source = { kind: "cached" };

/** A row, or the word that there is none, beside what the cache has under its key. */
export interface Arrival {
  readonly set: SetModel;
  readonly id: RowId;
  readonly row: Row | undefined;
  readonly cached: Row | undefined;
}

export type Verdict = "take" | "skip" | "doubt";

/**
 * Whether a reply is later than what the cache has learnt while it was on its way.
 *
 * | Meanwhile the cache has                            | Verdict |
 * | -------------------------------------------------- | ------- |
 * | learnt nothing of the row, or the same             | `take`  |
 * | learnt an earlier version                          | `take`  |
 * | learnt a later version                             | `skip`  |
 * | learnt something else, and no timestamp orders it  | `doubt` |
 */
export function verdictOn({ set, id, row, cached }: Arrival, watch: Watch | undefined): Verdict {
  if (!watch?.has(set, id, row) || sameState(set, cached, row)) return "take";
  const order = compareVersions(set, row, cached);
  if (order === undefined) return "doubt";
  return order > 0 ? "take" : "skip";
}

/**
 * The cache never goes back in time, nor revives a deleted row.
 *
 * | Source         | Is admitted if                                                                              |
 * | -------------- | ------------------------------------------------------------------------------------------- |
 * | load, pull     | the verdict is `take`. In doubt, they have already asked the server again.                  |
 * | document       | the verdict is `take`                                                                       |
 * | answer         | it is `take`, or is `doubt` and the cache is from before the save                           |
 * | conflict       | it is `take`, or the cache still has the base, which the conflict shows the store has left  |
 * | hydration      | it is the cached row or a later version, or there is none and the row cannot have gone      |
 * | cached         | always                                                                                      |
 */
export function isAdmitted(source: Source, arrival: Arrival): boolean {
  const { set, row, cached } = arrival;
  const isNewer = (watch: Watch | undefined): boolean => verdictOn(arrival, watch) === "take";
  switch (source.kind) {
    case "load":
    case "pull":
    case "document":
      return source.watches.every(isNewer);
    case "answer":
      return source.watches.every((watch) => {
        const verdict = verdictOn(arrival, watch);
        return verdict === "doubt" ? source.isFromBefore(cached) : verdict === "take";
      });
    case "conflict":
      return sameState(set, cached, source.base) || source.watches.every(isNewer);
    case "hydration":
      return cached ? (compareVersions(set, row, cached) ?? 0) > 0 || sameState(set, cached, row) : !source.mayBeGone;
    case "cached":
      return true;
  }
}

export interface Weight {
  /** It is news to the replies that are still on their way, which must not undo it. Even an equal row is. */
  readonly isCertain: boolean;
  /** A row that goes takes its children in a composition along. */
  readonly dropsChildren: boolean;
}

/**
 * A row that a load lacks may only have left its filter, and a rendered row may be old, so neither is certain. A pull
 * and a storage name each child that goes.
 */
export function weightOf({ kind }: Source, row: Row | undefined): Weight {
  return {
    isCertain: kind === "load" ? !!row : kind !== "hydration",
    dropsChildren: !row && kind !== "pull" && kind !== "cached",
  };
}
