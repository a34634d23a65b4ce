import type { Call } from "../call/call.js";
import type { FoundConflict } from "./changeset/conflict.js";
import { isVersion } from "./compositions/seams.js";

/** A version differs in every conflict, and so says nothing. What users were editing does. */
function fieldsAtStake({ change, set, fields }: FoundConflict): Set<string> {
  const edited = set === change.set && change.op === "update" ? Object.keys(change.values) : [];
  return new Set([...edited, ...fields.filter((field) => !isVersion(set, field))]);
}

export function countConflicts({ runtime: { telemetry, model } }: Call, conflicts: readonly FoundConflict[]): void {
  if (!telemetry) return;
  // A follower meets its conflicts again when it goes first.
  for (const conflict of conflicts.filter(({ change }) => !change.isFollower))
    telemetry.countConflict(model.name, conflict.set.name, conflict.kind, fieldsAtStake(conflict));
}
