import { IfmatchError, type Issue, withIssues } from "#protocol";
import type { Sight } from "../call/sight.js";

// What every procedure does for restricted fields, whatever its job.

/** Each packed reply says what its caller may see, and under which revision, so that a client hears of a change at once. */
export function withAccess({ access, mark, description: { revision } }: Sight, reply: unknown): unknown {
  const members = (access ? `,"access":${mark}` : "") + (revision ? `,"revision":${revision}` : "");
  return members && typeof reply === "string" ? `${reply.slice(0, -1)}${members}}` : reply;
}

/** An issue on a hidden field becomes one on its row, as an issue on an excluded field is. */
export function withoutHiddenFields(sight: Sight, error: unknown): unknown {
  // An outdated edit is told only of names that it gave itself, alike for those that are hidden and those that are gone.
  if (!(error instanceof IfmatchError) || error.reason === "OUTDATED") return error;
  const isHidden = ({ set: name, field }: Issue): boolean => {
    const set = name !== null && sight.model.sets.get(name);
    return !!set && field !== null && sight.hides(set, field);
  };
  if (!error.issues.some(isHidden)) return error;
  return withIssues(
    error.code,
    error.issues.map((issue) => (isHidden(issue) ? { ...issue, field: null } : issue)),
  );
}
