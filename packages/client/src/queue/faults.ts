import { IfmatchError } from "#protocol";
import { attemptsOf, type SealedChangeset } from "../ledger/changeset.js";

// A fault is a failure that says nothing against a changeset's edits, so the same edits may be saved at another try.
//
// | It was parked for                             | Background sync tries it again    | `status.error` says so |
// | --------------------------------------------- | --------------------------------- | ---------------------- |
// | the service's 500                             | `MAX_RETRIES` times               | after those            |
// | a failure that may pass: `send/step-aside.ts` | for ever, after those more slowly | after those            |
// | anything else                                 | never                             | never                  |

const MAX_RETRIES = 5;

const mayPass = ({ error }: SealedChangeset): boolean =>
  error?.code === "NETWORK" || error?.code === "SERVICE_UNAVAILABLE";

const isFaulted = (parked: SealedChangeset): boolean =>
  !parked.mayBeSaved && (parked.error?.code === "INTERNAL_SERVER_ERROR" || mayPass(parked));

/** It has had its retries, and has failed each time. */
export const isStuck = (parked: SealedChangeset): boolean => isFaulted(parked) && (parked.retries ?? 0) >= MAX_RETRIES;

export const isWorthRetrying = (parked: SealedChangeset): boolean =>
  isFaulted(parked) && (mayPass(parked) || !isStuck(parked));

/** Other saves do not try it again, as they do a refusal: each would have to wait for its timeout. */
export const isLeftToBackground = (parked: SealedChangeset): boolean =>
  isFaulted(parked) && (mayPass(parked) || !!parked.retries);

export function stuckError(stuck: SealedChangeset): IfmatchError {
  const { code, message } = stuck.error as IfmatchError;
  return new IfmatchError(code, `A save has failed ${attemptsOf(stuck)} times, and its edits are kept. ${message}`);
}
