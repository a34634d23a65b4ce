import {
  badRequest,
  type FieldDescription,
  isComposite,
  isPlainObject,
  own,
  PARENT_VERSION,
  parseCount,
  pastLimit,
  quoted,
} from "#protocol";
import type { Call } from "../call/call.js";
import { readArray, readObject } from "../call/input.js";
import type { Field } from "../define/entity.js";
import type { SetModel } from "../define/model.js";
import type { GroupPart, GroupSort } from "../store/aggregation.js";
import { amountOf } from "../store/totals.js";

/** An aggregate's options, checked. `where` and `after` are as they were given. */
export interface AskedAggregate {
  readonly where: unknown;
  readonly after: unknown;
  readonly groupBy: readonly string[];
  readonly measures: readonly GroupPart[];
  readonly sorts: readonly GroupSort[];
  readonly take: number | undefined;
}

type FieldPart = Extract<GroupPart, { field: string }>;

const MEASURES = ["sum", "avg", "min", "max"] as const;
const OPTIONS = ["where", "groupBy", "count", ...MEASURES, "orderBy", "take", "after"];
const ORDER_EXAMPLE = '{ group: { country: "asc" } }, { count: "desc" } or { sum: { total: "desc" } }';

export const nameOf = (part: GroupPart): string => (part.op === "count" ? part.op : `${part.op}.${part.field}`);

export function parseAggregate(call: Call, set: SetModel, input: unknown): AskedAggregate {
  const { limits } = call.runtime;
  const options = readObject("An aggregate", input ?? {}, OPTIONS);
  const partsIn = (option: string, op: FieldPart["op"]): FieldPart[] =>
    [...new Set(readArray(`"${option}"`, options[option] ?? []))].map((name) => readPart(call, set, op, name));

  const keys = partsIn("groupBy", "group");
  const groupBy = keys.map(({ field }) => field);
  if (typeof (options.count ?? false) !== "boolean") throw badRequest('"count" must be true or false.');
  const measures: GroupPart[] = options.count ? [{ op: "count" }] : [];
  for (const op of MEASURES) measures.push(...partsIn(op, op));
  if (keys.length + measures.length === 0)
    throw badRequest(`An aggregate needs at least one of: groupBy, count, ${MEASURES.join(", ")}.`);

  const asked = parseGroupOrder(call, set, options.orderBy, groupBy);
  if (new Set([...keys, ...measures, ...asked].map(nameOf)).size > limits.maxAggregateFields)
    throw pastLimit("The number of group fields and measures", "maxAggregateFields", limits.maxAggregateFields);
  const take = parseCount("take", options.take);
  if (take !== undefined && take > limits.maxGroups) throw pastLimit('"take"', "maxGroups", limits.maxGroups);

  // The group's fields break ties. One group of all rows needs no order.
  const tieBreakers = keys.map((key) => ({ ...key, descending: false }));
  const sorts = keys.length > 0 ? firstOfEach([...asked, ...tieBreakers]) : [];
  return { where: options.where, after: options.after, groupBy, measures, sorts, take };
}

function firstOfEach(sorts: readonly GroupSort[]): GroupSort[] {
  const byName = new Map<string, GroupSort>();
  for (const sort of sorts) if (!byName.has(nameOf(sort))) byName.set(nameOf(sort), sort);
  return [...byName.values()];
}

/** A field that is hidden from the caller is refused as an unknown one is. */
function readPart(call: Call, set: SetModel, op: FieldPart["op"], name: unknown): FieldPart {
  const { entity, fields } = call.sight.describe(set);
  const option = op === "group" ? "groupBy" : op;
  const field = name === PARENT_VERSION ? undefined : own(fields, name);
  if (!field) throw badRequest(`${entity} has no field ${quoted(name)} for "${option}".`);
  const problem = whyUnfit(op, field, set.entity.fields.get(name as string) as Field);
  if (problem) throw badRequest(`"${option}" cannot take ${entity}.${name}, which ${problem}.`);
  return { op, field: name as string };
}

function whyUnfit(op: FieldPart["op"], described: FieldDescription, field: Field): string | undefined {
  if (described.lazy) return "is lazy";
  if (op === "sum" || op === "avg") return amountOf(field) ? undefined : "is not a number";
  if (isComposite(described)) return "holds JSON or an array";
  return op !== "group" && described.order === "none" ? "the database does not keep in order" : undefined;
}

/** `orderBy` has the shape of a group, with a direction in place of each value. */
function parseGroupOrder(call: Call, set: SetModel, orderBy: unknown, groupBy: readonly string[]): GroupSort[] {
  const entriesOf = (given: unknown): [string, unknown][] => {
    if (!isPlainObject(given)) throw badRequest(`An aggregate's orderBy takes ${ORDER_EXAMPLE}, or an array of those.`);
    return Object.entries(given).filter(([, value]) => value !== undefined);
  };
  const sortBy = (part: GroupPart, direction: unknown): GroupSort => {
    if (direction !== "asc" && direction !== "desc") throw badRequest(`Sort ${nameOf(part)} by "asc" or "desc".`);
    return { ...part, descending: direction === "desc" };
  };
  const sortByField = (op: FieldPart["op"], name: string, direction: unknown): GroupSort => {
    const part = readPart(call, set, op, name);
    if (op === "group" && !groupBy.includes(name))
      throw badRequest(`Groups can be sorted by ${name} only if "groupBy" names it.`);
    if (set.description.fields[name]?.order === "none")
      throw badRequest(`${set.description.entity}.${name} cannot be sorted by.`);
    return sortBy(part, direction);
  };

  return (Array.isArray(orderBy) ? orderBy : [orderBy ?? {}]).flatMap(entriesOf).flatMap(([name, value]) => {
    if (name === "count") return [sortBy({ op: name }, value)];
    const op = (["group", ...MEASURES] as const).find((each) => each === name);
    if (!op) throw badRequest(`A group has no ${quoted(name)} to sort by. Use ${ORDER_EXAMPLE}.`);
    return entriesOf(value).map(([field, direction]) => sortByField(op, field, direction));
  });
}
