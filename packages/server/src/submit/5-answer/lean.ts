import { decodeValue, encodeValue, microsecondsOf, PARENT_VERSION, type Row, sameValue } from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { Change } from "../changeset/change.js";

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

/** The fields that move with every write of a row. A row that still has the client's is, in every field, the client's. */
export const versionFields = ({ roles, parent }: SetModel): string[] => [
  ...(roles.timestamp ? [roles.timestamp] : []),
  ...(parent ? [PARENT_VERSION] : []),
];

const hasVersion = ({ roles, parent }: SetModel): boolean => !!roles.timestamp || !!parent;

const isAlwaysSent = ({ key, roles }: SetModel, field: string): boolean =>
  field === roles.timestamp || field === PARENT_VERSION || key.includes(field);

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
    const isKnown =
      position === undefined ? isExactly(had?.[field], value) : isSentAs(asSent?.cells[position], value, set, field);
    if (!isKnown || isAlwaysSent(set, field)) unknown.push(field);
  }
  return unknown;
}

/** The sets all of whose moved parents had their versions compared, by way of a child. No child names its grandparent's. */
export function parentsKnownToClient(changes: readonly Change[]): Set<SetModel> {
  const known = new Set<SetModel>();
  if (changes.some(({ asSent, settled }) => !asSent || settled)) return known;
  const direct = new Set(changes.map(({ set }) => set.parent?.set));
  for (const set of direct) if (set) known.add(set);
  for (const set of direct) for (let above = set?.parent; above; above = above.set.parent) known.delete(above.set);
  return known;
}

/** As `unknownFields`, for a composition's parent whose version the client had. */
export const movedFields = (set: SetModel, before: Row, after: Row): string[] =>
  set.roles.names.filter((field) => isAlwaysSent(set, field) || !isExactly(before[field], after[field]));

function isSentAs(cell: unknown, stored: unknown, { description }: SetModel, field: string): boolean {
  if (typeof cell !== "object") return cell === stored;
  // jsonb orders an object's keys in its own way, which changes no data.
  if (description.fields[field]?.kind === "json") return sameValue(decodeValue(cell), stored);
  return sameValue(cell, encodeValue(stored));
}

/** `sameValue` lets a date without microseconds pass for one that has them. The client must be told of those. */
function isExactly(a: unknown, b: unknown): boolean {
  return sameValue(a, b) && (!(a instanceof Date) || microsecondsOf(a) === microsecondsOf(b as Date));
}
