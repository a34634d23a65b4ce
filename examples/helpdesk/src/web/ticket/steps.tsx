import { useList } from "ifmatch/react";
import { type ReactElement, useRef } from "react";
import type { Step } from "../../helpdesk.gen.js";
import type { DeskEditor } from "../device.js";
import { LineForm } from "../form/line-form.js";

interface Props {
  readonly editor: DeskEditor;
  readonly ticketId: number;
}

export function Steps({ editor, ticketId }: Props): ReactElement {
  const steps = useList(editor.steps, { where: { ticketId } });
  const heading = useRef<HTMLHeadingElement>(null);
  const remove = (step: Step): void => {
    editor.steps.remove(step);
    // The button goes with its row, and would take the keyboard's place with it.
    heading.current?.focus({ preventScroll: true });
  };
  return (
    <div className="steps">
      <h3 ref={heading} tabIndex={-1}>
        Steps{" "}
        {steps.length > 0 && (
          <span className="quiet">{`${steps.filter(({ done }) => done).length} of ${steps.length} done`}</span>
        )}
      </h3>
      <ul>
        {steps.map((step) => (
          <li key={step.id}>
            <label>
              <input
                type="checkbox"
                checked={step.done}
                onChange={({ target }) => editor.steps.update(step, { done: target.checked })}
              />
              <span>{step.text}</span>
            </label>
            <button type="button" className="plain" aria-label={`Remove ${step.text}`} onClick={() => remove(step)}>
              Remove
            </button>
          </li>
        ))}
      </ul>
      <LineForm
        label="Next step"
        button="Add step"
        maxLength={200}
        onAdd={(text) => editor.steps.add({ ticketId, text })}
      />
    </div>
  );
}
