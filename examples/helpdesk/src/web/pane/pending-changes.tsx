import type { PendingChangeset } from "ifmatch/client";
import { usePending } from "ifmatch/react";
import { type ReactElement, useRef } from "react";
import type { HelpdeskClient } from "../../helpdesk.gen.js";
import { counted } from "../wording.js";
import { usePane } from "./context.js";

type Change = PendingChangeset["changes"][number];

interface Rows<Row> {
  get(id: number): Row | undefined;
  entry(id: number): { readonly original: Row | null | undefined };
}

interface Description {
  readonly noun: string;
  readonly name: string | undefined;
  readonly ticket?: number | undefined;
}

const VERBS = { insert: "New", update: "Changed", delete: "Deleted" } as const;

function stateOf({ state, error }: PendingChangeset): string {
  if (state === "open") return "Needs correcting";
  if (state === "parked") return error?.code === "CONFLICT" ? "In conflict" : "Refused";
  return "Waiting to be sent";
}

/** What a change does, in the user's words, and the ticket that it belongs to. */
function describe(desk: HelpdeskClient, { set, key }: Change): Description {
  const id = key.id as number;
  const rowIn = <Row,>(rows: Rows<Row>): Row | undefined => rows.get(id) ?? rows.entry(id).original ?? undefined;
  switch (set) {
    case "tickets":
      return { noun: "ticket", name: rowIn(desk.tickets)?.title, ticket: id };
    case "steps":
      return { noun: "step", name: rowIn(desk.steps)?.text, ticket: rowIn(desk.steps)?.ticketId };
    case "comments":
      return { noun: "comment", name: rowIn(desk.comments)?.body, ticket: rowIn(desk.comments)?.ticketId };
    case "customers":
      return { noun: "customer", name: rowIn(desk.customers)?.name };
    default:
      return { noun: "ticket", name: rowIn(desk.bin)?.title };
  }
}

export function PendingChanges({ onDiscard }: { readonly onDiscard: () => void }): ReactElement | null {
  const { desk, hrefTo } = usePane();
  const panel = useRef<HTMLDetailsElement>(null);
  const changes = usePending(desk).flatMap((changeset) =>
    changeset.changes.flatMap((change) =>
      change.op === "check"
        ? []
        : { changeset, change, verb: change.set === "bin" && change.op === "update" ? "Restored" : VERBS[change.op] },
    ),
  );
  if (changes.length === 0) return null;
  const close = (): void => {
    panel.current?.removeAttribute("open");
    panel.current?.querySelector("summary")?.focus();
  };

  return (
    <details ref={panel} className="pending" onKeyDown={({ key }) => key === "Escape" && close()}>
      <summary>{counted(changes.length, "pending change")}</summary>
      <div className="card">
        <ul>
          {changes.map(({ changeset, change, verb }) => {
            const { noun, name, ticket } = describe(desk, change);
            const what = `${verb} ${noun}: ${name || "Untitled"}`;
            return (
              <li key={`${changeset.id} ${change.set} ${change.key.id}`}>
                {ticket === undefined ? (
                  <span>{what}</span>
                ) : (
                  <a href={hrefTo(ticket)} onClick={close}>
                    {what}
                  </a>
                )}
                <span className="quiet">{stateOf(changeset)}</span>
              </li>
            );
          })}
        </ul>
        <button type="button" className="danger" onClick={onDiscard}>
          Discard all
        </button>
      </div>
    </details>
  );
}
