import { checkKind, isDate } from "#protocol";
import type { Field } from "../../define/entity.js";
import { typeOf } from "../../drizzle/columns.js";

/**
 * Whether a guard may compare this original with its column: whatever SQL then finds equal, JavaScript would too. Floats
 * round, JSON has many spellings, and a custom type may mean anything. Texts are compared byte for byte.
 */
export function isComparableInSql({ column, stored }: Field, original: unknown): boolean {
  const type = typeOf(column);
  if (original !== null && checkKind(stored.kind, original)) return false;
  switch (stored.kind) {
    case "boolean":
      return true;
    case "number":
      return type.is === "integer" && (original === null || Number.isSafeInteger(original));
    case "bigint":
      return type.is === "integer";
    case "string":
      return type.is !== "numeric" && type.is !== "day" && !/[\0\p{Surrogate}]/u.test(String(original));
    case "date":
      // Drizzle drops the milliseconds for a SQLite column of seconds.
      return (
        type.is === "timestamp" && (!isDate(original) || original.getTime() % (type.precision === 0 ? 1000 : 1) === 0)
      );
    default:
      return false;
  }
}
