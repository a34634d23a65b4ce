import { type Issue, withIssues } from "#protocol";
import { fold } from "../edit/fold.js";
import { newId } from "../model/ids.js";
import type { Changeset } from "../state/change.js";
import type { State } from "../state/state.js";
import { Footprint, schedule } from "./dependencies.js";
import { validator } from "./validate.js";

export interface Sealed {
  /** The changeset that has the open edits, or else the last one that was queued again. */
  readonly id: string | null;
  /** The ids of the changesets that a submit has to see accepted. */
  readonly awaited: readonly string[];
}

const hasConflict = ({ ledger }: State, { slot }: Changeset): boolean =>
  [...ledger.contents(slot)].some(({ conflict }) => conflict);

/** It was parked by conflicts, and they have all been resolved. */
export const isResolved = (state: State, changeset: Changeset): boolean =>
  changeset.state === "parked" && changeset.error?.code === "CONFLICT" && !hasConflict(state, changeset);

/** Queues a changeset under a new id. The server has spent the old one on its refusal. */
export function queue({ ledger }: State, changeset: Changeset, id: string, order: number = changeset.order): void {
  const { slot, user, replaces } = changeset;
  for (const change of [...ledger.contents(slot)]) {
    if (change.conflict || change.errors) ledger.replace(change, { ...change, conflict: undefined, errors: undefined });
  }
  ledger.putChangeset(slot, {
    slot,
    user,
    order,
    id,
    state: "queued",
    attempts: 0,
    replaces: [...replaces, ...(changeset.id ? [changeset.id] : [])],
  });
}

/** Puts the errors that the generated rules find on the open edits, and throws if there are any. */
export function checkOpenEdits(state: State): void {
  const { ledger } = state;
  const issues: Issue[] = [];
  const errorsOf = validator(state);
  const failed = (ledger.open ? ledger.changesOf(ledger.open.slot) : []).flatMap((change, at) => {
    const errors = errorsOf(change);
    for (const error of errors) issues.push({ change: at, set: change.set, ...error });
    return errors.length > 0 ? [{ change, errors }] : [];
  });
  if (failed.length === 0) return;
  state.run(() => {
    for (const { change, errors } of failed)
      if (ledger.contents(change.slot).has(change)) ledger.replace(change, { ...change, errors });
  });
  throw withIssues("UNPROCESSABLE_CONTENT", issues);
}

/**
 * Seals the open edits into one changeset. A parked changeset is open again: it joins them if they amend it or if its
 * conflicts are resolved, and so does each changeset that waits for it. Changesets are only ever joined, never split,
 * so whatever was sealed together is applied together. `seed` makes the ids, which a second run must repeat.
 */
export function seal(state: State, seed: string = newId()): Sealed {
  const { ledger } = state;
  let count = 0;
  const nextId = (): string => (count++ === 0 ? seed : `${seed}-${count}`);
  const sealed = [...schedule(state)];
  const awaited = ready(sealed);
  let held = sealed.flatMap(([changeset, isHeld]) => (isHeld ? [changeset] : []));
  let id: string | null = null;
  const requeue = (changeset: Changeset): void => {
    id = nextId();
    awaited.push(id);
    queue(state, changeset, id);
  };

  const { open } = ledger;
  if (open) {
    const joined = held.length > 0 ? relatives(state, open, held) : [];
    held = held.filter((changeset) => !joined.includes(changeset));
    // From the last to the first, so that each folds into what already follows it.
    for (const { slot } of joined.toReversed()) join(state, slot, open);
    const replaces = joined.flatMap((each) => [...each.replaces, each.id as string]);
    if (ledger.contents(open.slot).size > 0) requeue({ ...open, replaces, order: ledger.nextOrder() });
    else ledger.putChangeset(open.slot, undefined);
  } else for (const changeset of held) if (isResolved(state, changeset)) requeue(changeset);

  const parked = held.filter(({ slot }) => ledger.changeset(slot)?.state === "parked");
  const isRetry = awaited.length === 0 && !open;
  if (isRetry) for (const changeset of parked) requeue(changeset);
  // What waited for a changeset that is queued again now follows it, so a submit answers for that too.
  const all = new Set([...(open ? [] : ready([...schedule(state)])), ...awaited]);
  if (!isRetry && parked.some(({ error }) => error?.code !== "CONFLICT")) {
    // The new edits may remove the cause of a refusal without touching its rows, so it gets another try, after them.
    for (const changeset of held) {
      const now = ledger.changeset(changeset.slot) as Changeset;
      if (now.state === "parked" && now.error?.code !== "CONFLICT") queue(state, now, nextId(), ledger.nextOrder());
      else ledger.putChangeset(now.slot, { ...now, order: ledger.nextOrder() });
    }
  }
  return { id, awaited: [...all] };
}

const ready = (sealed: readonly [Changeset, boolean][]): string[] =>
  sealed.flatMap(([{ id }, isHeld]) => (isHeld ? [] : [id as string]));

/** The held changesets that are resolved, or are linked by their rows to the open edits or to another of these. */
function relatives(state: State, open: Changeset, held: readonly Changeset[]): Changeset[] {
  const group = new Footprint(state).include(open.slot);
  const others = new Map(held.map((changeset) => [changeset, new Footprint(state).include(changeset.slot)]));
  for (let size = -1; size !== others.size; ) {
    size = others.size;
    for (const [changeset, footprint] of others) {
      if (!isResolved(state, changeset) && !group.dependsOn(footprint) && !footprint.needsRowOf(group)) continue;
      group.include(changeset.slot);
      others.delete(changeset);
    }
  }
  return held.filter((changeset) => !others.has(changeset));
}

function join({ ledger }: State, slot: string, open: Changeset): void {
  for (const change of [...ledger.contents(slot)]) {
    const later = ledger.stack(change.set, change.id)?.changes.find((each) => each.slot === open.slot);
    ledger.putChange(open.slot, change.set, change.id, later ? fold(change, later) : { ...change, slot: open.slot });
    ledger.replace(change, undefined);
  }
}
