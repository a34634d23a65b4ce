import type { OpenChangeset, SealedChangeset } from "../ledger/changeset.js";
import type { State } from "../state/state.js";
import type { Writer } from "../state/writer.js";
import { schedule } from "./dependencies.js";
import { enterQueue, isRefused, isResolved } from "./enter-queue.js";
import { join } from "./join.js";
import { relatives } from "./relatives.js";

export interface Sealed {
  /** The changeset that has the open edits, or else the last one that was queued again. */
  readonly id: string | null;
  /** The ids of the changesets that a submit has to see accepted. */
  readonly awaited: readonly string[];
}

/** The sealed changesets in order: those that can be sent, and those that are parked or wait for a parked one. */
interface SortedQueue {
  readonly ready: readonly SealedChangeset[];
  readonly held: readonly SealedChangeset[];
}

/**
 * Queues what a submit should send. Changesets are only ever joined, never split, so whatever was sealed together is
 * applied together. `seed` makes the ids, which a second run must repeat.
 *
 * | There are                                  | Queued under a new id                         | Refusals    |
 * | ------------------------------------------ | --------------------------------------------- | ----------- |
 * | open edits                                 | those, joined with their held `relatives`     | go last     |
 * | none, but a changeset is ready or resolved | each resolved one                             | go last     |
 * | only held changesets, and none is resolved | each parked one: the submit means "try again" | go in place |
 *
 * A refusal that the open edits have to wait for stays where it is. A resolved changeset that they cannot take in is
 * queued in its place.
 */
export function seal({ state, open }: Writer, seed: string): Sealed {
  let count = 0;
  const nextId = (): string => (count++ === 0 ? seed : `${seed}-${count}`);
  return open ? sealOpenEdits(state, open, nextId) : queueParkedAgain(state, nextId);
}

function sealOpenEdits(state: State, open: OpenChangeset, nextId: () => string): Sealed {
  const { ledger } = state;
  const { ready, held } = readQueue(state);
  const { joined, ahead, hasDependents } = relatives(state, open, held);
  join(state, joined, open);
  // The open edits may have undone all that the joined changesets did.
  const id = ledger.contents(open.slot).size > 0 ? nextId() : null;
  const replaces = joined.flatMap((each) => [...each.replaces, each.id]);
  if (id) enterQueue(state, { ...open, replaces }, id, ledger.nextOrder());
  else ledger.putChangeset(open.slot, undefined);
  const apart = held.filter((changeset) => !joined.includes(changeset) && isResolved(state, changeset));
  const queued = [...apart.map((changeset) => queueAgain(state, changeset, nextId)), ...(id ? [id] : [])];
  const others = held.filter((changeset) => !joined.includes(changeset) && !ahead.has(changeset));
  if (hasDependents || others.some(isRefused)) moveToBack(state, others, nextId);
  return {
    id,
    // Listed only for a submit. An enqueue must not cost more for the length of the queue.
    get awaited() {
      return [...idsOf(ready), ...queued];
    },
  };
}

function queueParkedAgain(state: State, nextId: () => string): Sealed {
  const { ready, held } = readQueue(state);
  const resolved = held.filter((changeset) => isResolved(state, changeset));
  const isRetry = ready.length === 0 && resolved.length === 0;
  const again = isRetry ? held.filter((each) => each.state === "parked") : resolved;
  const ids = again.map((changeset) => queueAgain(state, changeset, nextId));
  // What waited for one of these is now ready too, so the submit also answers for that.
  const awaited = new Set([...idsOf(readQueue(state).ready), ...idsOf(ready), ...ids]);
  if (!isRetry && held.some(isRefused)) moveToBack(state, held, nextId);
  return { id: ids.at(-1) ?? null, awaited: [...awaited] };
}

/** Queues a parked changeset in its place, and gives its new id. */
function queueAgain(state: State, changeset: SealedChangeset, nextId: () => string): string {
  const id = nextId();
  enterQueue(state, changeset, id);
  return id;
}

/**
 * Moves changesets behind what is about to be sent, where the submit does not wait for them, and keeps their order.
 * One that was refused is queued again: what goes before it may remove the cause without touching its rows.
 */
function moveToBack(state: State, wereHeld: readonly SealedChangeset[], nextId: () => string): void {
  const { ledger } = state;
  for (const changeset of wereHeld.flatMap(({ slot }) => ledger.changeset(slot) ?? [])) {
    if (isRefused(changeset)) enterQueue(state, changeset, nextId(), ledger.nextOrder());
    else ledger.putChangeset(changeset.slot, { ...changeset, order: ledger.nextOrder() });
  }
}

function readQueue(state: State): SortedQueue {
  const { queue, parked } = state.ledger;
  if (parked.length === 0) return { ready: queue, held: [] };
  const [ready, held]: [SealedChangeset[], SealedChangeset[]] = [[], []];
  for (const { changeset, isHeld } of schedule(state)) (isHeld ? held : ready).push(changeset);
  return { ready, held };
}

const idsOf = (changesets: readonly SealedChangeset[]): string[] => changesets.map(({ id }) => id);
