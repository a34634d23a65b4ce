import type { SQL } from "drizzle-orm";
import { isBytes, isDate } from "#protocol";
import type { Casing } from "./casing.js";
import { render } from "./fragments.js";

/** Keeps apart any two columns that some `casing` option would. */
const ANY_CASING: Casing = { getColumnCasing: ({ name, keyAsName }) => `${Number(keyAsName)}${name}` };

/** A text that two fragments share only if they have the same SQL and values. Undefined if a value cannot be compared. */
export function fingerprintOf(fragment: SQL): string | undefined {
  const values: (string | undefined)[] = [];
  const text = render(fragment, ANY_CASING, (value) => `$${values.push(textOf(value))}`);
  return values.includes(undefined) ? undefined : JSON.stringify([text, values]);
}

/** Its SQL without the values, for telling what kind of thing it does. The columns' names are not the real ones. */
export const textOfFragment = (fragment: SQL): string => render(fragment, ANY_CASING, () => "$1");

function textOf(value: unknown): string | undefined {
  if (value === null || ["string", "number", "bigint", "boolean"].includes(typeof value))
    return `${typeof value} ${value}`;
  if (isDate(value)) return `date ${value.getTime()}`;
  if (isBytes(value)) return `bytes ${Buffer.from(value).toString("hex")}`;
  // What a driver makes of any other object is its own affair.
  if (!Array.isArray(value)) return undefined;
  const items = Array.from(value, textOf);
  return items.includes(undefined) ? undefined : JSON.stringify(items);
}
