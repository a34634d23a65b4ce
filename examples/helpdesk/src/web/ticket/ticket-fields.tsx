import { useList } from "ifmatch/react";
import type { ReactElement } from "react";
import type { Ticket } from "../../helpdesk.gen.js";
import { Field } from "../form/field.js";
import type { Messages } from "../form/messages.js";
import { AgentOptions, Options } from "../form/options.js";
import { usePane } from "../pane/context.js";
import { PRIORITIES, STATUSES } from "../wording.js";

export type TicketValues = Pick<Ticket, "title" | "description" | "status" | "priority" | "assignee" | "customerId">;

interface Props {
  readonly values: TicketValues;
  readonly errors: Messages;
  readonly onChange: (patch: Partial<TicketValues>) => void;
}

export function TicketFields({ values, errors, onChange }: Props): ReactElement {
  const { desk, agent } = usePane();
  const customers = useList(desk.customers, { orderBy: { name: "asc" } });
  const bind = <F extends keyof TicketValues>(field: F, parse: (text: string) => TicketValues[F]) => ({
    value: values[field] ?? "",
    onChange: ({ target }: { target: { value: string } }) => onChange({ [field]: parse(target.value) }),
  });
  return (
    <div className="fields">
      <Field label="Title" error={errors.title} isWide>
        {(control) => <input {...control} {...bind("title", String)} autoComplete="off" />}
      </Field>
      <Field label="Status" error={errors.status}>
        {(control) => (
          <select {...control} {...bind("status", (text) => text as Ticket["status"])}>
            <Options labels={STATUSES} />
          </select>
        )}
      </Field>
      <Field label="Priority" error={errors.priority}>
        {(control) => (
          <select {...control} {...bind("priority", Number)}>
            <Options labels={PRIORITIES} />
          </select>
        )}
      </Field>
      <Field label="Assignee" error={errors.assignee}>
        {(control) => (
          <select {...control} {...bind("assignee", (text) => text || null)}>
            <option value="">Unassigned</option>
            <AgentOptions teamId={agent.teamId} />
          </select>
        )}
      </Field>
      <Field label="Customer" error={errors.customerId}>
        {(control) => (
          <select {...control} {...bind("customerId", Number)}>
            {!customers.some(({ id }) => id === values.customerId) && (
              <option value={values.customerId}>Choose…</option>
            )}
            {customers.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
        )}
      </Field>
      <Field label="Description" error={errors.description} isWide>
        {(control) => <textarea {...control} {...bind("description", String)} rows={2} />}
      </Field>
      {errors.row && (
        <p className="error field wide" role="alert">
          {errors.row}
        </p>
      )}
    </div>
  );
}
