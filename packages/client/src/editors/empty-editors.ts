import { NONE } from "../observers/empty.js";
import { refuseUnopened } from "../observers/provider/stand-in.js";
import type { ObservedEditor } from "./editor-observer.js";
import type { PreparedEditor } from "./open-editor.js";

const NO_EDITS = { isDirty: false, hasChanges: false, canUndo: false, canRedo: false, conflicts: NONE, pending: NONE };

const doNothing = (): void => {};

/** For a page that is hydrating: it reads as an editor with no edits does, and edits as the real one. */
export const asIfEmpty = (editor: ObservedEditor): ObservedEditor => ({ ...editor, ...NO_EDITS });

/**
 * The editor of a provider's stand-in. It has the stand-in's sets, and passes for closed, since any edit throws. The
 * stand-in's own `submit` and `close` must not be reached from here: they would act on the whole client.
 */
export function standInEditor(standIn: object): PreparedEditor<ObservedEditor> {
  const editor = {
    ...standIn,
    ...NO_EDITS,
    isClosed: true,
    submit: async () => refuseUnopened(),
    enqueue: async () => refuseUnopened(),
    asOneStep: refuseUnopened,
    undo: () => false,
    redo: () => false,
    validate: () => NONE,
    close: doNothing,
  };
  return { editor: editor as unknown as ObservedEditor, open: doNothing, offerName: doNothing };
}
