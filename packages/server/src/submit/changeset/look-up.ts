import { ensure, follow, type Row } from "#protocol";
import type { Scopes } from "../../call/call.js";
import { linkedId, parentLink, type SetLink, type SetModel } from "../../define/model.js";
import { readLinked } from "../../load/include.js";
import type { Budget } from "../../store/budget.js";
import type { Found, Selection, Session } from "../../store/store.js";
import type { Task } from "../../store/task.js";

export interface Located {
  readonly set: SetModel;
  readonly key: Row;
}

export interface StoredRow {
  readonly set: SetModel;
  readonly row: Row;
}

/** The row under each key, in order, by one lookup for each set. */
export function* findAll(
  session: Session,
  places: readonly (Located | undefined)[],
  scopes: Scopes,
  budget: Budget,
  fieldsOf: (set: SetModel) => readonly string[] | undefined = () => undefined,
): Task<Found[]> {
  const rows: Found[] = new Array(places.length);
  const positions = new Map<SetModel, number[]>();
  for (let at = 0; at < places.length; at++) {
    const set = places[at]?.set;
    if (set) (positions.get(set) ?? ensure(positions, set, () => [])).push(at);
  }
  for (const [set, group] of positions) {
    const keys = group.map((at) => (places[at] as Located).key);
    const found = yield* session.find(set, keys, { scope: scopes.get(set), only: fieldsOf(set), budget });
    for (let n = 0; n < group.length; n++) rows[group[n] as number] = found[n];
  }
  return rows;
}

/** The items whose rows point, by this link, to a row that is missing or outside the scope. A null points to none. */
export function* danglingAmong<Item extends { readonly row: Row }>(
  session: Session,
  items: readonly Item[],
  link: SetLink,
  options: Pick<Selection, "scope"> & { readonly budget: Budget },
): Task<Item[]> {
  const { from, to } = link;
  const pointing = items.filter(({ row }) => follow(row, from, to));
  const rows = pointing.map(({ row }) => row);
  const targets = yield* readLinked(session, rows, link, { ...options, only: to });
  const ids = new Set(targets.map((target) => linkedId(link.set, to, target)));
  return pointing.filter(({ row }) => !ids.has(linkedId(link.set, to, row, from)));
}

/** The rows of a composition's child set that belong to these parents. */
export function readChildren(
  session: Session,
  child: SetModel,
  parents: readonly Row[],
  options: Pick<Selection, "only" | "scope" | "take" | "isBeforeWrites"> & { readonly budget: Budget },
): Task<Row[]> {
  const { from, to } = parentLink(child);
  return readLinked(session, parents, { set: child, from: to, to: from }, options);
}
