import { badRequest, hopsOf, type Link, own, pastLimit, quoted, type Row, type RowId } from "#protocol";
import type { Runtime, Scopes } from "../call/call.js";
import { readArray } from "../call/input.js";
import { linkedId, type SetModel, setNamed } from "../define/model.js";
import type { Session } from "../store/store.js";
import type { Task } from "../store/task.js";
import { targetsOf } from "./include.js";

/** An association whose rows a load counts. */
export interface Count {
  readonly name: string;
  /** The set whose rows point to the page's, by `link`. For a many-to-many association, it is the link set. */
  readonly set: SetModel;
  readonly link: Link;
  /** From a link row to the far row. Only a link whose far row the caller may see is counted. */
  readonly onward: Link | undefined;
  /** One for each row of the page, once they have been read. */
  numbers: number[];
}

export function parseCounts({ model, limits }: Runtime, root: SetModel, given: unknown): Count[] {
  const names = new Set(readArray('"counts"', given ?? []));
  if (names.size > limits.maxCounts) throw pastLimit("The number of counts", "maxCounts", limits.maxCounts);
  return [...names].map((name) => {
    const association = own(root.description.associations, name);
    if (!association) throw badRequest(`${root.name} has no association ${quoted(name)} to count.`);
    if (!association.many) throw badRequest(`${root.name}.${name} leads to one row, and so cannot be counted.`);
    const [link, onward] = hopsOf(association) as [Link, Link?];
    return { name: name as string, set: setNamed(model, link.set), link, onward, numbers: [] };
  });
}

export const setsCountedBy = ({ link, onward }: Count): string[] => (onward ? [link.set, onward.set] : [link.set]);

/**
 * Fills in its `numbers`, by one statement for the whole page. A subquery for each row would save that statement, but where
 * the foreign key has no index, it would read the whole table once for each row.
 */
export function* readCount(session: Session, rows: readonly Row[], count: Count, scopes: Scopes): Task<void> {
  const { set, link, onward } = count;
  const among = { fields: link.to, rows: targetsOf(rows, link) };
  const selection = { among, scope: scopes.get(set), relatedScopes: scopes };
  const found = rows.length > 0 ? yield* session.countEach(set, selection, onward) : [];
  const numbers = new Map<RowId, number>(found.map(({ row, count }) => [linkedId(set, link.to, row), count]));
  count.numbers = rows.map((row) => numbers.get(linkedId(set, link.to, row, link.from)) ?? 0);
}
