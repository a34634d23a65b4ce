import type { PendingChangeset } from "ifmatch/client";
import { usePending } from "ifmatch/react";
import { type ReactElement, useRef } from "react";
import type { HelpdeskClient } from "../../helpdesk.gen.js";
import { counted } from "../wording.js";
import { usePane } from "./context.js";

type Change = PendingChangeset["changes"][number];

const VERBS = { insert: "New", update: "Changed", delete: "Deleted" } as const;

function stateOf({ state, error }: PendingChangeset): string {
  if (state === "open") return "Needs correcting";
  if (state === "parked") return error?.code === "CONFLICT" ? "In conflict" : "Refused";
  return "Waiting to be sent";
}

function ticketOf(desk: HelpdeskClient, { set, key }: Change): number | undefined {
  const id = key.id as number;
  if (set === "comments" || set === "steps") return (desk[set].get(id) ?? desk[set].entry(id).original)?.ticketId;
  return set === "tickets" ? id : undefined;
}

export function PendingChanges(): ReactElement | null {
  const { desk, hrefTo } = usePane();
  const panel = useRef<HTMLDetailsElement>(null);
  const changes = usePending(desk).flatMap((changeset) =>
    changeset.changes.flatMap((change) =>
      change.op === "check" ? [] : { changeset, change, what: `${VERBS[change.op]} ${change.set.slice(0, -1)}` },
    ),
  );
  if (changes.length === 0) return null;
  const close = (): void => {
    panel.current?.removeAttribute("open");
    panel.current?.querySelector("summary")?.focus();
  };
  const discard = (): void => {
    if (!confirm("Discard every change that has not been sent?")) return;
    if (!desk.rejectChanges()) alert("Some changes may have reached the server, so they stay until it answers.");
  };

  return (
    <details ref={panel} className="pending" onKeyDown={({ key }) => key === "Escape" && close()}>
      <summary>{counted(changes.length, "pending change")}</summary>
      <div className="card">
        <ul>
          {changes.map(({ changeset, change, what }) => {
            const ticket = ticketOf(desk, change);
            return (
              <li key={`${changeset.id} ${change.set} ${change.key.id}`}>
                {ticket === undefined ? (
                  what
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
        <button type="button" className="danger" onClick={discard}>
          Discard all
        </button>
      </div>
    </details>
  );
}
