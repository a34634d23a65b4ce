import type { $ZodChecks, $ZodType, $ZodTypes } from "zod/v4/core";
import type { Check, FieldDescription } from "#protocol";

/**
 * The rules of a zod schema that a client can run. It stops at the first step that may change the value, because the
 * rules after it judge something that the client never has.
 */
export function describeSchema(schema: $ZodType): Pick<FieldDescription, "checks" | "converted"> {
  const { def, traits } = (schema as $ZodTypes)._zod;
  switch (def.type) {
    case "optional":
    case "nullable":
    case "nonoptional":
    case "readonly":
    case "default":
    case "prefault":
      return describeSchema(def.innerType);
    case "pipe":
    case "catch":
    case "transform":
      return { converted: true };
    case "enum":
    case "literal": {
      const value = [...(schema._zod.values ?? [])].filter(
        (item) => typeof item !== "bigint" && item !== null && item !== undefined,
      );
      return { checks: value.length > 0 ? [{ is: "oneOf", value: value as (string | number | boolean)[] }] : [] };
    }
  }
  if ("coerce" in def && def.coerce) return { converted: true };
  const checks: Check[] = [];
  // z.email() and z.int() are checks themselves.
  for (const step of [...(traits.has("$ZodCheck") ? [schema] : []), ...(def.checks ?? [])] as $ZodChecks[]) {
    const stepDef = step._zod.def;
    if (stepDef.check === "overwrite" || ("format" in stepDef && stepDef.format === "url"))
      return { checks, converted: true };
    const message = messageOf(stepDef.error);
    checks.push(...translate(stepDef).map((check) => (message ? { ...check, message } : check)));
  }
  return { checks };
}

function translate(def: $ZodChecks["_zod"]["def"]): Check[] {
  switch (def.check) {
    case "min_length":
      return [{ is: "minLength", value: def.minimum }];
    case "max_length":
      return [{ is: "maxLength", value: def.maximum }];
    case "length_equals":
      return [
        { is: "minLength", value: def.length },
        { is: "maxLength", value: def.length },
      ];
    case "greater_than":
    case "less_than": {
      const value = typeof def.value === "bigint" ? String(def.value) : Number(def.value);
      const bounds = def.check === "greater_than" ? (["gt", "gte"] as const) : (["lt", "lte"] as const);
      // A Date bound is often "now", which would make the generated file differ on every run.
      return typeof def.value === "object" ? [] : [{ is: bounds[def.inclusive ? 1 : 0], value }];
    }
    case "number_format":
      return def.format.includes("int") ? [{ is: "integer" }] : [];
    case "string_format":
      // Other formats carry a pattern that only approximates what zod accepts.
      if (!def.pattern || !["regex", "email", "uuid", "guid"].includes(def.format)) return [];
      return [{ is: "pattern", value: def.pattern.source, ...(def.pattern.flags && { flags: def.pattern.flags }) }];
    default:
      return [];
  }
}

/** A fixed message, as in `.min(1, "Give it a title.")`. One that is computed from the issue stays on the server. */
function messageOf(error: unknown): string | undefined {
  const message: unknown = typeof error === "function" && error.length === 0 ? error() : undefined;
  return typeof message === "string" ? message : undefined;
}

const PLAIN_TYPES: ReadonlySet<string> = new Set(["string", "number", "bigint", "boolean", "date", "enum", "literal"]);
const PLAIN_CHECKS = /^((min|max)_length|length_equals|(greater|less)_than|multiple_of|(number|bigint|string)_format)$/;

/** Whether parsing may call a function of the application's, such as a refinement. True for any schema not known to be plain. */
export function runsOwnCode(schema: $ZodType): boolean {
  const { def } = (schema as $ZodTypes)._zod;
  // `z.stringFormat()` keeps its function in `fn`.
  const isPlain = ({ _zod: { def: check } }: { _zod: { def: { check: string } } }): boolean =>
    PLAIN_CHECKS.test(check.check) && !("fn" in check);
  if ("fn" in def || !(def.checks ?? []).every(isPlain)) return true;
  return def.type === "optional" || def.type === "nullable" ? runsOwnCode(def.innerType) : !PLAIN_TYPES.has(def.type);
}
