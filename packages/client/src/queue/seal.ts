import type { OpenChangeset, SealedChangeset } from "../ledger/changeset.js";
import type { State } from "../state/state.js";
import type { Writer } from "../state/writer.js";
import { awaitsCorrection, enterQueue, isRefused, isResolved } from "./enter-queue.js";
import { isLeftToBackground } from "./faults.js";
import { Held } from "./held.js";
import { join } from "./join.js";
import { relatives } from "./relatives.js";

export interface Sealed {
  /** The changeset that has the open edits, or else the last one that was queued again. */
  readonly id: string | null;
  /** The ids of all the writer's changesets that can now go. */
  readonly awaited: readonly string[];
  /** Those of them that it has queued itself. With no open edits, that is all of them. */
  readonly own: readonly string[];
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
 * queued in its place. Only changesets that the writer answers for are queued again, or awaited.
 */
export function seal(writer: Writer, seed: string, held: Held = new Held(writer.state)): Sealed {
  let count = 0;
  const nextId = (): string => (count++ === 0 ? seed : `${seed}-${count}`);
  const { open } = writer;
  return open ? sealOpenEdits(writer, open, held, nextId) : queueParkedAgain(writer, held, nextId);
}

function sealOpenEdits(writer: Writer, open: OpenChangeset, held: Held, nextId: () => string): Sealed {
  const { ledger } = writer.state;
  const { queue } = ledger;
  const standing = held.standingOf(open);
  const hasRetry = held.changesets(held.stopped).some((each) => isDueRetry(writer, each));
  const isAlone = standing === "free" || (standing === "waiting" && !hasRetry);
  const { id, own } = isAlone ? queueOpen(writer, open, nextId) : sealWithRelatives(writer, open, held, nextId);
  if (isAlone) {
    if (hasRetry) moveToBack(writer, held.changesets(), nextId);
    held.noteSealed(standing === "waiting" ? ledger.queue.at(-1) : undefined);
  }
  return {
    id,
    own,
    // Listed only for a submit. An enqueue must not cost more for the length of the queue.
    get awaited() {
      return [...readyIds(writer, queue, held), ...own];
    },
  };
}

/** Puts the open changeset at the back of the queue, with whatever has been `joined` into it. */
function queueOpen(
  { state }: Writer,
  open: OpenChangeset,
  nextId: () => string,
  joined: readonly SealedChangeset[] = [],
): Omit<Sealed, "awaited"> {
  const { ledger } = state;
  // The open edits may have undone all that the joined changesets did.
  const id = ledger.contents(open.slot).size > 0 ? nextId() : null;
  const replaces = joined.flatMap((each) => [...each.replaces, each.id]);
  const absorbed = ledger.hasEditors ? joined.flatMap((each) => [...(each.absorbed ?? []), each.slot]) : [];
  if (id) enterQueue(state, { ...open, replaces, absorbed }, id, { order: ledger.nextOrder() });
  else ledger.putChangeset(open.slot, undefined);
  return { id, own: id ? [id] : [] };
}

function sealWithRelatives(
  writer: Writer,
  open: OpenChangeset,
  held: Held,
  nextId: () => string,
): Omit<Sealed, "awaited"> {
  const { state } = writer;
  const changesets = held.changesets();
  const { joined, ahead, hasDependents } = relatives(state, open, changesets);
  join(state, joined, open);
  const { id, own } = queueOpen(writer, open, nextId, joined);
  const left = changesets.filter((changeset) => !joined.includes(changeset));
  const apart = left.filter((changeset) => writer.answersFor(changeset) && isResolved(state, changeset));
  const apartIds = apart.map((changeset) => queueAgain(state, changeset, nextId));
  const others = left.filter((changeset) => !ahead.has(changeset));
  if (hasDependents || others.some((each) => isDueRetry(writer, each))) moveToBack(writer, others, nextId);
  return { id, own: [...apartIds, ...own] };
}

function queueParkedAgain(writer: Writer, held: Held, nextId: () => string): Sealed {
  const { state } = writer;
  const { ledger } = state;
  const wereHeld = held.changesets();
  const ready = readyIds(writer, ledger.queue, held);
  const stopped = held.changesets(held.stopped).filter((each) => writer.answersFor(each) && !each.mayBeSaved);
  const resolved = stopped.filter((changeset) => isResolved(state, changeset));
  const triesAll = ready.length === 0 && resolved.length === 0;
  const ids = (triesAll ? stopped : resolved).map((changeset) => queueAgain(state, changeset, nextId));
  // What waited for one of these is now ready too, so the submit also answers for that.
  const now = held.current;
  const awaited = new Set([...readyIds(writer, ledger.queue, now), ...ready, ...ids]);
  // With nothing else to send, the submit is about a retry that is on its way, and must not pass for saved before that is.
  if (triesAll) for (const each of ledger.queue) if (isRetryInFlight(writer, each)) awaited.add(each.id);
  // Its changesets all wait for another writer's. That is no save, and the submit has to say so.
  if (awaited.size === 0) for (const id of idsOf(writer, now.changesets())) awaited.add(id);
  if (!triesAll && wereHeld.some((each) => isDueRetry(writer, each))) moveToBack(writer, wereHeld, nextId);
  return { id: ids.at(-1) ?? null, awaited: [...awaited], own: [...awaited] };
}

/** Queues a changeset in its place, and gives its new id. */
function queueAgain(state: State, changeset: SealedChangeset, nextId: () => string): string {
  const id = nextId();
  enterQueue(state, changeset, id);
  return id;
}

const isRetryInFlight = (writer: Writer, changeset: SealedChangeset): boolean =>
  changeset.state === "sent" && !!changeset.isRetry && writer.answersFor(changeset);

const isDueRetry = (writer: Writer, changeset: SealedChangeset): boolean =>
  awaitsCorrection(changeset) && !isLeftToBackground(changeset) && writer.answersFor(changeset);

/**
 * Moves changesets behind what is about to be sent, where the submit does not wait for them, and keeps their order.
 * One that was refused is queued again: what goes before it may remove the cause without touching its rows.
 */
function moveToBack(writer: Writer, wereHeld: readonly SealedChangeset[], nextId: () => string): void {
  const { ledger } = writer.state;
  for (const { slot } of wereHeld) {
    const changeset = ledger.changeset(slot) as SealedChangeset | undefined;
    if (!changeset) continue;
    const order = ledger.nextOrder();
    if (isRefused(changeset) && isDueRetry(writer, changeset))
      enterQueue(writer.state, changeset, nextId(), { order, isRetry: true });
    else ledger.putChangeset(slot, { ...changeset, order });
  }
}

function readyIds(writer: Writer, queue: readonly SealedChangeset[], { slots }: Held): string[] {
  const ready = queue.filter(({ slot }) => !slots.has(slot));
  return idsOf(writer, ready);
}

/** A retry that is on its way is not awaited either. */
function idsOf(writer: Writer, changesets: readonly SealedChangeset[]): string[] {
  return changesets.filter((each) => !each.isRetry && writer.answersFor(each)).map(({ id }) => id);
}
