import { type IfmatchError, type Issue, withIssues } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { raisedFor, withRaised } from "../../store/raised.js";
import { MESSAGES, type Violation } from "../../store/store.js";
import { type Change, issueOn } from "./change.js";

/** A violation, with the change to report it on and the set that was being written, if that is known. */
export type Failed = readonly [{ readonly change: Change; readonly set: SetModel | undefined }, Violation];

/** For a violation that is no one change's. */
export const unplacedIssue = (violation: Violation): Issue =>
  withRaised({ change: null, set: null, field: null, message: violation.message }, raisedFor(violation));

/** `unplaced` is said if there is no change to report on. */
export function refusalOf(failed: readonly Failed[], unplaced: string = MESSAGES.untried): IfmatchError {
  const issues = failed.flatMap(([{ change, set }, violation]) => {
    // The fields of a child that goes with its parent are not the change's own.
    const fields = set === change.set ? violation.fields.filter((field) => field in set.description.fields) : [];
    return (fields.length > 0 ? fields : [null]).map((field) =>
      withRaised(issueOn(change, field, violation.message), raisedFor(violation)),
    );
  });
  return withIssues(
    failed.some(([, { kind }]) => kind === "forbidden") ? "FORBIDDEN" : "UNPROCESSABLE_CONTENT",
    issues.length > 0 ? issues : [{ change: null, set: null, field: null, message: unplaced }],
  );
}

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
  if (suspects.length === 0) return withIssues("UNPROCESSABLE_CONTENT", [unplacedIssue(violation)]);
  return refusalOf(suspects.map((change) => [{ change, set: change.set }, violation]));
}
