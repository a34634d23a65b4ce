import { decodeValue, encodeValue, isDate, microsecondsOf, type Row, sameValue } from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { Change } from "../changeset/change.js";
import { hasVersion, isVersion } from "../compositions/seams.js";

// A lean answer has, of each row, only the part that its client cannot know. The client fills in the rest from what it
// sent and from the row that it had. The first case that fits decides:
//
// | The field                                           | Is left out if the store has |
// | --------------------------------------------------- | ---------------------------- |
// | Is in the key, or is a version                      | Never                        |
// | Was sent with a new value                           | That value                   |
// | Is in a row whose version was compared              | What it had before the write |
// | Was sent as an original                             | That original                |
// | Is any other, which someone else may have written   | Never                        |

export const isKeyOrVersion = (set: SetModel, field: string): boolean =>
  isVersion(set, field) || set.key.includes(field);

/** The client of a change that was resolved, or of a delete that was spared, has not seen the row that it is told of. */
export const mayBeLean = ({ asSent, settled, op }: Change): boolean => !!asSent && !settled && op !== "delete";

/**
 * The fields of `after` that the change's client cannot know. Either row may lack fields that nothing can have written.
 * `before` is undefined for an insert.
 */
export function unknownFields(change: Change, before: Row | undefined, after: Row): string[] {
  const { set, original, asSent } = change;
  const had = before && (hasVersion(set) ? before : original);
  const unknown: string[] = [];
  for (const field of set.roles.names) {
    const value = after[field];
    if (value === undefined) continue;
    const position = asSent?.positions.get(field);
    if (position === undefined && before && isUntouched(set, before, field)) continue;
    const isKnown =
      position === undefined ? isExactly(had?.[field], value) : isSentAs(asSent?.cells[position], value, set, field);
    if (!isKnown || isKeyOrVersion(set, field)) unknown.push(field);
  }
  return unknown;
}

/** A field is left out of `before` only if nothing but its own change can write it. It was read back for another's sake. */
const isUntouched = (set: SetModel, before: Row, field: string): boolean =>
  !(field in before) &&
  hasVersion(set) &&
  !isKeyOrVersion(set, field) &&
  !set.entity.fields.get(field)?.column.onUpdateFn;

/** As `unknownFields`, for a composition's parent whose version the client had. */
export const movedFields = (set: SetModel, before: Row, after: Row): string[] =>
  set.roles.names.filter((field) => isKeyOrVersion(set, field) || !isExactly(before[field], after[field]));

export function isSentAs(cell: unknown, stored: unknown, { description }: SetModel, field: string): boolean {
  if (typeof cell !== "object") return cell === stored;
  // jsonb orders an object's keys in its own way, which changes no data.
  if (description.fields[field]?.kind === "json") return sameValue(decodeValue(cell), stored);
  return sameValue(cell, encodeValue(stored));
}

/** `sameValue` lets a date without microseconds pass for one that has them. The client must be told of those. */
export function isExactly(a: unknown, b: unknown): boolean {
  return sameValue(a, b) && (!isDate(a) || microsecondsOf(a) === microsecondsOf(b as Date));
}
