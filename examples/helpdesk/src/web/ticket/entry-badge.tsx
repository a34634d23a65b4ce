import type { Entry } from "ifmatch/client";
import type { ReactElement } from "react";

interface Props {
  readonly entry: Pick<Entry<unknown, unknown>, "state" | "conflict" | "errors">;
}

/** Marks a row whose edits the server does not have. */
export function EntryBadge({ entry: { state, conflict, errors } }: Props): ReactElement | null {
  if (state === "unchanged" || state === "detached") return null;
  const problem = conflict ? "Conflict" : errors.length > 0 ? "Not saved" : undefined;
  return (
    <span className="badge" data-tone={problem ? "bad" : "pending"}>
      {problem ?? "Pending"}
    </span>
  );
}
