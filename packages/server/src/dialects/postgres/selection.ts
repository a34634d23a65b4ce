import type { Column } from "drizzle-orm";
import { kindOf, leafOf, sqlTypeOf, typeOf } from "../../drizzle/columns.js";

// What a driver gives for a column depends on the application: on its session's settings, and on its type parsers. So a
// column of one of Drizzle's own types is selected as text, in a form that no setting changes, and the codec parses that.
//
// | The column holds             | It is selected as                                                               |
// | ---------------------------- | ------------------------------------------------------------------------------- |
// | Dates or timestamps          | JSON, which has them in ISO 8601 under any `DateStyle`                          |
// | Floats, also inside a value  | Text, once `extra_float_digits` is high enough for every digit                  |
// | Intervals                    | Text, in the `IntervalStyle` that the application has chosen                    |
// | A custom type, or bytes      | Itself, since its `fromDriver` was written for what the driver's parser gives   |

export type CellForm = "json" | "text" | "parsed";

export function formOf(column: Column): CellForm {
  const leaf = leafOf(column);
  const type = typeOf(leaf).is;
  if (type === "timestamp" || type === "day") return "json";
  // An extension's types, such as a vector, have a text that no setting changes and no driver parses.
  const isExtension = type === "other" && (kindOf(leaf) === "array" || kindOf(leaf) === "json");
  return isExtension || kindOf(leaf) === "custom" || kindOf(leaf) === "bytes" ? "parsed" : "text";
}

/** Where the table and Drizzle disagree on an array or a boolean, the column's text is not in the form that is expected. */
export function isMisdeclared(column: Column, plainType: string): boolean {
  if (plainType.endsWith("[]") !== (typeOf(column).is === "array")) return true;
  return (plainType.replace("[]", "") === "boolean") !== (kindOf(leafOf(column)) === "boolean");
}

/** A custom type of any other name may be a domain or a composite with a float in it. */
const WITHOUT_FLOATS =
  /^(bytea|text|citext|(var)?char|character|uuid|jsonb?|(small|big)?int|numeric|decimal|bool|date|time|ts|ltree|vector|geo)/;

export function mayHoldFloats(column: Column): boolean {
  const leaf = leafOf(column);
  const type = typeOf(leaf).is;
  return type === "float" || type === "figure" || (kindOf(leaf) === "custom" && !WITHOUT_FLOATS.test(sqlTypeOf(leaf)));
}

/**
 * Below 1, the setting rounds floats. It is raised from within the statement, which so needs no round trip and no
 * transaction of its own, and it falls back when the transaction ends.
 */
const WITH_EVERY_DIGIT = `(select case when current_setting('extra_float_digits')::int > 0 then true
  else set_config('extra_float_digits', '1', true) is not null end)`;

/** Gives the SQL that selects an expression of this column's type. */
export function selectionOf(column: Column, maySetConfig: boolean): (expression: string) => string {
  const select = inForm(column);
  if (!maySetConfig || !mayHoldFloats(column)) return select;
  return (expression) => `case when ${WITH_EVERY_DIGIT} then ${select(expression)} end`;
}

function inForm(column: Column): (expression: string) => string {
  const [form, type] = [formOf(column), typeOf(column)];
  if (form === "json") return (expression) => `(to_json(${expression}) #>> '{}')`;
  if (form === "parsed" || (type.is === "text" && !type.isPadded)) return (expression) => expression;
  // A cast would drop the spaces that pad a char, and add a mask to an address.
  if (type.is === "text" || sqlTypeOf(column) === "inet")
    return (expression) => `case when ${expression} is not null then concat(${expression}) end`;
  return (expression) => `${expression}::text`;
}
