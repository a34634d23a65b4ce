import type { Encoded } from "./values.js";

/** The read-only field on a composition's child that holds its parent's timestamp as of the child's load. */
export const PARENT_VERSION = "$parentVersion";

export type ValueKind = "string" | "number" | "boolean" | "bigint" | "date" | "bytes" | "json" | "array" | "custom";
export type WriteOperation = "insert" | "update" | "delete";

export type MergeKind = "text" | "set" | "json" | "sum";

/** A validation rule as data, so that a client can run it without zod. Bounds on a bigint are decimal strings. */
export type Check = { readonly message?: string } & (
  | { readonly is: "integer" }
  | { readonly is: "gte" | "gt" | "lte" | "lt"; readonly value: number | string }
  | { readonly is: "minLength" | "maxLength"; readonly value: number }
  | { readonly is: "pattern"; readonly value: string; readonly flags?: string }
  | { readonly is: "oneOf"; readonly value: readonly (string | number | boolean)[] }
);

export interface FieldDescription {
  readonly kind: ValueKind;
  readonly nullable?: boolean;
  /** An insert must give a value. */
  readonly required?: boolean;
  /** The value that an insert gets when it gives none, where that is a constant. */
  readonly default?: Encoded;
  readonly timestamp?: boolean;
  readonly concurrencyCheck?: boolean | "whenChanged";
  readonly roundtripOriginal?: boolean;
  readonly readOnly?: boolean | "afterInsert";
  /** How two edits of it are combined. */
  readonly merge?: MergeKind;
  /** The server's schema may convert a value, so only the server can judge one. */
  readonly converted?: boolean;
  readonly checks?: readonly Check[];
  /** How values sort, where their kind does not say: as decimal numbers, in a listed order, or not at all. */
  readonly order?: "decimal" | "none" | readonly string[];
  /** Text that the database holds as another type, such as a uuid: `contains` and `startsWith` do not apply. */
  readonly opaque?: boolean;
}

/** Rows of `set` whose `to` fields equal this row's `from` fields. */
export interface Link {
  readonly set: string;
  readonly from: readonly string[];
  readonly to: readonly string[];
}

export interface AssociationDescription extends Link {
  readonly many?: boolean;
}

export interface SetDescription {
  readonly entity: string;
  readonly key: readonly string[];
  readonly fields: Readonly<Record<string, FieldDescription>>;
  readonly allow: readonly WriteOperation[];
  /** Foreign keys to other sets. */
  readonly references?: readonly Link[];
  readonly associations?: Readonly<Record<string, AssociationDescription>>;
  /** The owner, when this set is a composition's child. */
  readonly parent?: Link;
  readonly actions?: readonly string[];
  readonly queries?: readonly string[];
}

/** All that a client may know of a service. The generator writes it into the client's source. */
export interface ServiceDescription {
  readonly format: 1;
  readonly name: string;
  readonly sets: Readonly<Record<string, SetDescription>>;
  readonly invoke?: readonly string[];
  readonly identity?: boolean;
  readonly sync?: boolean;
}

/** A set's fields, sorted by the part that they play. */
export interface FieldRoles {
  readonly names: readonly string[];
  readonly timestamp: string | undefined;
  /** Tokens that every update and delete names. */
  readonly always: readonly string[];
  readonly whenChanged: readonly string[];
  /** Originals that travel with every update and delete: `always`, and those that are only round-tripped. */
  readonly sent: readonly string[];
  readonly insertable: ReadonlySet<string>;
  readonly updatable: ReadonlySet<string>;
}

export function fieldRoles(set: SetDescription): FieldRoles {
  const where = (test: (field: FieldDescription, name: string) => unknown): string[] =>
    Object.keys(set.fields).filter((name) => test(set.fields[name] as FieldDescription, name));
  const data = (test: (field: FieldDescription) => unknown): string[] =>
    where((field, name) => !set.key.includes(name) && test(field));
  const isToken = (field: FieldDescription): unknown => field.timestamp || field.concurrencyCheck === true;
  return {
    names: Object.keys(set.fields),
    timestamp: where((field) => field.timestamp)[0],
    always: data(isToken),
    whenChanged: data((field) => field.concurrencyCheck === "whenChanged"),
    sent: data((field) => isToken(field) || field.roundtripOriginal),
    insertable: new Set(where((field) => !field.timestamp && field.readOnly !== true)),
    updatable: new Set(
      data((field) => !field.timestamp && !field.readOnly).filter((name) => !set.parent?.from.includes(name)),
    ),
  };
}

/** Why a client may not write a field. */
export function whyUnwritable(set: SetDescription, name: string): string {
  const field = set.fields[name];
  if (field?.timestamp) return "Only the database sets a timestamp.";
  if (field?.readOnly === true) return "This field is read-only.";
  if (set.key.includes(name)) return "A key never changes. Remove the row and add another.";
  if (set.parent?.from.includes(name)) return "A child cannot change parents. Remove it and add another.";
  return "This field can be set only when the row is added.";
}

/** A record's own entry: names from outside must not find `constructor` or `__proto__`. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, name: unknown): T | undefined {
  return record && typeof name === "string" && Object.hasOwn(record, name) ? record[name] : undefined;
}
