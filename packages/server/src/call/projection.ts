import {
  encodeValue,
  mapLeaves,
  type PackedRows,
  pick,
  type Row,
  RowPacker,
  type SavedRow,
  unpackRows,
} from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import { digestOf } from "./call.js";

// Every row that leaves the server goes through project or rowPacker, and both read only the fields in `roles.names`.

export function project(set: SetModel, row: Row): Record<string, unknown> {
  return pick(set.roles.names, row);
}

export const digestOfRow = (set: SetModel, row: Row): string =>
  digestOf(JSON.stringify(encodeValue(project(set, row))));

/** superjson writes a Buffer in a form that it cannot read back. */
export function withoutBuffers<T>(value: T): T {
  return mapLeaves(value, (leaf) => (Buffer.isBuffer(leaf) ? new Uint8Array(leaf) : leaf)) as T;
}

/** `only` narrows the fields further. */
export function rowPacker(
  model: ServiceModel,
  only: (set: SetModel, field: string) => boolean = () => true,
): RowPacker {
  return new RowPacker((name, gone, part) => {
    const set = model.sets.get(name);
    // A receipt can outlive its set.
    if (!set) return { fields: [], dates: [] };
    const fields = gone ? set.key : set.roles.names.filter((field) => part?.includes(field) ?? only(set, field));
    return {
      fields,
      dates: fields.flatMap((field, at) => (set.description.fields[field]?.kind === "date" ? [at] : [])),
    };
  });
}

export function savedRows(model: ServiceModel, packed: PackedRows): SavedRow[] {
  return unpackRows(packed).map(({ set, row, gone }) => ({
    set,
    key: pick(model.sets.get(set)?.key ?? [], row),
    row: gone ? null : row,
  }));
}
