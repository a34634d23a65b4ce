import { type RowId, uuidSpelling, valueId } from "#protocol";
import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { itemOf, typeOf } from "../../drizzle/columns.js";
import { memoize } from "../changeset/memoize.js";

export const isText = ({ entity }: SetModel, field: string): boolean =>
  entity.fields.get(field)?.options.merge === "text";

export const setFieldsOf = memoize(({ entity }: SetModel): readonly Field[] =>
  [...entity.fields.values()].filter(({ options }) => options.merge === "set"),
);

/** A merge compares items as they were entered. Those that the schema or the column has since made equal are one. */
export function withoutDoubles({ column, stored }: Field, sent: unknown, value: unknown): unknown {
  if (!Array.isArray(sent) || !Array.isArray(value)) return value;
  const isUuid = typeOf(itemOf(column) ?? column).is === "uuid";
  const items = new Map<RowId, unknown>();
  for (const item of value) {
    const id = valueId((isUuid && typeof item === "string" && uuidSpelling.read(item, stored)?.stored) || item);
    if (!items.has(id)) items.set(id, item);
  }
  const enteredTwice = sent.length - new Set(sent.map(valueId)).size;
  return value.length - items.size > enteredTwice ? [...items.values()] : value;
}
