import type { Entity } from "./entity.js";
import type { StoredRow } from "./entity-types.js";
import type { WriteResult } from "./rules.js";

// TypeScript does not look for excess properties in what a callback returns. So the callback's own type is inferred, and
// each name in its result is looked up among the fields.

/** Of one of a callback's results. A query's result, a list and a record with any names are not judged. */
type StrayNames<Result, E extends Entity> = Result extends WriteResult | readonly unknown[]
  ? never
  : Result extends object
    ? string extends keyof Result
      ? never
      : Exclude<keyof Result & string, keyof StoredRow<E> | "then">
    : never;

type Complaint<Name> = [Name] extends [never]
  ? unknown
  : `This returns "${Name & string}", which is not a field. Check its spelling.`;

/** What a callback must also be: anything, or if its result names something that is no field, a sentence that says so. */
export type OnlyFields<Code, E extends Entity> = Code extends (...input: never) => infer Result
  ? Complaint<StrayNames<Awaited<Result>, E>>
  : unknown;
