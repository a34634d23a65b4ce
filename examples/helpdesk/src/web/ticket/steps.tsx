import { useEntry, useList } from "ifmatch/react";
import type { ReactElement } from "react";
import type { Step, Ticket } from "../../helpdesk.gen.js";
import { usePane } from "../pane/context.js";
import { EntryBadge } from "./entry-badge.js";
import { LineForm } from "./line-form.js";

function StepItem({ step }: { readonly step: Step }): ReactElement {
  const { desk, save } = usePane();
  return (
    <li>
      <label>
        <input
          type="checkbox"
          checked={step.done}
          onChange={({ target }) => save(() => desk.steps.update(step, { done: target.checked }))}
        />
        <span>{step.text}</span>
      </label>
      <EntryBadge entry={useEntry(desk.steps, step.id)} />
      <button
        type="button"
        className="plain"
        aria-label={`Remove ${step.text}`}
        onClick={({ currentTarget }) => {
          currentTarget.closest<HTMLElement>(".steps")?.focus();
          void save(() => desk.steps.remove(step));
        }}
      >
        Remove
      </button>
    </li>
  );
}

export function Steps({ ticket }: { readonly ticket: Ticket }): ReactElement {
  const { desk, save } = usePane();
  const steps = useList(desk.steps, { where: { ticketId: ticket.id } });
  return (
    <div className="card steps" tabIndex={-1}>
      <h3>
        Steps{" "}
        {steps.length > 0 && (
          <span className="quiet">{`${steps.filter(({ done }) => done).length} of ${steps.length} done`}</span>
        )}
      </h3>
      <ul>
        {steps.map((step) => (
          <StepItem key={step.id} step={step} />
        ))}
      </ul>
      <LineForm
        label="Next step"
        button="Add step"
        maxLength={200}
        onAdd={(text) => save(() => desk.steps.add({ ticketId: ticket.id, text }))}
      />
    </div>
  );
}
