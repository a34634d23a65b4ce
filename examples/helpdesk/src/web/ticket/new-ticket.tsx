import { type ReactElement, useRef, useState } from "react";
import { redirect } from "../navigation.js";
import { usePane } from "../pane/context.js";
import { useLeaveGuard } from "../pane/use-leave-guard.js";
import { BackLink } from "./back-link.js";
import { TicketFields, type TicketValues } from "./ticket-fields.js";

const BLANK: TicketValues = { title: "", description: "", status: "open", priority: 2, assignee: null, customerId: 0 };

export function NewTicket(): ReactElement {
  const { desk, save, hrefTo } = usePane();
  const [values, setValues] = useState(BLANK);
  const [errors, setErrors] = useState<{ readonly [F in keyof TicketValues]?: string }>({});
  const isCreating = useRef(false);
  useLeaveGuard(values !== BLANK);

  async function create(): Promise<void> {
    if (isCreating.current) return;
    if (values.customerId === BLANK.customerId) return setErrors({ ...errors, customerId: "Choose a customer." });
    isCreating.current = true;
    const draft = desk.tickets.add(values);
    // The draft's temporary key serves as its address until the server gives it a number.
    if (!(await save())) return redirect(hrefTo(draft.id));
    setErrors(Object.fromEntries(desk.tickets.entry(draft).errors.map(({ field, message }) => [field, message])));
    desk.tickets.rejectChanges(draft);
    isCreating.current = false;
  }

  return (
    <>
      <BackLink />
      <div className="screen-head">
        <h2>New ticket</h2>
      </div>
      <form
        className="card"
        onSubmit={(event) => {
          event.preventDefault();
          void create();
        }}
      >
        <TicketFields
          values={values}
          errors={errors}
          set={(field, value) => {
            setValues({ ...values, [field]: value });
            setErrors({ ...errors, [field]: undefined });
          }}
        />
        <div className="actions">
          <button type="submit" className="primary">
            Create ticket
          </button>
        </div>
      </form>
    </>
  );
}
