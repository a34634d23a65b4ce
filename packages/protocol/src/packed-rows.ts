import { isDate } from "./built-ins.js";
import { ensure, sameValue } from "./equality.js";
import { decodeValue, type Encoded, encodeValue, microsecondsOf, type Row } from "./values.js";

interface Layout {
  readonly set: string;
  readonly fields: readonly string[];
  /** The positions of the fields in which a bare number is a date, in milliseconds. */
  readonly dates: readonly number[];
  /** Its rows hold only the key. */
  readonly gone?: boolean;
  /** Its rows leave out the fields whose values the client has already. */
  readonly part?: boolean;
  /** In a part: the lazy fields that may have changed, and are not sent. They are unpacked as undefined. */
  readonly withheld?: readonly string[];
  /** The service's, after its first. A receipt's rows outlive it. */
  readonly revision?: number;
  /** With `revision`: the key's fields, which a client of another may know by other names. */
  readonly key?: readonly string[];
}

/** Rows of any sets, as arrays. Each starts with the index of its layout. */
export interface PackedRows {
  readonly layouts: readonly Layout[];
  readonly rows: readonly (readonly Encoded[])[];
}

/** The fields to pack of a set's rows. A `part` narrows them to those that it names. */
export type Describe = (
  set: string,
  gone: boolean,
  part?: readonly string[],
) => Pick<Layout, "fields" | "dates" | "withheld" | "revision" | "key">;

/** Collects rows into `PackedRows`. Only the fields that `describe` names are read. */
export class RowPacker {
  readonly #layouts: Layout[] = [];
  readonly #rows: Encoded[][] = [];
  readonly #present = new Map<string, number>();
  readonly #gone = new Map<string, number>();
  readonly #parts = new Map<string, number>();
  /** The rows of a bulk edit all have the same part. */
  #lastPart: { readonly set: string; readonly fields: readonly string[]; readonly index: number } | undefined;

  constructor(private readonly describe: Describe) {}

  add(set: string, row: Row, gone: boolean = false): void {
    const known = gone ? this.#gone : this.#present;
    let index = known.get(set);
    if (index === undefined) {
      index = this.#layouts.push({ set, ...this.describe(set, gone), ...(gone && { gone }) }) - 1;
      known.set(set, index);
    }
    this.#pack(index, row);
  }

  /** Adds these fields of a row alone. */
  addPart(set: string, row: Row, fields: readonly string[] = Object.keys(row)): void {
    if (this.#lastPart?.set !== set || !sameValue(this.#lastPart.fields, fields)) {
      const addLayout = (): number => this.#layouts.push({ set, ...this.describe(set, false, fields), part: true }) - 1;
      this.#lastPart = { set, fields, index: ensure(this.#parts, JSON.stringify([set, fields]), addLayout) };
    }
    this.#pack(this.#lastPart.index, row);
  }

  #pack(index: number, row: Row): void {
    const { fields, dates } = this.#layouts[index] as Layout;
    const cells: Encoded[] = new Array(fields.length + 1);
    cells[0] = index;
    for (let at = 0, next = 0; at < fields.length; at++) {
      const value = row[fields[at] as string];
      const isDate = dates[next] === at;
      if (isDate) next++;
      cells[at + 1] = isDate ? packDate(value) : encodeValue(value);
    }
    this.#rows.push(cells);
  }

  get packed(): PackedRows {
    return { layouts: this.#layouts, rows: this.#rows };
  }
}

function packDate(value: unknown): Encoded {
  if (typeof value === "number") return ["n", String(value)];
  const time = isDate(value) && microsecondsOf(value) === undefined ? value.getTime() : Number.NaN;
  return Number.isNaN(time) ? encodeValue(value) : time;
}

export interface UnpackedRow {
  readonly set: string;
  /** Only the key, if `gone`. */
  readonly row: Row;
  readonly gone: boolean;
  /** It lacks the fields whose values the client has already. */
  readonly part?: boolean | undefined;
}

export function unpackRows({ layouts, rows }: PackedRows): UnpackedRow[] {
  // While a sample exists, V8 gives rows that are built field by field its hidden class, however wide they are.
  // Copying the sample would not do: each frozen copy gets a class of its own, which slows all that touches it.
  const kinds = layouts.map((each) => ({
    ...each,
    sample: Object.fromEntries(each.fields.map((name) => [name, null])),
  }));
  return rows.map((cells) => {
    const { set, fields, dates, gone = false, part, withheld } = kinds[cells[0] as number] as Layout;
    const row: Record<string, unknown> = {};
    for (let at = 0; at < fields.length; at++) {
      const cell = cells[at + 1];
      row[fields[at] as string] = typeof cell === "number" && dates.includes(at) ? new Date(cell) : decodeValue(cell);
    }
    if (withheld) for (const field of withheld) row[field] = undefined;
    return { set, row: Object.freeze(row), gone, part };
  });
}
