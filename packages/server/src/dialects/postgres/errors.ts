import { badRequest, IfmatchError, type WriteOperation } from "#protocol";
import { fieldsIn } from "../../drizzle/tables.js";
import { type DatabaseError, type Driver, findCause } from "../../store/driver.js";
import { MESSAGES, unavailable, Violation } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Catalog } from "./catalog.js";

/** A deadlock or a serialization failure: the same work may well succeed at once. */
export const isContention = (failure: DatabaseError | undefined): boolean =>
  ["40001", "40P01"].includes(failure?.code ?? "");

/** Connection trouble, exhausted resources, shutdown or cancellation, a lock timeout, or a standby after a failover. */
const TRANSIENT = /^(08|53|57|55P03|25006|25P03)/;

/** What a failed transaction should throw. */
export function translate(error: unknown, driver: Driver): unknown {
  const lost = findCause<IfmatchError>(error, (cause) => cause instanceof IfmatchError && cause.retryable);
  if (lost) return lost;
  const failure = driver.errorIn(error);
  if (isContention(failure)) return unavailable("Other transactions kept getting in this one's way.", error);
  return TRANSIENT.test(failure?.code ?? "") ? unavailable("The database is unavailable.", error) : error;
}

/** In a read, a data exception comes from a value in the request, such as text that is no uuid. */
export function asBadValue(error: unknown, driver: Driver): unknown {
  return driver.errorIn(error)?.code.startsWith("22")
    ? badRequest("A key, filter or cursor holds a value that does not fit its column's type.")
    : error;
}

/** PostgreSQL's own message and detail quote the row's values, so only the names in the error are used. */
export function violationIn(
  failure: DatabaseError | undefined,
  catalog: Catalog,
  op?: WriteOperation,
  written?: TablePlan,
): Violation | undefined {
  if (!failure || !/^(22|23|P0001|54000)/.test(failure.code)) return undefined;
  const { code, table, column, constraint = "" } = failure;
  const plan = written ?? [...catalog.constraints.keys()].find(({ set }) => set.entity.name === table);
  const declared = plan?.set.entity.uniques.find(({ name }) => name === constraint)?.parts;
  const known = plan && catalog.constraints.get(plan)?.get(constraint);
  const fields = plan && declared ? declared.flatMap((part) => fieldsIn(plan.set.entity.table, part)) : (known ?? []);
  switch (code) {
    case "23505":
      return new Violation("unique", MESSAGES.unique, fields, table);
    case "23001":
    case "23503":
      return known && op !== "delete"
        ? new Violation("reference", MESSAGES.missing, fields, table)
        : new Violation("reference", MESSAGES.referenced);
    case "23502":
      return new Violation("other", MESSAGES.notNull, plan?.fieldsOf([column ?? ""]), table);
    default:
      return new Violation(
        "other",
        code === "P0001" ? MESSAGES.trigger : code.startsWith("23") ? MESSAGES.check : MESSAGES.unfit,
        fields,
        table,
      );
  }
}
