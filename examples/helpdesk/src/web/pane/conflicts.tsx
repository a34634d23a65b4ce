import { ConflictList, ConflictResolver, type ConflictResolverProps, useConflicts } from "ifmatch/react";
import { type ReactElement, type ReactNode, useEffect, useRef } from "react";
import type { Customer, HelpdeskClient, Ticket } from "../../helpdesk.gen.js";
import type { DeskEditor } from "../device.js";
import { agentName, formatTime, PLANS, PRIORITIES, STATUSES, ticketName } from "../wording.js";
import { usePane } from "./context.js";

type Conflict = HelpdeskClient["conflicts"][number];

const TYPED_IN = "textarea, select, input:not([type=checkbox], [type=radio])";

function titleOf(conflict: Conflict): string {
  if (conflict.set === "tickets" || conflict.set === "bin") return `Conflict on ${ticketName(conflict.key.id)}`;
  if (conflict.set === "customers") return `Conflict on ${conflict.original?.name ?? "a customer"}`;
  const row = conflict.original ?? conflict.current;
  const what = row && "text" in row ? `the step “${row.text}”` : "a comment";
  return `Conflict on ${what} of ${ticketName(row?.ticketId ?? 0)}`;
}

function renderValue(desk: HelpdeskClient, value: unknown, field: string): ReactNode {
  if (value instanceof Date) return formatTime(value);
  if (field === "status") return STATUSES[value as Ticket["status"]];
  if (field === "plan") return PLANS[value as Customer["plan"]];
  if (field === "priority") return PRIORITIES[value as number];
  if (field === "assignee" || field === "author") return agentName(value as string | null);
  return field === "customerId" ? desk.customers.get(value as number)?.name : undefined;
}

function otherChangeOf(conflict: Conflict): ConflictResolverProps<Conflict>["otherChange"] {
  if (conflict.set !== "tickets") return undefined;
  const { changedBy, changedAt } = conflict.store ?? {};
  // A change to a step, or one made in SQL, moves the ticket's version and leaves the last signature standing.
  const isSigned = changedBy && changedAt && conflict.fields.includes("changedAt");
  return {
    ...(isSigned && { by: agentName(changedBy), at: formatTime(changedAt) }),
    fields: ["changedBy", "changedAt"],
  };
}

interface Props {
  readonly of: HelpdeskClient | DeskEditor;
  readonly onDone: () => void;
}

/** The open conflicts. Background sync sends a changeset again once all of its conflicts are resolved. */
export function Conflicts({ of: writer, onDone }: Props): ReactElement | null {
  const { desk, agent } = usePane();
  const conflicts = useConflicts(writer);
  const [first] = conflicts;
  const box = useRef<HTMLDivElement>(null);
  const name = first && `${first.set} ${first.key.id}`;

  useEffect(() => {
    if (!name || !box.current) return;
    const active = document.activeElement;
    // Someone who is typing keeps the keyboard, and the sight of their text. The status bar tells of the conflict.
    if (active?.matches(TYPED_IN)) return void active.scrollIntoView({ block: "nearest" });
    const activePane = active?.closest(".pane");
    if (!activePane || activePane.contains(box.current)) box.current.focus({ preventScroll: true });
    box.current.scrollIntoView({ block: "nearest" });
  }, [name]);

  if (!first) return null;
  const onResolved = (): void => {
    if (writer.conflicts.length === 0) onDone();
  };
  const discard = (): void => {
    if (confirm("Discard every change that has not been sent?") && writer.rejectChanges()) onDone();
  };
  return (
    <div ref={box} className="conflict" tabIndex={-1}>
      <ConflictList conflicts={conflicts} titleOf={titleOf} onResolved={onResolved}>
        {(conflict) => (
          <ConflictResolver
            otherChange={otherChangeOf(conflict)}
            conflict={conflict}
            title={titleOf(conflict)}
            hiddenFields={["id", "teamId", "ticketId", "version"]}
            labels={{ customerId: "Customer", openedAt: "Opened", closedAt: "Closed", writtenAt: "Written" }}
            renderValue={(value, field) => renderValue(desk, value, field)}
            childSets={{ steps: { title: ({ text }) => text as string, hiddenFields: ["text", "done"] } }}
            onResolved={onResolved}
          >
            {conflict.kind === "update-delete" && !conflict.isDependency && !agent.isLead && (
              <span className="quiet">Only a team lead can restore a ticket.</span>
            )}
            {conflict.isDependency && (
              <button type="button" className="danger" onClick={discard}>
                Discard my changes
              </button>
            )}
          </ConflictResolver>
        )}
      </ConflictList>
    </div>
  );
}
