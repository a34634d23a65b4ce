import type { Entity } from "./entity.js";
import type { StoredRow } from "./entity-types.js";
import type { WriteResult } from "./rules.js";

// TypeScript does not look for excess properties in what a callback returns. So the callback's own type is inferred, and
// each name in its result is looked up among the fields.

/** A validator may be shared by several sets, so a name that it only may give need not be a field of this one. */
type Judged = "all names" | "sure names";

type Excused<Result, Which extends Judged> = Which extends "all names"
  ? never
  : { [Name in keyof Result]-?: object extends Pick<Result, Name> ? Name : never }[keyof Result];

/** Of one of a callback's results. A query's result, a list and a record with any names are not judged. */
type StrayIn<Result, E extends Entity, Which extends Judged> = Result extends WriteResult | readonly unknown[]
  ? never
  : Result extends object
    ? string extends keyof Result
      ? never
      : Exclude<keyof Result & string, keyof StoredRow<E> | "then" | Excused<Result, Which>>
    : never;

type StrayNames<Code, E extends Entity, Which extends Judged> = Code extends (...input: never) => infer Result
  ? StrayIn<Awaited<Result>, E, Which>
  : never;

type Complaint<Name> = [Name] extends [never]
  ? unknown
  : `This returns "${Name & string}", which is not a field. Check its spelling.`;

type Spelling<Code, E extends Entity, Which extends Judged> = Code extends unknown
  ? [StrayNames<Code, E, Which>] extends [never]
    ? "right"
    : "wrong"
  : never;

/**
 * What a callback must also be: anything, or if its result names something that is no field, a sentence that says so.
 * It is a lookup, because by that the compiler judges a callback of a generic type by its constraint.
 */
export type OnlyFields<Code, E extends Entity, Which extends Judged = "all names"> = {
  /** Any callback fits. */
  right: unknown;
  /** None does. */
  wrong: Complaint<StrayNames<Code, E, Which>>;
}[Spelling<Code, E, Which>];
