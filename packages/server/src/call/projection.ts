import {
  encodeValue,
  ensure,
  mapLeaves,
  type PackedRows,
  pick,
  type Row,
  RowPacker,
  type SavedRow,
  unpackRows,
} from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import { digestOf } from "./digest.js";
import type { Sight } from "./sight.js";

/** By set, the lazy fields that a request has named. */
export type NamedFields = ReadonlyMap<SetModel, readonly string[]>;

/**
 * The fields of each set that leave the server in one reply. Every row that leaves goes through `row` or `packer`.
 *
 * | The field  | Leaves                             |
 * | ---------- | ---------------------------------- |
 * | excluded   | never                              |
 * | restricted | if the caller has access           |
 * | lazy       | if the request has also named it   |
 * | any other  | always                             |
 */
export class Projection {
  readonly #fields = new Map<SetModel, readonly string[]>();

  constructor(
    readonly sight: Sight,
    private readonly named?: NamedFields,
  ) {}

  /** The same, with these lazy fields. It passes over any other name. */
  with(named: NamedFields): Projection {
    return new Projection(this.sight, named);
  }

  fieldsOf(set: SetModel): readonly string[] {
    if (set.roles.optional.length === 0) return set.roles.names;
    const leaves = (field: string): boolean => !this.sight.hides(set, field) && !this.#withholds(set, field);
    return ensure(this.#fields, set, () => set.roles.names.filter(leaves));
  }

  #withholds(set: SetModel, field: string): boolean {
    return !!set.description.fields[field]?.lazy && !this.named?.get(set)?.includes(field);
  }

  /** The fields to select for rows that are only read to be sent. Undefined stands for all. */
  readonly toRead = (set: SetModel): readonly string[] | undefined =>
    set.roles.optional.length > 0 ? this.fieldsOf(set) : undefined;

  row(set: SetModel, row: Row): Record<string, unknown> {
    return pick(this.fieldsOf(set), row);
  }

  /** `only` narrows the fields of whole rows further. A lazy field in a part is packed as its name, with no value. */
  packer(only: (set: SetModel, field: string) => boolean = () => true): RowPacker {
    const { revision } = this.sight.description;
    return new RowPacker((name, gone, part) => {
      const set = this.sight.model.sets.get(name);
      // A receipt can outlive its set.
      if (!set) return { fields: [], dates: [] };
      const fields = gone ? set.key : this.fieldsOf(set).filter((field) => part?.includes(field) ?? only(set, field));
      const withheld = part?.filter((field) => this.#withholds(set, field) && !this.sight.hides(set, field));
      return {
        fields,
        dates: fields.flatMap((field, at) => (set.description.fields[field]?.kind === "date" ? [at] : [])),
        ...(withheld?.length && { withheld }),
        ...(revision && { revision, key: set.key }),
      };
    });
  }
}

/** It is the same for every caller. A row's timestamp stands for its optional fields. */
export const digestOfRow = (set: SetModel, row: Row): string =>
  digestOf(JSON.stringify(encodeValue(pick(set.roles.inEveryRow, row))));

/** superjson writes a Buffer in a form that it cannot read back. */
export function withoutBuffers<T>(value: T): T {
  return mapLeaves(value, (leaf) => (Buffer.isBuffer(leaf) ? new Uint8Array(leaf) : leaf)) as T;
}

export function savedRows(model: ServiceModel, packed: PackedRows): SavedRow[] {
  return unpackRows(packed).map(({ set, row, gone }) => ({
    set,
    key: pick(model.sets.get(set)?.key ?? [], row),
    row: gone ? null : row,
  }));
}
