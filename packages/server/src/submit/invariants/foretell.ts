import { addDecimals, decodeValue, formatDecimal, parseDecimal, type Row } from "#protocol";
import type { Field } from "../../define/entity.js";
import { type SetModel, withDescendants } from "../../define/model.js";
import { isComputed } from "../../drizzle/columns.js";
import { isSql } from "../../drizzle/fragments.js";
import type { HeldWrite } from "../../store/plan/plan.js";
import { DriverValue } from "../../store/store.js";
import { isReference } from "../changeset/change.js";
import { placeId } from "../changeset/place-id.js";
import { childLinksOf } from "../compositions/seams.js";
import type { Documents } from "./documents.js";
import type { Subject } from "./subjects.js";

/** In a foretold row: only the database will know. */
const UNKNOWN: unique symbol = Symbol("unknown");

/** A key that is yet to be generated stays in a foretold row as it is, since it links that row to its children. */
export const isUnknown = (value: unknown): boolean =>
  value === UNKNOWN || isSql(value) || isReference(value) || value instanceof DriverValue;

/** Makes of the stored documents what these writes will. */
export function foretell(documents: Documents, subjects: readonly Subject[], writes: readonly HeldWrite[]): void {
  const sets = [...new Set([...new Set(subjects.map(({ set }) => set))].flatMap(withDescendants))];
  for (const set of sets) {
    const rows = documents.rowsOf(set);
    const { table, timestamp } = set.entity;
    // A write below a row moves its version.
    if (timestamp && childLinksOf(set).length > 0)
      for (const [id, row] of rows) rows.set(id, { ...row, [timestamp.name]: UNKNOWN });
    for (const { op, key, values } of writes.filter((write) => write.set.entity.table === table)) {
      const id = placeId(set, key);
      const before = op === "insert" ? defaultsOf(set) : rows.get(id);
      if (op === "delete") rows.delete(id);
      else if (before) rows.set(id, { ...before, ...asStored(set, values), ...key });
    }
  }
}

function defaultsOf({ entity }: SetModel): Row {
  const row: Record<string, unknown> = {};
  for (const { name, stored, column } of entity.fields.values()) {
    if (stored.default !== undefined) row[name] = decodeValue(stored.default);
    else row[name] = stored.nullable && !column.hasDefault ? null : UNKNOWN;
  }
  return row;
}

/** What a write of these values changes in its row. */
function asStored({ entity }: SetModel, values: Row): Row {
  const row: Record<string, unknown> = {};
  for (const field of entity.fields.values()) {
    const { name, column, options } = field;
    if (options.timestamp) row[name] = UNKNOWN;
    else if (values[name] !== undefined) row[name] = roundedToScale(field, values[name]);
    // An update leaves an identity alone.
    else if ((isComputed(column) && !column.generatedIdentity) || column.onUpdateFn) row[name] = UNKNOWN;
  }
  return row;
}

/** PostgreSQL rounds a numeric to its column's scale, with halves away from zero. A sum of such values would differ. */
function roundedToScale({ column }: Field, value: unknown): unknown {
  if (typeof value !== "string" && typeof value !== "number") return value;
  const [hasScale, digits = "0"] = /^numeric\(\d+(?:, ?(\d+))?\)$/.exec(column.getSQLType()) ?? [];
  if (!hasScale) return value;
  const given = parseDecimal(value);
  if (!given) return UNKNOWN;
  const scale = Number(digits);
  const exact = addDecimals(given, { units: 0n, scale });
  const step = 10n ** BigInt(exact.scale - scale);
  const half = (exact.units < 0n ? -step : step) / 2n;
  const text = formatDecimal({ units: (exact.units + half) / step, scale });
  return typeof value === "number" ? Number(text) : text;
}
