import { badRequest, IfmatchError, own, type WriteOperation } from "#protocol";
import { type DatabaseError, type Driver, findCause } from "../../store/driver.js";
import { withRaised } from "../../store/raised.js";
import { MESSAGES, unavailable, Violation } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import { StatementTimeout } from "../../store/timeout.js";
import type { PostgresCatalog } from "./catalog.js";

/** A deadlock or a serialization failure: the same work may well succeed at once. */
export const isContention = (failure: DatabaseError | undefined): boolean =>
  ["40001", "40P01"].includes(failure?.code ?? "");

export const isLockTimeout = (failure: DatabaseError | undefined): boolean => failure?.code === "55P03";

/** Only its message tells a timeout from a cancellation. In another language than English, it passes for one of those. */
const isTimeout = (failure: DatabaseError | undefined): boolean =>
  failure?.code === "57014" && failure.message.includes("statement timeout");

const wasWaitingForRow = ({ where = "" }: DatabaseError): boolean => /^while .* tuple /m.test(where);

export const isCancelled = (failure: DatabaseError | undefined): boolean =>
  failure?.code === "57014" && !isTimeout(failure);

/** Connection trouble, exhausted resources, shutdown or cancellation, a lock timeout, or a standby after a failover. */
const TRANSIENT = /^(08|53|57|55P03|25006|25P03)/;

export const isTransient = (failure: DatabaseError): boolean => isContention(failure) || TRANSIENT.test(failure.code);

/** What a failed transaction should throw. */
export function translate(error: unknown, driver: Driver): unknown {
  const lost = findCause<IfmatchError>(error, (cause) => cause instanceof IfmatchError && cause.retryable);
  if (lost) return lost;
  const failure = driver.errorIn(error);
  if (isContention(failure)) return unavailable("Other transactions kept getting in this one's way.", error);
  if (failure && isTimeout(failure)) {
    return wasWaitingForRow(failure)
      ? unavailable("The database's statement_timeout has passed while another transaction held a row.", error)
      : new StatementTimeout(error);
  }
  return TRANSIENT.test(failure?.code ?? "") ? unavailable("The database is unavailable.", error) : error;
}

export const isDenied = (failure: DatabaseError | undefined): boolean => failure?.code === "42501";

/** What a read of the application's table should throw. A data exception comes from the request, as from text that is no uuid. */
export function asRefusedRead(error: unknown, driver: Driver): unknown {
  const failure = driver.errorIn(error);
  if (isDenied(failure)) return new IfmatchError("FORBIDDEN", "The database's rights do not let you read this.");
  return failure?.code.startsWith("22")
    ? badRequest("A key, filter or cursor holds a value that does not fit its column's type.")
    : error;
}

export const violationIn: typeof violationOfCode = (failure, ...where) => {
  const violation = violationOfCode(failure, ...where);
  // A trigger may raise any code, such as that of a check.
  const isRaised = failure?.code.startsWith("P0") || failure?.routine === "exec_stmt_raise";
  if (!violation || !isRaised) return violation;
  return withRaised(
    violation.message === MESSAGES.unfit ? new Violation("other", MESSAGES.trigger) : violation,
    failure,
  );
};

/** PostgreSQL's own message and detail quote the row's values, so only the names in the error are used. */
function violationOfCode(
  failure: DatabaseError | undefined,
  catalog: PostgresCatalog,
  op?: WriteOperation,
  written?: TablePlan,
): Violation | undefined {
  if (isDenied(failure)) return new Violation("forbidden", MESSAGES.forbidden);
  if (!failure || !/^(22|23|44|P0|54000)/.test(failure.code)) return undefined;
  const { code, column, constraint = "" } = failure;
  const plans = [...catalog.tables.keys()];
  // The error may name a partition, and that partition's own index.
  const plan =
    written ??
    plans.find(({ set }) => set.entity.name === failure.table) ??
    plans.find((each) => own(catalog.of(each).constraints, constraint));
  const columns = plan && own(catalog.of(plan).constraints, constraint);
  const fields = plan && columns ? plan.fieldsOf(columns) : [];
  const table = plan && columns ? plan.set.entity.name : failure.table;
  switch (code) {
    case "23505":
      return new Violation("unique", MESSAGES.unique, fields, table);
    case "23P01":
      return new Violation("overlap", MESSAGES.overlap, fields, table);
    case "23001":
    case "23503":
      return columns && op !== "delete"
        ? new Violation("reference", MESSAGES.missing, fields, table)
        : new Violation("reference", MESSAGES.referenced);
  }
  if (code.startsWith("P0")) return new Violation("other", MESSAGES.trigger, fields, table);
  // A domain's constraint names no table, and is like any other limit of the column's type.
  if (!/^(23|44)/.test(code) || (!failure.table && code.startsWith("23")))
    return new Violation("other", MESSAGES.unfit, fields, table);
  if (code === "23502") return new Violation("other", MESSAGES.notNull, plan?.fieldsOf([column ?? ""]), table);
  return new Violation("other", MESSAGES.check, fields, table);
}
