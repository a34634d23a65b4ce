import {
  decodeValue,
  encodeValue,
  follow,
  isBytes,
  isDate,
  type ListOptions,
  linkId,
  mapLeaves,
  own,
  quoted,
  type Row,
  type RowId,
  rowId,
} from "#protocol";
import { misuse } from "../model/misuse.js";
import { idIn, type SetModel } from "../model/sets.js";
import { List } from "./list.js";
import type { Writer } from "./writer.js";

/** So many of a set's newest lists are kept for callers that read them again without holding on to their rows. */
const NEWEST = 8;

/** Local queries over one set. A screen may show any number, so a list lasts only while someone holds its rows. */
export class Lists {
  /** By their options, as text. */
  readonly #lists = new Map<string, WeakRef<List>>();
  /** These two only keep lists from the garbage collector. */
  readonly #byRows = new WeakMap<readonly Row[], List>();
  readonly #newest: List[] = [];
  #sweepAt = 64;

  constructor(
    private readonly writer: Writer,
    private readonly set: SetModel,
  ) {}

  /** `candidates` narrows the cached rows that are looked at. */
  list(given: ListOptions<Row> = {}, candidates?: () => RowId[]): readonly Row[] {
    const unknown = Object.keys(given).find((name) => !["where", "orderBy", "take", "skip"].includes(name));
    if (unknown) throw misuse(`list has no option ${quoted(unknown)}. It takes where, orderBy, take and skip.`);
    const options = this.writer.state.bases.keys.within(given);
    const name = JSON.stringify(encodeValue(options));
    const list = this.#lists.get(name)?.deref() ?? this.#open(name, options);
    const rows = list.read(candidates);
    this.#byRows.set(rows, list);
    return rows;
  }

  #open(name: string, options: ListOptions<Row>): List {
    // The list outlasts this call, and the caller may go on to alter a date or bytes that it gave.
    const copy = mapLeaves(options, (leaf) => (isDate(leaf) || isBytes(leaf) ? decodeValue(encodeValue(leaf)) : leaf));
    const list = new List(this.writer, this.set, copy as ListOptions<Row>);
    if (this.#newest.push(list) > NEWEST) this.#newest.shift();
    if (this.#lists.set(name, new WeakRef(list)).size > this.#sweepAt) this.#sweep();
    return list;
  }

  #sweep(): void {
    for (const [name, list] of this.#lists) if (!list.deref()) this.#lists.delete(name);
    this.#sweepAt = 64 + 2 * this.#lists.size;
  }
}

/** Follows an association over local rows, from the row as it is now. */
export function related(
  writer: Writer,
  set: SetModel,
  target: Row,
  name: string,
  listsOf: (set: SetModel) => Lists,
): unknown {
  const { state } = writer;
  const link = own(set.description.associations, name);
  if (!link) throw misuse(`${set.name} has no association ${quoted(name)}.`);
  const other = state.sets.get(link.set) as SetModel;
  const where = follow(writer.get(set, target) ?? state.bases.keys.within(target), link.from, link.to);
  if (!link.many) return where && writer.rowAt(other, idIn(other, rowId(link.to, where)));
  const cached = (): RowId[] => (where ? state.cache.find(other, link.to, rowId(link.to, where)) : []);
  if (where && other.description.foldId)
    return listsOf(other).list({ where: inAnyCase(writer, other, where, cached()) }, cached);
  const equals = Object.fromEntries(link.to.map((field) => [field, where ? { eq: where[field] } : { in: [] }]));
  return listsOf(other).list({ where: equals }, cached);
}

/** A foreign key may tell cases apart where its key does not. This filter has each spelling that is in use. */
function inAnyCase(writer: Writer, set: SetModel, target: Row, cached: readonly RowId[]): Row {
  const fields = Object.keys(target);
  const idOf = (row: Row): RowId => linkId(set.description, fields, rowId(fields, row));
  const rows = [target];
  writer.visitRows(set, (row) => idOf(row) === idOf(target) && rows.push(row), cached);
  return Object.fromEntries(fields.map((field) => [field, { in: [...new Set(rows.map((row) => row[field]))] }]));
}
