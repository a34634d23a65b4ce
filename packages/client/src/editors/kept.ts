import { sameValue } from "#protocol";
import { dropUnsent } from "../edit/reject.js";
import { writerOf } from "../ledger/changeset.js";
import { outlineChange } from "../pending.js";
import type { State } from "../state/state.js";
import { isStandIn } from "../sync/set-internals.js";
import { EditorWriter } from "./editor-writer.js";
import { internalsOfClient, keptNameOf, writerIdFor } from "./names.js";
import type { AnyClient, KeptEditor } from "./types.js";

const NONE_KEPT: readonly KeptEditor[] = Object.freeze([]);

/** Only a cache, which keeps a client's list the same array while nothing in it changes. */
const lists = new WeakMap<State, readonly KeptEditor[]>();

/**
 * The signed-in user's kept editors that have open edits, from any tab, by name. The client's `subscribe` tells when
 * that changes, and until then it is the same array.
 *
 * @example
 * for (const { name, changes } of keptEditors(desk)) console.log(`${name}: ${changes.length} unsaved changes`);
 */
export function keptEditors(client: AnyClient): readonly KeptEditor[] {
  if (isStandIn(client)) return NONE_KEPT;
  const { state } = internalsOfClient(client, "keptEditors").link;
  const kept = state.ledger.changesets.flatMap((changeset): KeptEditor[] => {
    const writer = writerOf(changeset);
    const name = keptNameOf(writer);
    if (name === undefined || changeset.state !== "open") return [];
    const changes = state.ledger.changesOf(changeset.slot).map((change) => outlineChange(state, change));
    return [{ name, isOpen: state.editors.has(writer), changes }];
  });
  kept.sort((a, b) => (a.name < b.name ? -1 : 1));
  if (!sameValue(lists.get(state), kept)) lists.set(state, Object.freeze(kept));
  return lists.get(state) as readonly KeptEditor[];
}

/**
 * Drops the open edits that are kept under a name, also if their editor is open. What it has sealed stays. False if
 * there were none.
 *
 * @example
 * for (const { name, isOpen } of keptEditors(desk)) if (!isOpen) discardKeptEditor(desk, name);
 */
export function discardKeptEditor(client: AnyClient, name: string): boolean {
  const { state } = internalsOfClient(client, "discardKeptEditor").link;
  const id = writerIdFor(String(name));
  return state.run(() => {
    const open = state.ledger.openOf(id);
    if (!open) return false;
    const editor = state.editors.get(id);
    if (editor instanceof EditorWriter) editor.history.clear();
    return dropUnsent(state, [...state.ledger.contents(open.slot)]);
  });
}

/**
 * Whether closing or reloading this tab would lose an edit: one that is open in an editor which is not kept, or any
 * that the server has not accepted while the client has no storage that works.
 *
 * @example
 * addEventListener("beforeunload", (event) => {
 *   if (wouldLoseEdits(desk)) event.preventDefault();
 * });
 */
export function wouldLoseEdits(client: AnyClient): boolean {
  if (isStandIn(client)) return false;
  const { state, status, hasStorage } = internalsOfClient(client, "wouldLoseEdits").link;
  const isStored = hasStorage && !status.current.storageError;
  return state.ledger.everyChangeset.some((each) => !isStored || (each.state === "open" && each.isVolatile));
}
