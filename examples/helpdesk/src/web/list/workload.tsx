import { useSyncStatus } from "ifmatch/react";
import { type ReactElement, useEffect, useState } from "react";
import { usePane } from "../pane/context.js";
import { agentName } from "../wording.js";

/** Counts that the server works out, asked for again after each sync. */
export function Workload(): ReactElement {
  const { desk } = usePane();
  const { syncedAt } = useSyncStatus(desk);
  const [summary, setSummary] = useState("Your team’s tickets, newest first");

  useEffect(() => {
    if (!syncedAt) return;
    let isWanted = true;
    desk.invoke.workload().then(
      (counts) => {
        const parts = counts.map(({ assignee, tickets }) => `${agentName(assignee)}: ${tickets}`).sort();
        if (isWanted) setSummary(parts.length > 0 ? `In hand · ${parts.join(" · ")}` : "Nothing in hand");
      },
      // The last counts stay. The sync indicator tells of the failure.
      () => {},
    );
    return () => {
      isWanted = false;
    };
  }, [desk, syncedAt]);

  return <p className="quiet">{summary}</p>;
}
