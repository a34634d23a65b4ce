import type { JsonValue, PARENT_VERSION } from "#protocol";

/** A check of one changed row of type `R`, which gives messages for the fields `Field`. */
export type Validate<R, Field extends PropertyKey = keyof R> = (event: {
  /** Whether the row is new or edited. Deletes are not validated. */
  readonly op: "insert" | "update";
  /** The whole row with the change applied. In a new row, do not count on what the server fills in. */
  readonly row: R;
  /** Only the fields that the change sets. */
  readonly values: { readonly [F in keyof R]?: R[F] | undefined };
  // biome-ignore lint/suspicious/noConfusingVoidType: a function with no `return` finds nothing wrong.
}) => string | { readonly [F in Field]?: string | undefined } | undefined | void;

/** What the server's row has in common with the client's. To Drizzle, a JSON column with no `$type<>()` is `unknown`. */
type OnBothSides<R> = {
  readonly [F in keyof R as Exclude<F, typeof PARENT_VERSION>]: JsonValue extends R[F] | null ? unknown : R[F];
};

/**
 * A check that fits both a client's `validate` option and the service's `validate` rule. `R` is a generated row type.
 * It is synchronous, and gives nothing, a message for the row, or messages by field.
 *
 * @example
 * const checkTicket: Validator<{ status: string; assignee: string | null }> = ({ row }) =>
 *   row.status === "closed" && !row.assignee ? { assignee: "Assign it first." } : undefined;
 * await createHelpdeskClient({ url: "/trpc", validate: { tickets: checkTicket } });
 */
export type Validator<R> = Validate<OnBothSides<R>>;
