import type { Encoded } from "./values.js";

/** The read-only field on a composition's child that holds its parent's timestamp as of the child's load. */
export const PARENT_VERSION = "$parentVersion";

export type ValueKind = "string" | "number" | "boolean" | "bigint" | "date" | "bytes" | "json" | "array" | "custom";
export type WriteOperation = "insert" | "update" | "delete";

export type MergeKind = "text" | "set" | "json" | "sum";

/** A type that its database compares in a way of its own. `affinity` and `nocase` are SQLite's, and the rest PostgreSQL's. */
export type ComparedAs =
  | ("affinity" | "nocase")
  | ("char" | "citext" | "uuid" | "numeric" | "real")
  | ("date" | "time" | "timetz" | "timestamp" | "timestamptz" | "interval")
  | ("inet" | "cidr" | "macaddr" | "macaddr8");

/** A validation rule as data, so that a client can run it without zod. Bounds on a bigint are decimal strings. */
export type Check = {
  /** What to say of a value that fails, where the schema has words of its own. */
  readonly message?: string;
} & (
  | {
      /** The value must be a whole number. */
      readonly is: "integer";
    }
  | {
      /** How the value must compare with the bound. */
      readonly is: "gte" | "gt" | "lte" | "lt";
      /** The bound. For a bigint, it is a decimal string. */
      readonly value: number | string;
    }
  | {
      /** Which end of the length is bounded. */
      readonly is: "minLength" | "maxLength";
      /** The shortest or the longest length that is allowed. */
      readonly value: number;
    }
  | {
      /** The text must match a regular expression. */
      readonly is: "pattern";
      /** The source of the regular expression. */
      readonly value: string;
      /** The flags of the regular expression, such as `"i"`. */
      readonly flags?: string;
    }
  | {
      /** The value must be one of a list, as in an enum. */
      readonly is: "oneOf";
      /** The values that are allowed. */
      readonly value: readonly (string | number | boolean)[];
    }
);

/** What a client is told of one field: its type, its attributes and its checks. A flag that is absent is false. */
export interface FieldDescription {
  /** The type of its values in JavaScript. */
  readonly kind: ValueKind;
  /** It may hold null. A key never does. */
  readonly nullable?: boolean;
  /** An insert must give a value. */
  readonly required?: boolean;
  /** The value that an insert gets when it gives none, where that is a constant. */
  readonly default?: Encoded;
  /** Other rows refer to it, and the server fills it in. So a draft has a temporary value there, as in its key. */
  readonly generated?: boolean;
  /** It is the row's version, which only the database sets. */
  readonly timestamp?: boolean;
  /** A write must name its original; with `"whenChanged"`, only an edit of this field, a delete or an action. */
  readonly concurrencyCheck?: boolean | "whenChanged";
  /** Its original is sent with each update and delete, and is not compared. */
  readonly roundtripOriginal?: boolean;
  /** Clients cannot write it; with `"afterInsert"`, only when they add the row. */
  readonly readOnly?: boolean | "afterInsert";
  /** Only some users may see it, as the set's `access` rule says. The others' rows lack it. */
  readonly restricted?: boolean;
  /** A row has it only where `with` has named it. */
  readonly lazy?: boolean;
  /** How two edits of it are combined. */
  readonly merge?: MergeKind;
  /** The server's schema may convert a value, so only the server can judge one. */
  readonly converted?: boolean;
  /** The server's schema may convert a part of a value, such as a key of an object. */
  readonly partlyConverted?: boolean;
  /** An insert that gives no value gets one from the server's schema, and not the column's default. */
  readonly hasSchemaDefault?: boolean;
  /** The rules of its column and its schema that a client runs before it sends. */
  readonly checks?: readonly Check[];
  /** How values sort, where their kind does not say: as decimal numbers, in a listed order, or not at all. */
  readonly order?: "decimal" | "none" | readonly string[];
  /** Text that the database holds as another type, such as a uuid: `contains` and `startsWith` do not apply. */
  readonly opaque?: boolean;
  /** The database takes several spellings of a value for the same, or sorts them in another order than their kind's. */
  readonly comparedAs?: ComparedAs;
  /** It refers to a key that ignores case, though it does not itself. */
  readonly linkedAs?: ComparedAs;
  /** For an array, the type of its innermost items in JavaScript. */
  readonly items?: ValueKind;
}

/** Rows of `set` whose `to` fields equal this row's `from` fields. */
export interface Link {
  /** The name of the set at the far end. */
  readonly set: string;
  /** The fields of this row that are matched. */
  readonly from: readonly string[];
  /** The fields of the other row, in the order of `from`. */
  readonly to: readonly string[];
}

export interface AssociationDescription extends Link {
  /** Following it gives a list, and not one row. */
  readonly many?: boolean;
  /** For a many-to-many association. `from` and `to` are then the keys of its two ends, which only `hopsOf` can match. */
  readonly through?: LinkTable;
}

/** The set whose rows each link two others. */
export interface LinkTable {
  /** The name of that set. */
  readonly set: string;
  /** Its fields that point to the association's own row. */
  readonly by: readonly string[];
  /** Its fields that point to the far row. */
  readonly to: readonly string[];
}

/** The direct associations that lead to the far rows: itself, or for a many-to-many one, to its link rows and on from those. */
export function hopsOf(association: AssociationDescription): AssociationDescription[] {
  const { set, from, to, through } = association;
  if (!through) return [association];
  return [
    { set: through.set, from, to: through.by, many: true },
    { set, from: through.to, to },
  ];
}

/** What a user may do with a restricted field. */
export type AccessLevel = "none" | "read" | "write";

/** A user's level for each restricted field, by set and then by field. One that is left out is not restricted. */
export type Access = Readonly<Record<string, Readonly<Record<string, AccessLevel>>>>;

/** A row may lack such a field, and that says nothing of its value. */
export const isOptional = (field: FieldDescription | undefined): boolean => !!(field?.restricted || field?.lazy);

/** What a client is told of one set. */
export interface SetDescription {
  /** The name that was given to `defineEntity`. */
  readonly entity: string;
  /** The names of the fields that find a row, in order. */
  readonly key: readonly string[];
  /** The fields by name, without the excluded ones. */
  readonly fields: Readonly<Record<string, FieldDescription>>;
  /** The writes that the set's rules open to clients. */
  readonly allow: readonly WriteOperation[];
  /** Foreign keys to other sets. */
  readonly references?: readonly Link[];
  /** The links that `include`, `related` and filters can follow, by name. */
  readonly associations?: Readonly<Record<string, AssociationDescription>>;
  /** The owner, when this set is a composition's child. */
  readonly parent?: Link;
  /** A delete only flags the row, so it can be restored. */
  readonly softDelete?: boolean;
  /** The names of the actions that can be queued on a row. */
  readonly actions?: readonly string[];
  /** The names of the queries that can be loaded. */
  readonly queries?: readonly string[];
}

/** All that a client may know of a service. The generator writes it into the client's source. */
export interface ServiceDescription {
  /** The version of this description's own shape. */
  readonly format: 1;
  /** As given to `defineService`. It is also a client's default `path` in the router. */
  readonly name: string;
  /** As given to `.revision()`. Default 1. */
  readonly revision?: number;
  /** Each set, under the name that it has on a client. */
  readonly sets: Readonly<Record<string, SetDescription>>;
  /** The names of the invoke operations. */
  readonly invoke?: readonly string[];
  /** The service says `.identity()`, so queues and cursors belong to a user. */
  readonly identity?: boolean;
  /** The service says `.sync()`, so clients can pull and get live updates. */
  readonly sync?: boolean;
}

/** A record's own entry: names from outside must not find `constructor` or `__proto__`. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, name: unknown): T | undefined {
  return record && typeof name === "string" && Object.hasOwn(record, name) ? record[name] : undefined;
}
