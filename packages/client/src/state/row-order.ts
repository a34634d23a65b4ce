import {
  follow,
  type Link,
  type ListOptions,
  parseOrder,
  type Row,
  type RowId,
  rowId,
  type Sort,
  sorter,
} from "#protocol";
import { idIn, type SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { Writer } from "./writer.js";

/** A row as it was when it was sorted in. */
export interface Item {
  readonly id: RowId;
  readonly row: Row;
  /** Temporary keys are random, so drafts that otherwise tie go last, in the order in which they were added. Else 0. */
  readonly rank: number;
  /** For each sort by an association, the row that it led to. Undefined if the order has none. */
  readonly related: ReadonlyMap<Sort, Row> | undefined;
}

type Compare = (a: Item, b: Item) => number;

/** Stands for a related row that is not at hand. It has no values, so it sorts as null does. */
const NO_ROW: Row = Object.freeze({});

/** The local row that an association to one row leads to. */
export function rowAlong(writer: Writer, row: Row, link: Link): Row | undefined {
  const other = writer.state.sets.get(link.set) as SetModel;
  return follow(row, link.from, link.to) && writer.rowAt(other, idIn(other, rowId(link.from, row)));
}

/** The order of a local list: by the fields that were asked for, then by rank, and then by the rest of the key. */
export class RowOrder {
  readonly compare: Compare;
  /** The paths of associations whose rows decide a row's place. */
  readonly paths: readonly (readonly Link[])[];
  readonly #byAssociation: readonly Sort[];

  constructor(
    private readonly writer: Writer,
    private readonly set: SetModel,
    orderBy?: ListOptions<Row>["orderBy"],
  ) {
    const sorts = parseOrder(set.description, orderBy, writer.state.service);
    const isAsked = (field: string): boolean =>
      [orderBy ?? {}].flat().some((part) => (part as Row)[field] !== undefined);
    const steps = sorts.map((sort) => this.#stepFor(sort));
    steps.splice(sorts.length - set.key.filter((field) => !isAsked(field)).length, 0, (a, b) => a.rank - b.rank);
    this.compare = (a, b) => {
      for (const step of steps) {
        const order = step(a, b);
        if (order !== 0) return order;
      }
      return 0;
    };
    this.#byAssociation = sorts.filter(({ via }) => via);
    this.paths = this.#byAssociation.map(({ via = [] }) => via);
  }

  itemFor(id: RowId, row: Row): Item {
    const { writer, set } = this;
    const isDraft = set.key.some((field) => isTemporary(row[field]));
    const rank = isDraft ? (writer.stack(set.name, id)?.changes[0]?.order ?? 0) : 0;
    return { id, row, rank, related: this.paths.length > 0 ? this.#relatedTo(row) : undefined };
  }

  #relatedTo(row: Row): Map<Sort, Row> {
    const step = (from: Row, link: Link): Row => rowAlong(this.writer, from, link) ?? NO_ROW;
    return new Map(this.#byAssociation.map((sort) => [sort, (sort.via ?? []).reduce(step, row)]));
  }

  #stepFor(sort: Sort): Compare {
    const last = sort.via?.at(-1);
    const { description } = last ? (this.writer.state.sets.get(last.set) as SetModel) : this.set;
    const compare = sorter(description, [sort]);
    if (!last) return (a, b) => compare(a.row, b.row);
    return (a, b) => compare(a.related?.get(sort) as Row, b.related?.get(sort) as Row);
  }
}
