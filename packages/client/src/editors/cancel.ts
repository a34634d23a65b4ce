import type { RowId } from "#protocol";
import { childrenOf } from "../compositions/family.js";
import { dropUnsent } from "../edit/reject.js";
import type { Change } from "../ledger/change.js";
import type { WriterId } from "../ledger/changeset.js";
import { type SetModel, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";
import type { Writer } from "../state/writer.js";

// What an editor may give up: its open edits, and its parked changesets. A save that is queued or sent is never touched.

/** Drops an editor's open changeset, also one that it has for another user. */
export function dropOpenEdits({ ledger }: State, editor: WriterId): void {
  for (const { slot } of ledger.openChangesetsOf(editor)) {
    for (const change of [...ledger.contents(slot)]) ledger.replace(change, undefined);
  }
}

/**
 * Drops all that the editor may give up. With a set, only its rows and their children, and with a `target` only that row
 * and its children. False if some of those have a save that is queued or sent.
 */
export function cancel(writer: Writer, set?: SetModel, target?: unknown): boolean {
  const { state } = writer;
  const { ledger, bases } = state;
  return state.run(() => {
    const changes =
      set && target !== undefined ? changesWithin(writer, set, bases.keys.idOf(set, target)) : changesIn(writer, set);
    const dropped = changes.filter(({ slot }) => ledger.isIn(slot, "open", "parked"));
    dropUnsent(state, dropped);
    return dropped.length === changes.length;
  });
}

/** The editor's own changes to a row, and to the rows below it in a composition. */
function changesWithin(writer: Writer, set: SetModel, id: RowId): Change[] {
  const below = set.children.flatMap((child) =>
    [...childrenOf(writer, child, id)].flatMap((each) => changesWithin(writer, child, each)),
  );
  return [...writer.ownChanges(set.name, id), ...below];
}

/** The same for a whole set, or with none for all of them. */
function changesIn(writer: Writer, set: SetModel | undefined): Change[] {
  const names = set && withDescendants(set).map(({ name }) => name);
  const all = writer.changesets.filter(writer.owns).flatMap(({ slot }) => [...writer.state.ledger.contents(slot)]);
  return all.filter((change) => names?.includes(change.set) ?? true);
}
