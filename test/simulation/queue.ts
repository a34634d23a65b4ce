// A client's changesets with their values, which `pending` leaves out. Only this file looks inside a client.

import { CLIENT_INTERNALS } from "../../dist/client/client-set.js";
import { marksIn } from "./marks.js";

const stateOf = (client) => client[CLIENT_INTERNALS].link.state;

export function cachedRows(client, set) {
  const { cache, sets } = stateOf(client);
  return cache.rows(sets.get(set)).values();
}

/** The id under which the editor that was opened last writes. */
export const newestWriter = (client) => [...stateOf(client).editors.keys()].at(-1);

/** Every user's changesets: the sealed ones in their order, and then the open ones. The client's own have no `writer`. */
export function changesetsOf(client) {
  const { ledger } = stateOf(client);
  const isOpen = ({ state }) => Number(state === "open");
  return ledger.everyChangeset
    .toSorted((a, b) => isOpen(a) - isOpen(b) || a.order - b.order)
    .map(({ slot, id, state, writer }) => ({
      id,
      state,
      writer,
      changes: ledger.changesOf(slot).map(({ set, id, op, values, actions }) => ({ set, id, op, values, actions })),
    }));
}

export const marksHeldBy = (changesets) => [...new Set(marksIn(JSON.stringify(changesets)))];

/** The marks in all changes to one row. */
export function marksHeldFor(client, set, key) {
  const { ledger, bases, sets } = stateOf(client);
  const changes = ledger.changesTo(set, bases.keys.idOf(sets.get(set), key));
  return marksHeldBy(changes.map(({ values }) => values));
}

/** The marks that begin in the changesets that pass `test`. A text also holds those of the edits before it. */
export function marksBegunIn(changesets, test) {
  const [earlier, begun] = [new Set(), []];
  for (const changeset of changesets) {
    const marks = marksHeldBy([changeset]).filter((mark) => !earlier.has(mark));
    if (test(changeset)) begun.push(...marks);
    for (const mark of marks) earlier.add(mark);
  }
  return begun;
}

/** Another writer's change of the row is queued behind one of this writer's, and so may hide that from it. */
export function isCovered(client, writer, set, row) {
  const { ledger, bases, sets } = stateOf(client);
  const changes = ledger.stack(writer, set, bases.keys.idOf(sets.get(set), row))?.changes ?? [];
  const isOwn = changes.map((change) => ledger.writerOf(change) === writer);
  return isOwn.includes(true) && isOwn.indexOf(true) < isOwn.lastIndexOf(false);
}

/**
 * The marks that go ahead of their own changeset, in a text that another writer has typed on. That is so only where this
 * writer has corrected a parked save of its own, on which their changeset was built in its turn.
 */
export function marksCarriedAhead(client, writer) {
  const { ledger } = stateOf(client);
  const marksOf = ({ slot }) => marksHeldBy(ledger.changesOf(slot).map(({ values }) => values));
  return ledger.queue.flatMap((corrected, at) => {
    const behind = corrected.absorbed && ledger.writerOf(corrected) === writer ? ledger.queue.slice(at + 1) : [];
    const overtaken = behind.filter((each) => each.writer !== corrected.writer).flatMap(marksOf);
    return overtaken.length > 0 ? marksOf(corrected).filter((mark) => overtaken.includes(mark)) : [];
  });
}
