import { follow, hopsOf, type Link, linkId, own, quoted, type Row, type RowId, rowId } from "#protocol";
import { misuse } from "../model/misuse.js";
import { keptIfSame } from "../model/same-items.js";
import type { SetModel } from "../model/sets.js";
import type { Lists, Query } from "./lists.js";
import { EVERY_ROW, LiveFilter } from "./live-filter.js";
import { type Item, RowOrder, rowAlong } from "./row-order.js";
import type { Writer } from "./writer.js";

type ListsOf = (set: SetModel) => Lists;

/** Follows an association over local rows, from the row as it is now. */
export function related(writer: Writer, set: SetModel, target: Row, name: string, listsOf: ListsOf): unknown {
  const association = own(set.description.associations, name);
  if (!association) throw misuse(`${set.name} has no association ${quoted(name)}.`);
  const row = writer.get(set, target) ?? writer.state.bases.keys.within(target);
  if (!association.many) return rowAlong(writer, row, association);
  const [first, second] = hopsOf(association) as [Link, Link?];
  const readRows = (): readonly Row[] => rowsAlong(writer, row, first, listsOf);
  if (!second) return readRows();
  return listsOf(set).read(`${name} of ${rowId(first.from, row)}`, () => new FarEnds(writer, readRows, second));
}

/** The local rows that a plain association to many leads to. */
function rowsAlong(writer: Writer, row: Row, link: Link, listsOf: ListsOf): readonly Row[] {
  const { state } = writer;
  const other = state.sets.get(link.set) as SetModel;
  const where = follow(row, link.from, link.to);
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

/** The rows at the far ends of one row's link rows: each once, in the order of their keys. */
class FarEnds implements Query {
  #links: readonly Row[] = [];
  #rows: readonly Row[] = Object.freeze([]);
  readonly #set: SetModel;
  readonly #order: RowOrder;
  readonly #changes: LiveFilter;

  constructor(
    private readonly writer: Writer,
    private readonly readLinks: () => readonly Row[],
    private readonly hop: Link,
  ) {
    this.#set = writer.state.sets.get(hop.set) as SetModel;
    this.#order = new RowOrder(writer, this.#set);
    this.#changes = new LiveFilter(writer, this.#set, EVERY_ROW);
  }

  read(): readonly Row[] {
    const links = this.readLinks();
    const isUnchanged = this.#changes.takeChanges(0)?.size === 0;
    if (isUnchanged && links === this.#links) return this.#rows;
    this.#links = links;

    const items = new Map<Row, Item>();
    for (const link of links) {
      const row = rowAlong(this.writer, link, this.hop);
      if (row) items.set(row, this.#order.itemFor(rowId(this.#set.key, row), row));
    }
    const rows = [...items.values()].sort(this.#order.compare).map(({ row }) => row);
    this.#rows = keptIfSame(this.#rows, rows);
    return this.#rows;
  }
}
