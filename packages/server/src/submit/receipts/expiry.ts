import { badRequest, IfmatchError, isDate } from "#protocol";
import type { Runtime } from "../../call/call.js";

// With `receiptDays`, a receipt is deleted once the time that its own request gave is that long ago. A retry gives the same
// time, so a wrong clock can keep a receipt longer or get a save refused, and cannot get one applied twice.
//
// | A request with no receipt was sealed           | It is                                               |
// | ---------------------------------------------- | --------------------------------------------------- |
// | no later than one whose receipt was deleted    | refused by every host. It may have been applied.    |
// | later, but more than `receiptDays` ago         | refused, and its id is spent                        |
// | later still, or it does not say when           | applied                                             |

export const DAY_MS = 86_400_000;

/** The changeset is too old to be applied. */
export class Expired extends IfmatchError {
  constructor(
    sealedAt: number,
    readonly mayBeDeleted: boolean,
  ) {
    const day = new Date(sealedAt).toISOString().slice(0, 10);
    const remedy = mayBeDeleted
      ? "It may have been saved then: the server no longer knows. Look at the stored rows, reject these edits, and make again any that are missing."
      : "Nothing was saved. Submit it again if it is still wanted.";
    super(
      "PRECONDITION_FAILED",
      `This changeset is dated ${day}, which is longer ago than the server allows. ${remedy}`,
    );
  }
}

export const mayHaveBeenApplied = (error: unknown): boolean => error instanceof Expired && error.mayBeDeleted;

/** A clock that is set before 1970 counts as being at its start. */
export function readSealedAt(given: unknown): number | undefined {
  if (given === undefined) return undefined;
  const time = isDate(given) ? given.getTime() : given;
  if (typeof time === "number" && new Date(time).getTime() === time) return Math.max(time, 1);
  throw badRequest('A changeset\'s "sealedAt" must be a Date, or a whole number of milliseconds since 1970.');
}

/** What was sealed before this time is too old. It is 0 without `receiptDays`. */
export const oldestAllowed = ({ receiptDays }: Runtime): number =>
  Math.max(Math.floor(Date.now() - receiptDays * DAY_MS), 0);

export function refuseIfOld(runtime: Runtime, sealedAt: number | undefined): void {
  if (sealedAt !== undefined && sealedAt < oldestAllowed(runtime)) throw new Expired(sealedAt, false);
}
