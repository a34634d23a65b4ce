import type { Column } from "drizzle-orm";
import type { $ZodType, $ZodTypes } from "zod/v4/core";
import { isOptional } from "#protocol";
import { describeColumn, itemOf, type ServiceModel } from "#server";

const PLAIN =
  /^(string|template_literal|number|nan|boolean|success|bigint|date|null|undefined|void|never|enum|literal)$/;

/** The schemas inside one that only arranges or wraps others. Undefined for any other. */
function partsOf(schema: $ZodType): readonly ($ZodType | null | undefined)[] | undefined {
  const { def } = (schema as $ZodTypes)._zod;
  if (PLAIN.test(def.type)) return [];
  if ("innerType" in def) return [def.innerType];
  switch (def.type) {
    case "array":
      return [def.element];
    case "tuple":
      return [...def.items, def.rest];
    case "union":
      return def.options;
    case "intersection":
      return [def.left, def.right];
    case "record":
      return [def.valueType];
    case "object":
      return [...Object.values(def.shape), def.catchall];
    case "pipe":
      return [def.in, def.out];
    default:
      return undefined;
  }
}

/** It errs towards yes, as for a recursive schema, which only costs bytes. */
function mayHoldInstance(schema: $ZodType | null | undefined, depth: number = 0): boolean {
  if (!schema) return false;
  const parts = depth < 16 ? partsOf(schema) : undefined;
  return !parts || parts.some((part) => mayHoldInstance(part, depth + 1));
}

function isCustom(column: Column): boolean {
  const item = itemOf(column);
  return item ? isCustom(item) : describeColumn(column).kind === "custom";
}

/** Whether a value that this service's clients send or get can be a Map, a Set or an instance of a class. */
function carriesInstances({ sets, invoke }: ServiceModel): boolean {
  const fields = [...sets.values()]
    .flatMap(({ entity }) => [...entity.fields.values()])
    .filter(({ options }) => !options.exclude);
  const operations = [...sets.values()].flatMap(({ actions, queries }) => [
    ...Object.values(actions),
    ...Object.values(queries),
  ]);
  // What a field's schema gives is stored, so only what it takes matters, and only if it converts that.
  const taken = fields.filter(({ description }) => description.converted).map(({ options }) => inputOf(options.schema));
  const schemas = [
    ...taken,
    ...operations.map(({ input }) => inputOf(input)),
    ...Object.values(invoke).flatMap(({ input, output }) => [inputOf(input), output]),
  ];
  return fields.some(({ column }) => isCustom(column)) || schemas.some((schema) => mayHoldInstance(schema));
}

function inputOf(schema: $ZodType | undefined): $ZodType | undefined {
  const def = (schema as $ZodTypes | undefined)?._zod.def;
  return def?.type === "pipe" ? inputOf(def.in) : schema;
}

const MERGES = { json: "mergeJson", set: "mergeSet", sum: "mergeSum", text: "mergeText" };

/** The members of `OptionalParts` that this service's clients need, as source. */
export function optionalParts(model: ServiceModel): string[] {
  const fields = [...model.sets.values()].flatMap(({ description }) => Object.values(description.fields));
  const merges = Object.entries(MERGES)
    .filter(([kind]) => fields.some(({ merge }) => merge === kind))
    .map(([kind, name]) => `${kind}: runtime.${name}`);
  const types = new Set(fields.flatMap(({ comparedAs, linkedAs }) => comparedAs ?? linkedAs ?? []));
  const spellings = [...types].sort().map((type) => `${type}: runtime.${type}Spelling`);
  const hasLinks = [...model.sets.values()].some(({ associations }) =>
    Object.values(associations).some(({ through }) => through),
  );
  return [
    ...(carriesInstances(model) ? ["instances: runtime.instances"] : []),
    ...(fields.some(isOptional) ? ["optionalFields: runtime.optionalFields"] : []),
    ...(model.description.revision ? ["revisions: runtime.revisions"] : []),
    ...(hasLinks ? ["links: runtime.links"] : []),
    ...(merges.length > 0 ? [`merges: { ${merges.join(", ")} }`] : []),
    ...(spellings.length > 0 ? [`spellings: runtime.withSpellings({ ${spellings.join(", ")} })`] : []),
  ];
}
