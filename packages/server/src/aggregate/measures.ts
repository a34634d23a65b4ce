import { divideDecimal, formatDecimal, parseDecimal, type Row } from "#protocol";
import type { Field } from "../define/entity.js";
import type { SetModel } from "../define/model.js";
import type { GroupPart, StoredGroup } from "../store/aggregation.js";
import { amountOf, cannotAdd } from "../store/totals.js";

/** How many more decimal places a mean has than its sum. A number's has enough to be the nearest float. */
const MEAN_PLACES = { text: 16, number: 40 };

/** A group as a caller gets it, such as `{ group: { country: "Norway" }, count: 7, sum: { total: "39.62" } }`. */
export function presentGroup(set: SetModel, stored: StoredGroup, measures: readonly GroupPart[]): Row {
  const group: Record<string, unknown> = { group: stored.key };
  for (const measure of measures) {
    if (measure.op === "count") group.count = stored.count();
    else group[measure.op] = { ...(group[measure.op] as Row), [measure.field]: measured(set, stored, measure) };
  }
  return group;
}

function measured({ entity }: SetModel, stored: StoredGroup, measure: GroupPart & { field: string }): unknown {
  const { op, field: name } = measure;
  if (op === "min" || op === "max") return stored.extreme(op, name);
  const sum = stored.sum(name);
  if (sum === null) return null;
  const field = entity.fields.get(name) as Field;
  const subject = `${entity.entityName}.${name}`;
  return op === "sum" ? asValueOf(field, sum, subject) : meanOf(field, sum, stored.countOfValues(name), subject);
}

/** A sum has the type of its field. */
function asValueOf(field: Field, sum: string, subject: string): unknown {
  if (field.stored.kind === "string") return sum;
  if (field.stored.kind === "bigint") {
    if (/^-?\d+$/.test(sum)) return BigInt(sum);
    throw cannotAdd(subject, "one of its values is no whole number. Leave that row out with a filter.");
  }
  if (amountOf(field) === "integer" && Math.abs(Number(sum)) > Number.MAX_SAFE_INTEGER) {
    const remedy = 'Add up fewer rows at once, or give the column { mode: "bigint" }, which on SQLite takes numeric().';
    throw cannotAdd(subject, `the sum is past 2^53, where a JavaScript number loses digits. ${remedy}`);
  }
  return Number(sum);
}

/** It is worked out here, so that both databases give the same digits. */
function meanOf({ stored }: Field, sum: string, count: number, subject: string): number | string {
  const isNumber = stored.kind === "number";
  if (/^(NaN|-?Infinity)$/.test(sum)) return isNumber ? Number(sum) : sum;
  const exact = parseDecimal(sum);
  if (!exact) throw cannotAdd(subject, "the sum has too many digits to divide.");
  const mean = formatDecimal(divideDecimal(exact, count, isNumber ? MEAN_PLACES.number : MEAN_PLACES.text));
  return isNumber ? Number(mean) : mean;
}
