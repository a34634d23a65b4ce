import { sameItems } from "../model/same-items.js";
import { type Observer, type Source, stabilizer } from "../observers/observer.js";
import { isStandIn } from "../sync/set-internals.js";
import { asIfEmpty, standInEditor } from "./empty-editors.js";
import { type PreparedEditor, prepareEditor } from "./open-editor.js";
import type { AnyClient, EditorCore, EditorOptions } from "./types.js";

/** As much of an editor as its observer reads. */
export type ObservedEditor = EditorCore & Source & { readonly conflicts: readonly unknown[] };

export interface EditorSnapshot {
  readonly editor: ObservedEditor;
  /** What a screen's buttons depend on. The editor stays the same object, so this is how a binding knows of a change. */
  readonly shown: readonly unknown[];
}

function snapshotOf(editor: ObservedEditor): EditorSnapshot {
  const { canUndo, canRedo, isDirty, hasChanges, conflicts, isClosed } = editor;
  return { editor, shown: [canUndo, canRedo, isDirty, hasChanges, conflicts, isClosed] };
}

/**
 * One screen's editor, from its first render to its closing.
 *
 * | The screen is                          | The editor                                                                    |
 * | -------------------------------------- | ----------------------------------------------------------------------------- |
 * | rendered, which may be thrown away     | can be read, and the client knows nothing of it                               |
 * | shown                                  | is open                                                                       |
 * | hidden                                 | stays open, unless another screen takes its `keep`, and with that its edits   |
 * | gone                                   | is closed                                                                     |
 */
export class EditorObserver implements Observer<EditorSnapshot> {
  readonly #prepared: PreparedEditor<ObservedEditor>;
  readonly #first: EditorSnapshot;
  readonly #stable: (snapshot: EditorSnapshot) => EditorSnapshot;
  #mounts = 0;

  /** `last` if it is the observer for this client and name, or else a new one. */
  static for(client: AnyClient, options: EditorOptions, last?: EditorObserver): EditorObserver {
    return last?.client === client && last.options.keep === options.keep ? last : new EditorObserver(client, options);
  }

  private constructor(
    private readonly client: AnyClient,
    private readonly options: EditorOptions,
  ) {
    const isReal = !isStandIn(client);
    this.#prepared = isReal
      ? (prepareEditor(client, options) as PreparedEditor<ObservedEditor>)
      : standInEditor(client);
    const { editor } = this.#prepared;
    // Only a kept editor can start with edits, and a server cannot know those.
    this.#first = snapshotOf(isReal && options.keep !== undefined ? asIfEmpty(editor) : editor);
    this.#stable = stabilizer(this.#first, (a, b) => a.editor === b.editor && sameItems(a.shown, b.shown));
  }

  readonly subscribe = (listener: () => void): (() => void) => this.#prepared.editor.subscribe(listener);

  readonly getSnapshot = (): EditorSnapshot => this.#stable(snapshotOf(this.#prepared.editor));

  readonly getServerSnapshot = (): EditorSnapshot => this.#first;

  /** Opens the editor, unless the application has closed it. Gives the function to call when the screen is hidden. */
  readonly show = (): (() => void) => {
    if (!this.#prepared.editor.isClosed) this.#prepared.open();
    return this.hide;
  };

  readonly hide = (): void => this.#prepared.offerName();

  /** Gives the function that closes the editor. */
  readonly mount = (): (() => void) => {
    const mount = ++this.#mounts;
    return () => {
      this.hide();
      // Not at once. The screen's own cleanups may still save, and React's StrictMode mounts again straight away.
      queueMicrotask(() => mount === this.#mounts && this.#prepared.editor.close());
    };
  };
}
