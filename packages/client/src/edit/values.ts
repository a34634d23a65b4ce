import {
  badRequest,
  decodeValue,
  encodeValue,
  IfmatchError,
  isPlainObject,
  own,
  quoted,
  type Row,
  sameValue,
  uncarriedType,
  whyUnwritable,
} from "#protocol";
import { revisionOf } from "../ledger/origins.js";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";

/** The server takes no JSON that is deeper. */
const MAX_LEVELS = 100;

const isDeeperThan = (levels: number, value: unknown): boolean =>
  (Array.isArray(value) || isPlainObject(value)) &&
  (levels === 0 || Object.values(value).some((item) => isDeeperThan(levels - 1, item)));

/** A private copy of the value for a field or an action: the caller may go on to alter what it passed. */
function detached(set: SetModel, name: string, value: unknown): unknown {
  if (typeof value !== "object") return value;
  if (isDeeperThan(MAX_LEVELS, value))
    throw badRequest(`The value for ${set.name}.${name} is circular, or nested more than ${MAX_LEVELS} levels deep.`);
  return decodeValue(encodeValue(value));
}

const takesNo = (type: string, subject: string): string =>
  `Nothing in this service takes a ${type} for ${subject}. Pass plain data.`;

export function checkOperationInput(name: string, input: unknown): void {
  const type = uncarriedType(input);
  if (type) throw misuse(takesNo(type, name));
}

function uncarried(set: SetModel, name: string, field: string | null, type: string): IfmatchError {
  const message = takesNo(type, `${set.name}.${name}`);
  return new IfmatchError("USAGE", message, { issues: [{ change: null, set: set.name, field, message }] });
}

/** This comes before any comparison with the stored values, which would take a `File` for the `{}` that it becomes. */
export function plainValues(set: SetModel, given: unknown): Row {
  if (!isPlainObject(given)) throw misuse(`The values for ${set.name} must be a plain object.`);
  for (const field in given) {
    const type = uncarriedType(given[field], own(set.description.fields, field));
    if (type) throw uncarried(set, field, field, type);
  }
  return given;
}

/** A private copy of an action's input. */
export function actionInput(set: SetModel, name: string, input: unknown): unknown {
  const type = uncarriedType(input);
  if (type) throw uncarried(set, name, null, type);
  return detached(set, name, input);
}

export function readValues(set: SetModel, writable: ReadonlySet<string>, given: unknown, row?: Row, other?: Row): Row {
  return writableValues(set, writable, plainValues(set, given), row, other);
}

/** `undefined` is no edit. Nor is a field that cannot be written and has the value that either row shows. */
export function writableValues(set: SetModel, writable: ReadonlySet<string>, plain: Row, row?: Row, other?: Row): Row {
  const revision = revisionOf(plain);
  if (revision && revision !== revisionOf(row) && revision !== revisionOf(other)) {
    throw misuse(
      `These values are from a row of revision ${revision}, which is not this client's. Reload the application or the row.`,
    );
  }
  const values: Record<string, unknown> = {};
  for (const field in plain) {
    const value = plain[field];
    if (value === undefined) continue;
    // What a copy of another revision's row leaves as it was has not been entered in this one's units.
    if (revision && sameValue(row?.[field], value) && sameValue((other ?? row)?.[field], value)) continue;
    if (writable.has(field)) values[field] = detached(set, field, value);
    else if (sameValue(row?.[field], value) || sameValue(other?.[field], value)) continue;
    else if (own(set.description.fields, field))
      throw new IfmatchError("FORBIDDEN", `${set.name}.${field}: ${whyUnwritable(set.description, field)}`);
    else throw misuse(`${set.description.entity} has no field ${quoted(field)}.`);
  }
  return set.description.spellKeys?.(values) ?? values;
}
