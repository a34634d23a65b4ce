import type { ComponentProps, KeyboardEvent, ReactElement } from "react";
import type { DeskEditor } from "../device.js";

/** Not `disabled`, which would take the keyboard's place away when the last step has been undone. */
export function Button({
  isEnabled,
  onClick,
  ...props
}: ComponentProps<"button"> & { readonly isEnabled: boolean }): ReactElement {
  return <button type="button" {...props} aria-disabled={!isEnabled} onClick={isEnabled ? onClick : undefined} />;
}

export function UndoButtons({ editor }: { readonly editor: DeskEditor }): ReactElement {
  return (
    <div className="undo">
      <Button isEnabled={editor.canUndo} onClick={editor.undo}>
        Undo
      </Button>
      <Button isEnabled={editor.canRedo} onClick={editor.redo}>
        Redo
      </Button>
    </div>
  );
}

/** For a form's `onKeyDown`. The browser's own undo knows only the text boxes, so the editor's takes its keys. */
export function undoByKey(editor: DeskEditor, event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) editor.redo();
  else editor.undo();
}
