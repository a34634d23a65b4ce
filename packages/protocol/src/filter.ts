import { checkKind } from "./check-value.js";
import { type FieldDescription, own, PARENT_VERSION, type SetDescription } from "./description.js";
import { badRequest, pastLimit, quoted } from "./errors.js";
import { isPlainObject } from "./values.js";

/** Tests on one field; all must hold. `ne` and `notIn` match NULL, and the comparisons never do. */
export type Operators<T> = {
  readonly eq?: T | undefined;
  readonly ne?: T | undefined;
  readonly in?: readonly T[] | undefined;
  readonly notIn?: readonly T[] | undefined;
  readonly isNull?: boolean | undefined;
} & { readonly [Op in "gt" | "gte" | "lt" | "lte"]?: NonNullable<T> | undefined } & {
  readonly [Op in "contains" | "startsWith"]?: (NonNullable<T> extends string ? string : never) | undefined;
};

/** A filter on rows of type `R`. The server's `load` and the client's `list` read it alike. */
export type Where<R> = { readonly [F in keyof R]?: R[F] | Operators<R[F]> | undefined } & {
  readonly AND?: readonly Where<R>[] | undefined;
  readonly OR?: readonly Where<R>[] | undefined;
  readonly NOT?: Where<R> | undefined;
};

type Directions<R> = { readonly [F in keyof R]?: "asc" | "desc" | undefined };

/** Fields to sort by, most significant first. NULL sorts lowest, and the key breaks ties. */
export type OrderBy<R> = Directions<R> | readonly Directions<R>[];

export interface ListOptions<R> {
  readonly where?: Where<R> | undefined;
  readonly orderBy?: OrderBy<R> | undefined;
  readonly take?: number | undefined;
  readonly skip?: number | undefined;
}

export interface LoadOptions<R, Include extends string = never> extends ListOptions<R> {
  /** The `next` of the page before, loaded with the same `orderBy`. */
  readonly after?: string | null | undefined;
  /** Also count every row that matches, as `total`. */
  readonly count?: boolean | undefined;
  /** Associations to load too. Nest them with dots: `"comments.author"`. */
  readonly include?: readonly Include[] | undefined;
}

export type Comparison = "eq" | "gt" | "gte" | "lt" | "lte" | "contains" | "startsWith";

/** A filter that has been checked. Every node is true or false for a row, never unknown. */
export type Condition =
  | { readonly op: "and" | "or"; readonly of: readonly Condition[] }
  | { readonly op: "not"; readonly of: Condition }
  | { readonly op: "null"; readonly field: string }
  | { readonly op: "in"; readonly field: string; readonly values: readonly unknown[] }
  | { readonly op: Comparison; readonly field: string; readonly value: unknown };

export interface Sort {
  readonly field: string;
  readonly descending: boolean;
}

export interface FilterLimits {
  readonly maxFilterDepth: number;
  readonly maxFilterSize: number;
}

const not = (of: Condition): Condition => ({ op: "not", of });
const all = (of: Condition[]): Condition => (of.length === 1 ? (of[0] as Condition) : { op: "and", of });

function fieldOf(set: SetDescription, name: string): FieldDescription {
  const field = name === PARENT_VERSION ? undefined : own(set.fields, name);
  if (!field) throw badRequest(`${set.entity} has no field ${quoted(name)} to filter or sort by.`);
  return field;
}

const isComposite = (field: FieldDescription): boolean => field.kind === "json" || field.kind === "array";

export function parseFilter(set: SetDescription, where: unknown, limits?: FilterLimits): Condition {
  let size = 0;
  const spend = (amount: number): void => {
    size += amount;
    if (limits && size > limits.maxFilterSize)
      throw pastLimit("The filter's size", "maxFilterSize", limits.maxFilterSize);
  };

  const test = (name: string, op: string, value: unknown): Condition => {
    const field = fieldOf(set, name);
    const refuse = (problem: string): never => {
      throw badRequest(`Filter ${quoted(op)} on ${set.entity}.${name}: ${problem}`);
    };
    const operand = (item: unknown): unknown => {
      const problem = isComposite(field) ? "This field can only be tested for null." : checkKind(field.kind, item);
      return problem ? refuse(problem) : item;
    };
    const isNull: Condition = { op: "null", field: name };
    switch (op) {
      case "eq":
        spend(1);
        return value === null ? isNull : { op, field: name, value: operand(value) };
      case "ne":
        return not(test(name, "eq", value));
      case "isNull":
        if (typeof value !== "boolean") refuse("Must be true or false.");
        return test(name, value ? "eq" : "ne", null);
      case "in": {
        if (!Array.isArray(value)) return refuse("Must be an array.");
        spend(value.length || 1);
        const listed: Condition = { op, field: name, values: value.filter((item) => item !== null).map(operand) };
        return value.includes(null) ? { op: "or", of: [isNull, listed] } : listed;
      }
      case "notIn":
        return not(test(name, "in", value));
      case "contains":
      case "startsWith":
        if (field.kind !== "string" || field.opaque) refuse("This field is not plain text.");
        break;
      case "gt":
      case "gte":
      case "lt":
      case "lte":
        if (field.order === "none") refuse("The database does not keep this field's values in order.");
        break;
      default:
        return refuse("Use eq, ne, gt, gte, lt, lte, in, notIn, isNull, contains or startsWith.");
    }
    spend(1);
    return { op, field: name, value: operand(value) };
  };

  const group = (filter: unknown, depth: number): Condition => {
    if (limits && depth > limits.maxFilterDepth) {
      throw pastLimit("The filter's depth", "maxFilterDepth", limits.maxFilterDepth);
    }
    if (!isPlainObject(filter)) throw badRequest('A filter must be an object, such as { status: "open" }.');
    const parts = Object.entries(filter).flatMap(([name, value]): Condition[] => {
      if (value === undefined) return [];
      if (name === "NOT") return [not(group(value, depth + 1))];
      if (name === "AND" || name === "OR") {
        if (!Array.isArray(value)) throw badRequest(`${name} takes an array of filters.`);
        if (value.length === 0) spend(1);
        return [{ op: name === "OR" ? "or" : "and", of: value.map((item) => group(item, depth + 1)) }];
      }
      fieldOf(set, name);
      if (!isPlainObject(value)) return [test(name, "eq", value)];
      return Object.entries(value).flatMap(([op, item]) => (item === undefined ? [] : [test(name, op, item)]));
    });
    if (parts.length === 0) spend(1);
    return all(parts);
  };

  return group(where ?? {}, 1);
}

/** A total order: the fields asked for, then whatever of the key they leave out. */
export function parseOrder(set: SetDescription, orderBy: unknown): Sort[] {
  const sorts = new Map<string, Sort>();
  for (const part of Array.isArray(orderBy) ? orderBy : [orderBy ?? {}]) {
    if (!isPlainObject(part)) throw badRequest('orderBy takes an object, such as { openedAt: "desc" }, or an array.');
    for (const [name, direction] of Object.entries(part)) {
      if (direction === undefined) continue;
      const field = fieldOf(set, name);
      if (isComposite(field) || field.order === "none") throw badRequest(`${set.entity}.${name} cannot be sorted by.`);
      if (direction !== "asc" && direction !== "desc") throw badRequest(`Sort ${name} by "asc" or "desc".`);
      if (!sorts.has(name)) sorts.set(name, { field: name, descending: direction === "desc" });
    }
  }
  for (const field of set.key) if (!sorts.has(field)) sorts.set(field, { field, descending: false });
  return [...sorts.values()];
}

export function parseCount(name: "take" | "skip", value: unknown): number | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && (value as number) >= 0))
    return value as number | undefined;
  throw badRequest(`"${name}" must be a whole number, 0 or more.`);
}
