import {
  encodeValue,
  follow,
  isPlainObject,
  type ListOptions,
  mapLeaves,
  matcher,
  own,
  parseCount,
  parseFilter,
  parseOrder,
  quoted,
  type Row,
  type RowId,
  rowId,
  sorter,
  valueId,
} from "#protocol";
import { misuse } from "../model/misuse.js";
import { parentId, type SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import { expectedBase } from "./expected-row.js";
import { isCheckOnly } from "./stack.js";
import type { State } from "./state.js";

/** `value` with each temporary key that has been saved replaced by the real one. */
export function withRealKeys<T>({ lineage }: State, value: T): T {
  if (!lineage.hasAliases) return value;
  return mapLeaves(value, (leaf) => (isTemporary(leaf) ? lineage.realValue(leaf) : leaf)) as T;
}

/** Takes a row, a key, or the value of a key that has one field. */
export function idOf({ lineage }: State, set: SetModel, target: unknown): RowId {
  const isRow =
    typeof target === "object" && target !== null && (set.key.length > 1 || (set.key[0] as string) in target);
  const ids: RowId[] = new Array(set.key.length);
  for (let at = 0; at < ids.length; at++) {
    const value = isRow
      ? (target as Row)[set.key[at] as string]
      : ids.length === 1 && !isPlainObject(target)
        ? target
        : undefined;
    if (value === undefined) throw misuse(`A row of ${set.name} is needed here, or its key (${set.key.join(", ")}).`);
    ids[at] = valueId(isTemporary(value) ? lineage.realValue(value) : value);
  }
  return ids.length === 1 ? (ids[0] as RowId) : JSON.stringify(ids);
}

/** A child goes with a parent that is removed. */
function isOrphaned(state: State, set: SetModel, row: Row): boolean {
  const id = parentId(set, row);
  if (!set.parent || id === undefined) return false;
  const stack = state.ledger.stack(set.parent.set.name, id);
  const parent = stack ? stack.view : state.cache.get(set.parent.set, id);
  return parent ? isOrphaned(state, set.parent.set, parent) : !!stack;
}

/** The row as the application sees it: its base and its edits, or else what the cache has. */
export function rowAt(state: State, set: SetModel, id: RowId): Row | undefined {
  const stack = state.ledger.stack(set.name, id);
  const row = stack && !isCheckOnly(stack) ? stack.view : state.cache.get(set, id);
  if (!row || (set.parent && isOrphaned(state, set, row))) return undefined;
  if (row === stack?.view && !state.lineage.recall(row)) {
    const top = stack.changes.at(-1);
    state.lineage.remember(row, top && top.op !== "insert" ? expectedBase(top) : null);
    if (top?.op === "update") state.beneathEdits.set(row, top.base?.row ?? null);
  }
  return row;
}

/** The rows as the application sees them: those that are edited, and of the cached ones all, or those with these ids. */
function localRows(state: State, set: SetModel, ids: Iterable<RowId> = state.cache.rows(set).keys()): Row[] {
  const all = new Set(ids);
  for (const [id] of state.ledger.stacks(set.name)) all.add(id);
  return [...all].map((id) => rowAt(state, set, id)).filter((row) => row !== undefined);
}

/** Local queries over one set. A query whose rows have not changed gives the same array again. */
export class Lists {
  /** Held weakly: a screen may show any number of lists, and one that nobody holds has no identity to keep. */
  readonly #results = new Map<string, { revision: number; sets: readonly SetModel[]; rows: WeakRef<readonly Row[]> }>();
  #sweepAt = 64;

  constructor(
    private readonly state: State,
    private readonly set: SetModel,
  ) {}

  /** `ids` narrows the cached rows that are looked at. */
  list(given: ListOptions<Row> = {}, ids?: () => Iterable<RowId>): readonly Row[] {
    const { state, set } = this;
    const unknown = Object.keys(given).find((name) => !["where", "orderBy", "take", "skip"].includes(name));
    if (unknown) throw misuse(`list has no option ${quoted(unknown)}. It takes where, orderBy, take and skip.`);
    const options = withRealKeys(state, given);
    const name = JSON.stringify(encodeValue(options));
    const known = this.#results.get(name);
    const old = known?.rows.deref();
    const revisionOf = (sets: readonly SetModel[]): number => Math.max(...sets.map((each) => state.revisionOf(each)));
    if (old && known && known.revision === revisionOf(known.sets)) return old;

    const sets = [set];
    const matches = matcher(set.description, parseFilter(state.service, set.description, options.where), (related) => {
      const other = state.sets.get(related) as SetModel;
      sets.push(other);
      return [other.description, localRows(state, other)];
    });
    const skip = parseCount("skip", options.skip) ?? 0;
    const take = parseCount("take", options.take) ?? Number.POSITIVE_INFINITY;
    const stacks = new Map(state.ledger.stacks(set.name));
    const rows = localRows(state, set, ids?.()).filter(matches);
    // Temporary keys are random, so drafts that otherwise tie go last, in the order in which they were added.
    const isDraft = (row: Row): boolean => stacks.size > 0 && set.key.some((field) => isTemporary(row[field]));
    const rank = (row: Row): number => (isDraft(row) ? (stacks.get(rowId(set.key, row))?.changes[0]?.order ?? 0) : 0);
    const sorts = parseOrder(set.description, options.orderBy);
    const keyAt = sorts.findIndex(({ field }) => set.key.includes(field) && !isAsked(options, field));
    const [first, last] = keyAt < 0 ? [sorts, []] : [sorts.slice(0, keyAt), sorts.slice(keyAt)];
    const [byFields, byKey] = [sorter(set.description, first), sorter(set.description, last)];
    const page = rows.sort((a, b) => byFields(a, b) || rank(a) - rank(b) || byKey(a, b)).slice(skip, skip + take);

    const result = old?.length === page.length && page.every((row, at) => row === old[at]) ? old : Object.freeze(page);
    this.#results.set(name, { revision: revisionOf(sets), sets, rows: new WeakRef(result) });
    if (this.#results.size > this.#sweepAt) this.#sweep();
    return result;
  }

  #sweep(): void {
    for (const [name, { rows }] of this.#results) if (!rows.deref()) this.#results.delete(name);
    this.#sweepAt = 64 + 2 * this.#results.size;
  }
}

const isAsked = ({ orderBy }: ListOptions<Row>, field: string): boolean =>
  [orderBy ?? {}].flat().some((part) => (part as Row)[field] !== undefined);

/** Follows an association over local rows, from the row as it is now. */
export function related(
  state: State,
  set: SetModel,
  target: Row,
  name: string,
  listsOf: (set: SetModel) => Lists,
): unknown {
  const link = own(set.description.associations, name);
  if (!link) throw misuse(`${set.name} has no association ${quoted(name)}.`);
  const other = state.sets.get(link.set) as SetModel;
  const where = follow(rowAt(state, set, idOf(state, set, target)) ?? withRealKeys(state, target), link.from, link.to);
  if (!link.many) return where && rowAt(state, other, rowId(link.to, where));
  const equals = Object.fromEntries(link.to.map((field) => [field, where ? { eq: where[field] } : { in: [] }]));
  return listsOf(other).list({ where: equals }, () =>
    where ? state.cache.find(other, link.to, rowId(link.to, where)) : [],
  );
}
