import { useEffect, useInsertionEffect } from "react";
import { EditorObserver } from "../editors/editor-observer.js";
import type { AnyClient, Editor, EditorOptions } from "../editors/types.js";
import { useLifetime } from "./use-lifetime.js";
import { useCurrent, useSnapshot } from "./use-observer.js";

/**
 * This component's own editor, with its own Save, Cancel and Undo. It is closed when the component unmounts, or is
 * given another client or `keep`. The component renders again when `canUndo`, `canRedo`, `isDirty`, `hasChanges` or
 * `conflicts` changes. Pass the editor or its sets to the other hooks.
 *
 * @throws `IfmatchError` (`USAGE`), to the nearest error boundary, if another editor with this `keep` is in use in this
 * tab.
 *
 * @example
 * function Priority({ id }: { id: number }) {
 *   const editor = useEditor(desk);
 *   const ticket = useRow(editor.tickets, id);
 *   if (editor.isDirty) return <button onClick={() => editor.submit().catch(console.error)}>Save</button>;
 *   return ticket && <button onClick={() => editor.tickets.update(ticket, { priority: 4 })}>Make urgent</button>;
 * }
 */
export function useEditor<C extends AnyClient>(client: C, options: EditorOptions = {}): Editor<C> {
  const observer = useCurrent<EditorObserver>((last) => EditorObserver.for(client, options, last));
  useLifetime(observer.mount);
  useEffect(observer.show, [observer]);
  // This cleanup comes before any effect of a component that takes this one's place, and perhaps its `keep`.
  useInsertionEffect(() => observer.hide, [observer]);
  return useSnapshot(observer).editor as unknown as Editor<C>;
}
