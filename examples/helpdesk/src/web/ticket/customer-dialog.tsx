import { useEditor, useEntry, useRow } from "ifmatch/react";
import { type ReactElement, useEffect, useId, useRef } from "react";
import { UndoButtons, undoByKey } from "../form/editor-buttons.js";
import { Field } from "../form/field.js";
import { messagesOf } from "../form/messages.js";
import { Options } from "../form/options.js";
import { Conflicts } from "../pane/conflicts.js";
import { usePane } from "../pane/context.js";
import { useLeaveGuard } from "../pane/use-leave-guard.js";
import { useSaving } from "../pane/use-saving.js";
import { PLANS } from "../wording.js";

/** It has an editor of its own, so its Save and Cancel leave the ticket behind it alone. */
export function CustomerDialog({ id, onClose }: { readonly id: number; readonly onClose: () => void }): ReactElement {
  const editor = useEditor(usePane().desk);
  const customer = useRow(editor.customers, id);
  const errors = messagesOf(useEntry(editor.customers, id));
  const { submit } = useSaving();
  useLeaveGuard(editor.isDirty);

  const titleId = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);

  const save = async () => (await submit(editor)) && dialog.current?.close();
  const onClosed = (): void => {
    // A save that was refused would otherwise outlive the dialog. One that is queued stays.
    editor.rejectChanges();
    onClose();
  };
  const bind = (field: "name" | "email" | "plan") => ({
    value: customer?.[field] ?? "",
    onChange: ({ target }: { target: { value: string } }) =>
      customer && editor.customers.update(customer, { [field]: target.value }),
  });

  return (
    <dialog
      ref={dialog}
      className="card"
      aria-labelledby={titleId}
      onCancel={(event) => editor.isDirty && !confirm("Close without saving?") && event.preventDefault()}
      onClose={onClosed}
    >
      <h2 id={titleId}>Edit customer</h2>
      <Conflicts of={editor} onDone={save} />
      <form
        onKeyDown={(event) => undoByKey(editor, event)}
        onSubmit={(event) => {
          event.preventDefault();
          void save();
        }}
      >
        <Field label="Name" error={errors.name}>
          {(control) => <input {...control} {...bind("name")} autoComplete="off" />}
        </Field>
        <Field label="Email" error={errors.email}>
          {(control) => <input {...control} {...bind("email")} autoComplete="off" inputMode="email" />}
        </Field>
        <Field label="Plan" error={errors.plan ?? errors.row}>
          {(control) => (
            <select {...control} {...bind("plan")}>
              <Options labels={PLANS} />
            </select>
          )}
        </Field>
        <div className="actions">
          <button type="submit" className="primary">
            Save
          </button>
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <UndoButtons editor={editor} />
        </div>
      </form>
    </dialog>
  );
}
