import { decodeValue, type Encoded, encodeValue, type PackedRows, pick, type Row, type RowPacker } from "#protocol";
import type { Projection } from "../../call/projection.js";
import type { SetModel } from "../../define/model.js";

/**
 * A packer for a receipt's rows. The service may have changed since they were stored, so it packs the fields that a set
 * had then and still shows. `keeps` narrows those further.
 */
export function packerLike(
  projection: Projection,
  stored: PackedRows,
  keeps: (set: SetModel, field: string) => boolean = () => true,
): RowPacker {
  const hadField = (set: SetModel, field: string): boolean => {
    const whole = stored.layouts.find((layout) => layout.set === set.name && !layout.gone && !layout.part);
    return !whole || whole.fields.includes(field);
  };
  return projection.packer((set, field) => keeps(set, field) && hadField(set, field));
}

/** One item of `Effects.before`, with these fields alone. */
export function tokensIn(encoded: Encoded | undefined, fields: readonly string[]): Encoded {
  const tokens = decodeValue(encoded) as Row | null | undefined;
  return tokens ? encodeValue(pick(fields, tokens)) : null;
}
