import { IfmatchError, withIssues } from "#protocol";

// What a driver with only batches cannot do is refused in these words.

/** A driver, or its plan. */
interface Named {
  readonly onlyBatches?: string | undefined;
}

/** Each look at the log is an HTTP request there, and may be billed. */
export const logPollMsOf = ({ onlyBatches }: Named): number | undefined => (onlyBatches ? 2000 : undefined);

/** `what` is the subject of the sentence. */
export const lacksTransactions = ({ onlyBatches }: Named, what: string): string =>
  `${what} needs an interactive transaction, which ${onlyBatches} does not have.`;

/** For a changeset that another driver could have saved. Its user is told. */
export function needsTransaction(driver: Named, what: string, remedy: string = "Save it in two steps."): IfmatchError {
  const message = `${lacksTransactions(driver, what)} ${remedy}`;
  return withIssues("UNPROCESSABLE_CONTENT", [{ change: null, set: null, field: null, message }]);
}

/** Even a read is refused. It would run outside the batch, where the caller's role and settings do not hold. */
export function awaitsStatement(driver: Named): IfmatchError {
  const message = lacksTransactions(driver, "Awaiting a statement through tx");
  return new IfmatchError("DEFINITION", `${message} Pass the query to defer, which adds it to the batch.`);
}
