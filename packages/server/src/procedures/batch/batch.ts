import { setImmediate as otherWork } from "node:timers/promises";
import { MAX_FOLLOWERS, type Row } from "#protocol";
import type { Call } from "../../call/call.js";
import { readArray, readObject } from "../../call/input.js";
import { mayHaveBeenApplied } from "../../submit/receipts/expiry.js";
import { isCurrent } from "../../submit/revisions/seams.js";
import type { Outcome } from "../../submit/submit.js";
import { Failure, reportFault } from "../failure.js";
import { replyFor, replyWithDocuments, submitAlone, submitOne } from "../packed.js";
import { buildOn } from "./build-on.js";
import { cellsOf, writesNothing } from "./cells.js";
import { Trace } from "./trace.js";

// A submit may bring `followers`: the changesets that are next in its client's queue. Each has its own transaction,
// receipt and reply. A follower is applied only if this very request has applied all that go before it, so a client that
// knows one id of a batch to be spent knows that the later ones were not applied either.
//
// | A follower                                            | Is                                               |
// | ----------------------------------------------------- | ------------------------------------------------ |
// | comes after a spent id, or the batch is full          | not looked at                                    |
// | comes after a receipt's answer or a resolved conflict | withdrawn: only the client can move it over that |
// | comes after a changeset that wrote nothing            | withdrawn                                        |
// | is of another revision, or comes after one            | withdrawn                                        |
// | would take the batch past `maxChanges`                | withdrawn                                        |
// | meets a conflict or a refusal                         | spent, with no reason given and no `onConflict`  |
// | is any other                                          | built on the earlier ones, and applied           |
//
// The client sends a spent follower again, under a new id and at the head of a request. So every conflict is judged on
// originals that the client chose, and every error passes through the application's middleware and formatter.

/** A batch takes on no further changeset after this many milliseconds, to stay well within a gateway's timeout. */
const MAX_DURATION = 5000;
/** Nor once its replies have this share of `maxReplyBytes`, since the next one may have all of that. */
const MAX_REPLY_SHARE = 1 / 8;
/** A synchronous driver never waits, so other requests get a turn after this many milliseconds. */
const MAX_TURN = 10;

export async function packedSubmit(call: Call, sent: Row): Promise<string> {
  const message = sent.revisedId === undefined ? sent : { ...sent, id: sent.revisedId };
  if (message.followers === undefined) return submitAlone(call, message);
  const { runtime } = call;
  const followers = readArray('"followers"', message.followers)
    .slice(0, MAX_FOLLOWERS)
    .map((each) => readObject("A follower", each));
  const start = performance.now();
  let last: Sent = { message, outcome: await submitOne(call, message) };
  const first = message.mergeFrom
    ? await replyWithDocuments(call, message, last.outcome)
    : replyFor(call, last.outcome);
  const isFirstTry = last.outcome.kind === "applied";
  const trace = new Trace(runtime.model);
  const replies: string[] = [];
  let [length, changes, turnStart] = [first.length, countOf(message), start];
  let mayApply = true;

  for (const follower of followers) {
    const now = performance.now();
    const isFull = now - start > MAX_DURATION || length > runtime.limits.maxReplyBytes * MAX_REPLY_SHARE;
    if (isFull || last.outcome.kind === "spent") break;
    if (now - turnStart > MAX_TURN) turnStart = await otherWork().then(() => performance.now());
    changes += countOf(follower);
    mayApply &&= changes <= runtime.limits.maxChanges;
    const built: Row | undefined = mayApply ? builtOnLast(call, trace, last, follower) : undefined;
    mayApply = !!built;
    const { id, user, sealedAt } = follower;
    const outcome = await submitFollower(call, built ?? { id, user, sealedAt, withdraw: true }, isFirstTry);
    if (!outcome) break;
    last = { message: built ?? follower, outcome };
    const reply = replyFor(call, outcome);
    replies.push(reply);
    length += reply.length;
  }
  return `${first.slice(0, -1)},"followers":[${replies.join()}]}`;
}

interface Sent {
  readonly message: Row;
  readonly outcome: Outcome;
}

const countOf = ({ changes }: Row): number => (Array.isArray(changes) ? changes.length : 0);

/** Undefined if the follower has to be withdrawn. If it is malformed, its client is told so when it goes first. */
function builtOnLast({ runtime }: Call, trace: Trace, { message, outcome }: Sent, follower: Row): Row | undefined {
  if (outcome.kind !== "applied" || outcome.answer.resolved.length > 0) return undefined;
  // Only an upgraded changeset names the fields that an answer has, and it is upgraded after its receipt's lookup.
  if (!isCurrent(runtime.model, message) || !isCurrent(runtime.model, follower)) return undefined;
  try {
    // Pruning deletes the receipt of a changeset that wrote nothing. Its client would take the later ones for unapplied.
    if (cellsOf(runtime.model, message).every(writesNothing)) return undefined;
    trace.add(message, outcome.answer);
    return buildOn(runtime, trace, follower);
  } catch {
    return undefined;
  }
}

/** Undefined if its fate is unknown, as when the database is away. The replies so far must still reach the client. */
async function submitFollower(call: Call, message: Row, isFirstTry: boolean): Promise<Outcome | undefined> {
  let own: Call | undefined;
  try {
    // An earlier changeset may have changed what this user is allowed.
    own = await call.renewed();
    return await submitOne(own, message, true);
  } catch (error) {
    // A `Failure` is a refusal, whose id has been spent.
    if (error instanceof Failure) return { kind: "spent" };
    // If this request has applied the first of its batch, no earlier one can have applied a follower.
    if (isFirstTry && mayHaveBeenApplied(error)) return { kind: "spent" };
    reportFault(own ?? call.runtime, error);
    return undefined;
  }
}
