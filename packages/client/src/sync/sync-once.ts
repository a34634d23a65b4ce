import type { IfmatchError } from "#protocol";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import { reasonOf } from "../net/abort.js";
import { Unsent } from "../net/failures.js";
import { sendQueue } from "../send/send.js";
import { allowsOtherRequests, StepAside } from "../send/step-aside.js";
import { sentChangesets } from "../send/unanswered.js";
import { pull } from "./pull.js";

/**
 * Sends the queue, and then pulls. Each page of the pull is a turn of its own that begins by sending, so that a save
 * does not wait for a long download. When `stop` aborts, it rejects before its next turn, and the status shows no error.
 *
 * A save that cannot get through keeps no pull waiting: its failure is thrown after that.
 */
export async function syncOnce(
  link: Link,
  roots: readonly SetModel[],
  mustPull: boolean,
  stop?: AbortSignal,
): Promise<void> {
  const { ledger } = link.state;
  const stepAside = stop && new StepAside(link);
  const pulls = mustPull && roots.length > 0;
  let unsent: IfmatchError | undefined;
  const send = (): Promise<void> | undefined => (unsent ? undefined : sendQueue(link, stepAside));
  const afterSending = (step: () => Promise<unknown>): Promise<void> =>
    link.exclusively(async () => {
      if (stop?.aborted) throw reasonOf(stop);
      const { user } = ledger;
      // If another user has signed in, that queue waits for its owner, and this sync is for the newcomer.
      await send()?.catch((error: IfmatchError) => {
        if (pulls && mayConcernOnlySaves(link, error)) unsent = error;
        else if (error.code !== "WRONG_USER" || ledger.user === user) throw error;
      });
      await step();
      // The reply may have shown that a user is back whose own queue was waiting.
      if (ledger.user !== user) await send();
    });
  await link.reporting(async () => {
    if (pulls) await pull(link, roots, afterSending);
    else await afterSending(async () => roots.length === 0 && ledger.hasOtherUsers && link.call("identify", {}));
    if (unsent) throw unsent;
  }, stop);
  // With the rest, so that other tabs drop a failure of their own which this one never heard of.
  link.status.set({ syncedAt: new Date(), error: null });
}

/** The client has held a save back, or one has failed again. A first failure is most often the network's. */
function mayConcernOnlySaves({ state }: Link, error: IfmatchError): boolean {
  const [sent] = sentChangesets(state);
  return allowsOtherRequests(error) && (error instanceof Unsent || (!!sent && (sent.attempts > 1 || !!sent.rejected)));
}
