import {
  type Condition,
  follow,
  hopsOf,
  type LoadOptions,
  linkId,
  matcher,
  parseFilter,
  type Row,
  type RowId,
  rowId,
  type SetDescription,
} from "#protocol";
import { idIn, type SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import { associationsAlong } from "./sets-behind.js";

/** A row from the server, or its word that there is none. */
export type Incoming = [SetModel, RowId, Row | undefined];

/** A part of a set from which a reply has every row, and the cached rows that may be in it. */
export interface Region {
  readonly set: SetModel;
  readonly test: (row: Row) => boolean;
  readonly ids: Iterable<RowId>;
  /** An edit can take a row out of it, so a row that it lacks may still exist. */
  readonly canBeLeft: boolean;
  /** It is chosen only by fields that never change: a key, or those that name a parent. */
  readonly isFixed?: boolean;
}

/** Whether a condition tests only what each cached row has: no association, and no lazy field. */
export function isLocal(set: SetDescription, condition: Condition): boolean {
  if ("of" in condition) return [condition.of].flat().every((part) => isLocal(set, part));
  return condition.op !== "some" && !set.fields[condition.field]?.lazy;
}

/** None unless the client can tell which of its rows would match on the server. */
export function filtered({ cache, service }: State, set: SetModel, { where = {} }: LoadOptions<Row, string>): Region[] {
  const condition = parseFilter(service, set.description, where);
  if (!isLocal(set.description, condition)) return [];
  // A load by key must not cost a pass over the whole cache.
  const isByKey = set.key.every((field) => ["number", "string", "bigint"].includes(typeof where[field]));
  const test = matcher(set.description, condition);
  const canBeLeft = Object.keys(where).some((name) => where[name] !== undefined && !set.key.includes(name));
  const isFixed = Object.keys(where).every((name) => set.key.includes(name) || set.parent?.from.includes(name));
  return [
    { set, test, canBeLeft, isFixed, ids: isByKey ? [idIn(set, rowId(set.key, where))] : cache.rows(set).keys() },
  ];
}

/** Each step of an include's path brings all the rows that belong to the ones before it. A link association is two steps. */
export function included(
  { cache, sets, service }: State,
  set: SetModel,
  path: string,
  rows: readonly Incoming[],
  incoming: readonly Incoming[],
): Region[] {
  const hops = associationsAlong(service, set.name, path).flatMap(hopsOf);
  return hops.map((link): Region => {
    const other = sets.get(link.set) as SetModel;
    const idOf = (fields: readonly string[], row: Row): RowId => linkId(other.description, link.to, rowId(fields, row));
    const linked = rows.map(([, , row]) => row as Row).filter((row) => follow(row, link.from, link.to));
    const values = new Set(linked.map((row) => idOf(link.from, row)));
    const test = (row: Row): boolean => values.has(idOf(link.to, row));
    set = other;
    rows = incoming.filter(([owner, , row]) => owner === other && test(row as Row));
    if (!link.many) return { set, test, canBeLeft: false, ids: [...values].map((value) => idIn(other, value)) };
    const canBeLeft = !other.parent && link.to.some((field) => !other.key.includes(field));
    const isFixed = link.to.every((field) => other.key.includes(field) || other.parent?.from.includes(field));
    return {
      set,
      test,
      canBeLeft,
      isFixed,
      ids: [...values].flatMap((value) => cache.find(other, link.to, value)),
    };
  });
}

/** The cached rows of a region that the reply lacks. */
export function missingFrom({ cache }: State, { set, test, ids }: Region, incoming: readonly Incoming[]): Row[] {
  const found = new Set<RowId>();
  for (const [owner, id] of incoming) if (owner === set) found.add(id);
  return [...ids].flatMap((id) => {
    const row = found.has(id) ? undefined : cache.get(set, id);
    return row && test(row) ? [row] : [];
  });
}
