"use client";

import { ConflictResolver, useConflicts } from "ifmatch/react";
import type { ReactElement } from "react";
import { useBoard } from "./providers";

/** The client is syncing, so it sends a changeset again as soon as its conflicts are resolved. */
export function Conflicts(): ReactElement | undefined {
  const [conflict] = useConflicts(useBoard());
  return (
    conflict && <ConflictResolver conflict={conflict} title="This task has changed" hiddenFields={["id", "version"]} />
  );
}
