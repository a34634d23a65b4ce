import { isPlainObject, quoted } from "#protocol";
import { misuse } from "../model/misuse.js";
import { EditorWriter } from "./editor-writer.js";
import { editorMembers, editorSets } from "./members.js";
import { internalsOfClient } from "./names.js";
import type { AnyClient, Editor, EditorOptions } from "./types.js";

/** An editor's own members, which a client lacks. So no set of a client was ever barred from these names. */
const OWN_MEMBERS = ["isDirty", "isClosed", "canUndo", "canRedo", "undo", "redo", "asOneStep", "validate"];

/**
 * Opens an editor: one screen's own edits, with their own Save, Cancel and Undo. Nobody else sees them until they are
 * submitted or enqueued. Close it when the screen goes. In React, use `useEditor`.
 *
 * @throws `IfmatchError` (`USAGE`) if an editor with this `keep` is open in this tab, or if a set has the name of one of
 * an editor's own members, such as `undo`.
 *
 * @example
 * const editor = openEditor(desk);
 * editor.tickets.update(ticket, { priority: 3 });
 * await editor.submit();
 * editor.close();
 */
export function openEditor<C extends AnyClient>(client: C, options: EditorOptions = {}): Editor<C> {
  const { editor, open } = prepareEditor(client, options);
  open();
  return editor;
}

export interface PreparedEditor<E> {
  readonly editor: E;
  /** Opens it, and takes back any offer of its name. */
  open(): void;
  /** Lets another editor with its `keep` open. This one is then as if newly prepared, and may open again later. */
  offerName(): void;
}

/**
 * Makes an editor and changes nothing in the client, so that a render may do it. It can be read at once. It opens by
 * `open`, or at its first edit.
 */
export function prepareEditor<C extends AnyClient>(client: C, options: EditorOptions): PreparedEditor<Editor<C>> {
  const internals = internalsOfClient(client, "openEditor");
  const { link } = internals;
  const { state } = link;
  const clash = OWN_MEMBERS.find((name) => state.sets.has(name));
  if (clash)
    throw misuse(
      `An editor has a member ${quoted(clash)}, and so has no room for the set of that name. Rename the set.`,
    );
  const writer = new EditorWriter(link, readKeep(options));
  const members = editorMembers(link, writer);
  const sets = editorSets(internals, writer, members.subscribe);
  const { invoke } = client as { invoke?: object };
  return {
    editor: Object.assign(members, sets, { invoke }) as unknown as Editor<C>,
    open: () => writer.claim(),
    offerName: () => writer.offerName(),
  };
}

function readKeep(options: EditorOptions): string | undefined {
  if (!isPlainObject(options)) throw misuse('An editor\'s options are an object, such as { keep: "invoice-1" }.');
  const unknown = Object.keys(options).find((name) => name !== "keep");
  if (unknown) throw misuse(`An editor has no option ${quoted(unknown)}. It takes: keep.`);
  const { keep } = options;
  if (keep === undefined || (typeof keep === "string" && keep !== "")) return keep;
  throw misuse("keep must be a name: a string that is not empty.");
}
