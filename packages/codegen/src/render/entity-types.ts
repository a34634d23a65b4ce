import type { Column } from "drizzle-orm";
import { type FieldDescription, isOptional, PARENT_VERSION, type ValueKind, whyUnwritable } from "#protocol";
import { describeColumn, itemOf, type SetModel } from "#server";
import type { Refine } from "./imported-types.js";
import { arrayOf, type SchemaTypes } from "./schema-type.js";
import { docComment, literal, propertyName, union } from "./source-text.js";

export const ENTITY_SUFFIXES: readonly string[] = ["Key", "Insert", "Patch", "Original"];

const KINDS: Record<ValueKind, string> = {
  string: "string",
  number: "number",
  boolean: "boolean",
  bigint: "bigint",
  date: "Date",
  bytes: "Uint8Array",
  json: "ifmatch.JsonValue",
  array: "readonly number[]",
  custom: "unknown",
};

function storedType({ kind, checks }: FieldDescription, column: Column | undefined): string {
  const listed = checks?.find((check) => check.is === "oneOf");
  if (listed?.is === "oneOf") return union(listed.value.map((value) => literal(value)));
  const element = column && itemOf(column);
  return element ? arrayOf(storedType(describeColumn(element), element)) : KINDS[kind];
}

/** A column's `$type<>()` is gone at run time. Unless `refine` finds it, JSON and custom types are known only by their schema. */
export function fieldType(set: SetModel, name: string, schemas: SchemaTypes, refine: Refine): string {
  const description = set.description.fields[name] as FieldDescription;
  const { column, options } = set.entity.fields.get(name) ?? {};
  const isOpen = ["json", "array", "custom"].includes(description.kind);
  const type = isOpen && options?.schema ? schemas.render(options.schema, "output") : storedType(description, column);
  const whole = description.nullable && type !== "unknown" ? `${type} | null` : type;
  const refined = column ? refine(whole, "rows", set.name, name) : whole;
  // A key is never null, whatever its column allows.
  return refined !== whole && !description.nullable && !column?.notNull ? `NonNullable<${refined}>` : refined;
}

const MERGED_AS = { text: "text", set: "a set", json: "JSON, key by key", sum: "a sum" };

function attributes(set: SetModel, name: string): string {
  const { timestamp, concurrencyCheck, roundtripOriginal, readOnly, merge, restricted, lazy } = set.description.fields[
    name
  ] as FieldDescription;
  if (name === PARENT_VERSION) return "The parent's timestamp when this row was loaded. A write fails if it has moved.";
  return [
    set.entity.fields.get(name)?.options.schema?.description,
    set.key.includes(name) && "Key: finds the row, and never changes.",
    timestamp && "Timestamp: the database moves it on every write, and a write fails if it has moved.",
    concurrencyCheck === true && "Concurrency check: a write fails if the stored value is not the original.",
    concurrencyCheck === "whenChanged" && "Concurrency check, when this field is edited or the row is deleted.",
    roundtripOriginal && "Its original is sent back for server code to read.",
    merge && `"Merge" combines two edits of it, as ${MERGED_AS[merge]}.`,
    readOnly && (readOnly === true ? "Read-only." : "Can be set only when the row is added."),
    restricted && "Restricted: absent unless this user may read it, which `accessOf` tells.",
    lazy && "Lazy: absent unless `with` has named it, in a load or in `syncSets`.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** An entity's row, key, insert, patch and original types. */
export function renderEntity(set: SetModel, type: string, schemas: SchemaTypes, refine: Refine): string {
  const { names, insertable, updatable, sent, originals } = set.roles;
  const types = new Map(names.map((name) => [name, fieldType(set, name, schemas, refine)]));
  const member = (name: string, mayLack: boolean = false): string =>
    `${docComment(attributes(set, name), "  ")}  readonly ${propertyName(name)}${mayLack ? "?" : ""}: ${types.get(name)}${mayLack ? " | undefined" : ""};\n`;
  // Declared as never, because a variable that has the field would get past a check for excess properties.
  const closed = (name: string): string =>
    `${docComment(whyUnwritable(set.description, name), "  ")}  readonly ${propertyName(name)}?: never;\n`;
  const declare = (suffix: string, comment: string, members: readonly string[]): string =>
    `${docComment(comment)}export interface ${type}${suffix} {\n${members.join("") || "  readonly [field: string]: never;\n"}}\n`;
  const isRequired = (name: string): boolean =>
    !!set.description.fields[name]?.required || !!set.parent?.from.includes(name);
  return [
    declare(
      "",
      `A row of ${set.name}.`,
      names.map((name) => member(name, isOptional(set.description.fields[name]))),
    ),
    declare(
      "Key",
      `The fields that find a row of ${set.name}.`,
      set.key.map((name) => member(name)),
    ),
    declare(
      "Insert",
      `The values that ${set.name}.add takes. The server fills in those that are left out.`,
      names.map((name) => (insertable.has(name) ? member(name, !isRequired(name)) : closed(name))),
    ),
    declare(
      "Patch",
      `The edits that ${set.name}.update takes. Undefined is no edit, and null is one.`,
      names.map((name) => (updatable.has(name) ? member(name, true) : closed(name))),
    ),
    declare(
      "Original",
      "The original values that travel with an update or a delete, beside the key. No others do.",
      names.filter((name) => originals.includes(name)).map((name) => member(name, !sent.includes(name))),
    ),
  ].join("\n");
}
