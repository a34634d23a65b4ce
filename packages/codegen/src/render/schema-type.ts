import type { $ZodType, $ZodTypes } from "zod/v4/core";
import { literal, type Names, propertyName, union } from "./source-text.js";

type Side = "input" | "output";

const SIMPLE: Readonly<Record<string, string>> = {
  string: "string",
  template_literal: "string",
  number: "number",
  nan: "number",
  boolean: "boolean",
  success: "boolean",
  bigint: "bigint",
  date: "Date",
  null: "null",
  undefined: "undefined",
  void: "undefined",
  never: "never",
};

/** Writes zod schemas as TypeScript types. What only a function knows, such as a transform's result, is `unknown`. */
export class SchemaTypes {
  /** The named types that recursive schemas need. */
  readonly declarations: string[] = [];
  readonly #aliases: Record<Side, Map<$ZodType, string>> = { input: new Map(), output: new Map() };
  readonly #path = new Set<$ZodType>();

  constructor(private readonly names: Names) {}

  render(schema: $ZodType, side: Side): string {
    const aliases = this.#aliases[side];
    if (this.#path.has(schema) && !aliases.has(schema)) aliases.set(schema, this.names.take(["Nested"]));
    const known = aliases.get(schema);
    if (known) return known;
    // A function that builds a fresh schema on each call never comes round to the same one.
    if (this.#path.size > 24) return "unknown";
    this.#path.add(schema);
    const text = this.#expand(schema, side);
    this.#path.delete(schema);
    const alias = aliases.get(schema);
    if (alias) this.declarations.push(`type ${alias} = ${text};\n`);
    return alias ?? text;
  }

  #expand(schema: $ZodType, side: Side): string {
    const { def } = (schema as $ZodTypes)._zod;
    const of = (inner: $ZodType): string => this.render(inner, side);
    switch (def.type) {
      case "enum":
      case "literal":
        return union([...(schema._zod.values ?? [])].map((value) => literal(value)));
      case "optional":
        return `${of(def.innerType)} | undefined`;
      case "nullable":
        return `${of(def.innerType)} | null`;
      case "default":
      case "prefault":
        return side === "input" ? `${of(def.innerType)} | undefined` : of(def.innerType);
      case "nonoptional":
        return `Exclude<${of(def.innerType)}, undefined>`;
      case "readonly":
      case "catch":
        return of(def.innerType);
      case "lazy":
        return of((schema._zod as unknown as { innerType: $ZodType }).innerType);
      case "pipe":
        return of(side === "input" ? def.in : def.out);
      case "array":
        return arrayOf(of(def.element));
      case "tuple": {
        const items = def.items.map((item) => (isOptional(item, side) ? `(${of(item)})?` : of(item)));
        return `readonly [${[...items, ...(def.rest ? [`...(${of(def.rest)})[]`] : [])].join(", ")}]`;
      }
      case "union":
        return union(def.options.map(of));
      case "intersection":
        return `(${of(def.left)}) & (${of(def.right)})`;
      case "record":
        return def.keyType._zod.values
          ? `{ readonly [K in ${of(def.keyType)}]: ${of(def.valueType)} }`
          : `{ readonly [key: string]: ${of(def.valueType)} }`;
      case "map":
        return `ReadonlyMap<${of(def.keyType)}, ${of(def.valueType)}>`;
      case "set":
        return `ReadonlySet<${of(def.valueType)}>`;
      case "object": {
        const members = Object.entries(def.shape).map(
          ([name, field]) => `readonly ${propertyName(name)}${isOptional(field, side) ? "?" : ""}: ${of(field)}`,
        );
        if (def.catchall && def.catchall._zod.def.type !== "never") members.push("readonly [key: string]: unknown");
        return members.length > 0 ? `{ ${members.join("; ")} }` : "{ readonly [key: string]: never }";
      }
      default:
        return (
          SIMPLE[def.type] ?? ([Uint8Array, Buffer].includes(schema._zod.bag.Class as never) ? "Uint8Array" : "unknown")
        );
    }
  }
}

const isOptional = (schema: $ZodType, side: Side): boolean =>
  (side === "input" ? schema._zod.optin : schema._zod.optout) !== undefined;

export const arrayOf = (element: string): string => `readonly ${/^[\w.]+$/.test(element) ? element : `(${element})`}[]`;
