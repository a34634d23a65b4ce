import { checkKind } from "./check-value.js";
import type { FieldDescription } from "./description.js";

// What the client and the server share about the application's own rules for a row.

/** One message of a rule. `field` is null when it is about the whole row. */
export interface Objection {
  readonly field: string | null;
  readonly message: string;
}

/** Reads what a `validate` or an `invariant` has answered: nothing, a message, or messages by field. */
export function objectionsIn(answer: unknown): Objection[] {
  // The types rule out a boolean. Where they were not heeded, false must still refuse.
  if (answer === false) return [{ field: null, message: "Is not valid." }];
  const messages = typeof answer === "object" && answer ? Object.entries(answer) : [[null, answer] as const];
  return messages.flatMap(([field, message]) => (typeof message === "string" ? [{ field, message }] : []));
}

/** Whether a value is of its field's type, so that a rule may be shown it. It can still be too long, or out of range. */
export function hasFieldType(field: FieldDescription, value: unknown): boolean {
  if (value === null) return !!field.nullable;
  const isListed = (field.checks ?? []).every((check) => check.is !== "oneOf" || check.value.includes(value as string));
  return isListed && !checkKind(field.kind, value);
}
