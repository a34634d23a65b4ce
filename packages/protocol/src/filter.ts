import { checkKind } from "./check-value.js";
import type { AssociationDescription, Link, ServiceDescription } from "./description.js";
import { type FieldDescription, hopsOf, own, PARENT_VERSION, type SetDescription } from "./description.js";
import { badRequest, pastLimit, quoted } from "./errors.js";
import type { SpelledField } from "./spellings/spelling.js";
import { isPlainObject } from "./values.js";

export type * from "./filter-types.js";

export type TextTest = "eq" | "contains" | "startsWith";

export type Comparison = TextTest | "gt" | "gte" | "lt" | "lte";

/** A filter that has been checked. Every node is true or false for a row, never unknown. */
export type Condition =
  | { readonly op: "and" | "or"; readonly of: readonly Condition[] }
  | { readonly op: "not"; readonly of: Condition }
  /** Some row that `link` leads to passes `where`. */
  | { readonly op: "some"; readonly link: Link; readonly where: Condition }
  | { readonly op: "null"; readonly field: string }
  | { readonly op: "in"; readonly field: string; readonly values: readonly unknown[] }
  /** A test that ignores case. */
  | { readonly op: "anyCase"; readonly field: string; readonly test: TextTest; readonly text: string }
  | { readonly op: Comparison; readonly field: string; readonly value: unknown };

export interface FilterLimits {
  readonly maxFilterDepth: number;
  readonly maxFilterSize: number;
  readonly maxFilterAssociations: number;
}

/** A database turns such a text into a pattern, and bounds those. */
const LONGEST_ANY_CASE = 1000;

const not = (of: Condition): Condition => ({ op: "not", of });
const all = (of: Condition[]): Condition => (of.length === 1 ? (of[0] as Condition) : { op: "and", of });

export function fieldOf(set: SetDescription, name: string): SpelledField {
  const field = name === PARENT_VERSION ? undefined : own(set.fields, name);
  if (!field) throw badRequest(`${set.entity} has no field ${quoted(name)} to filter or sort by.`);
  return field;
}

export const isComposite = (field: FieldDescription): boolean => field.kind === "json" || field.kind === "array";

/** The sets whose rows a condition looks at through associations, at any depth. */
export function setsReadBy(condition: Condition): string[] {
  if (condition.op === "some") return [condition.link.set, ...setsReadBy(condition.where)];
  return "of" in condition ? [condition.of].flat().flatMap(setsReadBy) : [];
}

export function parseFilter(
  { sets }: Pick<ServiceDescription, "sets">,
  root: SetDescription,
  where: unknown,
  limits?: FilterLimits,
): Condition {
  const spent = { maxFilterSize: 0, maxFilterAssociations: 0 };
  const spend = (amount: number, limit: keyof typeof spent = "maxFilterSize"): void => {
    spent[limit] += amount;
    if (limits && spent[limit] > limits[limit]) throw pastLimit("The filter's size", limit, limits[limit]);
  };

  const test = (set: SetDescription, name: string, op: string, value: unknown, isAnyCase?: boolean): Condition => {
    const field = fieldOf(set, name);
    const refuse = (problem: string): never => {
      throw badRequest(`Filter ${quoted(op)} on ${set.entity}.${name}: ${problem}`);
    };
    const operand = (item: unknown): unknown => {
      if (isComposite(field)) refuse("This field can only be tested for null.");
      const problem = checkKind(field.kind, item) ?? field.spelling?.problemWith(item, op);
      return problem ? refuse(problem) : item;
    };
    const isNull: Condition = { op: "null", field: name };
    const isText = field.kind === "string" && !field.opaque;
    switch (op) {
      case "eq":
        if (value !== null) break;
        spend(1);
        return isNull;
      case "ne":
        return not(test(set, name, "eq", value, isAnyCase));
      case "isNull":
        if (typeof value !== "boolean") refuse("Must be true or false.");
        return test(set, name, value ? "eq" : "ne", null);
      case "in": {
        if (!Array.isArray(value)) return refuse("Must be an array.");
        spend(value.length || 1);
        if (isAnyCase) return { op: "or", of: value.map((item) => test(set, name, "eq", item, true)) };
        const listed: Condition = { op, field: name, values: value.filter((item) => item !== null).map(operand) };
        return value.includes(null) ? { op: "or", of: [isNull, listed] } : listed;
      }
      case "notIn":
        return not(test(set, name, "in", value, isAnyCase));
      case "contains":
      case "startsWith":
        if (!isText) refuse("This field is not plain text.");
        break;
      case "gt":
      case "gte":
      case "lt":
      case "lte":
        if (isAnyCase) refuse("A comparison cannot ignore case.");
        if (field.order === "none") refuse("The database does not keep this field's values in order.");
        if (typeof field.order === "object" && !field.order.includes(operand(value) as string))
          refuse(`Must be one of: ${field.order.join(", ")}.`);
        break;
      default:
        return refuse("Use eq, ne, gt, gte, lt, lte, in, notIn, isNull, contains or startsWith.");
    }
    spend(1);
    if (!isAnyCase) return { op, field: name, value: operand(value) };
    const text = isText ? (operand(value) as string) : refuse("This field is not plain text.");
    if (text.length > LONGEST_ANY_CASE || text.includes("\0"))
      refuse(`To ignore case, it takes up to ${LONGEST_ANY_CASE} characters, and no NUL.`);
    spend(text.length);
    return { op: "anyCase", field: name, test: op as TextTest, text };
  };

  const related = (link: AssociationDescription, name: string, tests: unknown, depth: number): Condition[] => {
    const ops = link.many ? ["some", "none", "every"] : ["is"];
    if (!isPlainObject(tests) || Object.keys(tests).some((op) => !ops.includes(op)))
      throw badRequest(`A filter on the association ${name} takes ${ops.join(", ")}.`);
    return ops
      .filter((op) => tests[op] !== undefined)
      .map((op) => {
        spend(1, "maxFilterAssociations");
        const isNone = op === "is" && tests.is === null;
        const inner = group(sets[link.set] as SetDescription, isNone ? {} : tests[op], depth + 1);
        const some = hopsOf(link).reduceRight(
          (where, hop): Condition => ({ op: "some", link: hop, where }),
          op === "every" ? not(inner) : inner,
        );
        return isNone || op === "none" || op === "every" ? not(some) : some;
      });
  };

  const group = (set: SetDescription, filter: unknown, depth: number): Condition => {
    if (limits && depth > limits.maxFilterDepth) {
      throw pastLimit("The filter's depth", "maxFilterDepth", limits.maxFilterDepth);
    }
    if (!isPlainObject(filter)) throw badRequest('A filter must be an object, such as { status: "open" }.');
    const parts = Object.entries(filter).flatMap(([name, value]): Condition[] => {
      if (value === undefined) return [];
      if (name === "NOT") return [not(group(set, value, depth + 1))];
      if (name === "AND" || name === "OR") {
        if (!Array.isArray(value)) throw badRequest(`${name} takes an array of filters.`);
        if (value.length === 0) spend(1);
        return [{ op: name === "OR" ? "or" : "and", of: value.map((item) => group(set, item, depth + 1)) }];
      }
      const link = own(set.associations, name);
      if (link) return related(link, name, value, depth);
      fieldOf(set, name);
      if (!isPlainObject(value)) return [test(set, name, "eq", value)];
      const { mode = "default", ...tests } = value;
      if (mode !== "default" && mode !== "insensitive")
        throw badRequest('A filter\'s "mode" is "insensitive" or "default".');
      return Object.entries(tests).flatMap(([op, item]) =>
        item === undefined ? [] : [test(set, name, op, item, mode !== "default")],
      );
    });
    if (parts.length === 0) spend(1);
    return all(parts);
  };

  return group(root, where ?? {}, 1);
}

export function parseCount(name: "take" | "skip", value: unknown): number | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && (value as number) >= 0))
    return value as number | undefined;
  throw badRequest(`"${name}" must be a whole number, 0 or more.`);
}
