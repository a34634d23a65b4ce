import {
  decodeValue,
  encodeValue,
  IfmatchError,
  isPlainObject,
  own,
  quoted,
  type Row,
  sameValue,
  whyUnwritable,
} from "#protocol";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";

/** A private copy: the caller may go on to alter what it passed. */
export const detached = (value: unknown): unknown =>
  typeof value === "object" ? decodeValue(encodeValue(value)) : value;

/** `undefined` is no edit. Nor is a field that cannot be written and has the value that either row shows. */
export function readValues(set: SetModel, writable: ReadonlySet<string>, given: unknown, row?: Row, other?: Row): Row {
  if (!isPlainObject(given)) throw misuse(`The values for ${set.name} must be a plain object.`);
  const values: Record<string, unknown> = {};
  for (const field in given) {
    const value = given[field];
    if (value === undefined) continue;
    if (writable.has(field)) values[field] = detached(value);
    else if (sameValue(row?.[field], value) || sameValue(other?.[field], value)) continue;
    else if (own(set.description.fields, field))
      throw new IfmatchError("FORBIDDEN", `${set.name}.${field}: ${whyUnwritable(set.description, field)}`);
    else throw misuse(`${set.description.entity} has no field ${quoted(field)}.`);
  }
  return values;
}
