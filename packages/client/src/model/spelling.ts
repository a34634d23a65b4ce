import { type Row, sameValue, sorter } from "#protocol";
import type { SetModel } from "./sets.js";

const UUID = /^[\da-f]{8}-[\da-f-]{27}$/i;
const TIME = /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d:\d\d(?::\d\d)?)(\.\d+)?(?:Z|([+-]\d\d):?(\d\d)?)?$/;

/**
 * Whether two rows have one value in a field, as the database stores it. A number, a UUID or a time that travels as
 * text has many spellings, such as "10.5" and "10.50". Where the client cannot be sure, the two differ.
 */
export function sameStored({ description }: SetModel, field: string, a: Row, b: Row): boolean {
  const [left, right, rules] = [a[field], b[field], description.fields[field]];
  if (sameValue(left, right)) return true;
  if (rules?.spelling && sameValue(rules.spelling.asStored(left), rules.spelling.asStored(right))) return true;
  if (!rules?.opaque || typeof left !== "string" || typeof right !== "string") return false;
  if (rules.order === "decimal") return sorter(description, [{ field, descending: false }])(a, b) === 0;
  return UUID.test(left) ? left.toLowerCase() === right.toLowerCase() : sameTime(left, right);
}

function sameTime(a: string, b: string): boolean {
  const [left, right] = [a, b].map((text) => {
    const [, date = "2000-01-01", time, fraction = 0, hours, minutes = "00"] = TIME.exec(text) ?? [];
    const second = Date.parse(`${date}T${time}${hours ? `${hours}:${minutes}` : "Z"}`);
    return { second, fraction: Number(fraction), hasOffset: !!hours };
  });
  // A time with no zone is in the database's, which the client does not know. A column with no zone ignores a "Z".
  const isComparable = left?.hasOffset === right?.hasOffset || a.endsWith("Z") || b.endsWith("Z");
  return isComparable && left?.second === right?.second && left?.fraction === right?.fraction;
}
