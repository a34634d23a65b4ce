import { type IfmatchError, withIssues } from "#protocol";
import type { Violation } from "../../store/store.js";
import type { Change } from "../1-parse/change.js";
import { violationIssues } from "../4-write/handlers.js";
/** A constraint that failed at the commit names no row, so it is reported on each change that may have broken it. */
export function refusalFor(violation: Violation, changes: readonly Change[]): IfmatchError {
  const culprit = changes.find(({ key }) => key === violation.key);
  const suspects = culprit
    ? [culprit]
    : changes.filter(({ set, op, values }) =>
        violation.table === undefined
          ? op === "delete"
          : set.entity.name === violation.table &&
            (violation.fields.length === 0 || violation.fields.some((field) => field in values)),
      );
  const issues = suspects.flatMap((change) => violationIssues({ change, set: change.set }, violation));
  return withIssues(
    "UNPROCESSABLE_CONTENT",
    issues.length > 0 ? issues : [{ change: null, set: null, field: null, message: violation.message }],
  );
}
