import { type Column, getTableColumns, is, type Table, View } from "drizzle-orm";
import type { ZodType } from "zod/v4";
import type { MergeKind } from "#protocol";
import { type FieldDescription, own, quoted } from "#protocol";
import { isComputed, lengthOf, typeOf } from "../drizzle/columns.js";
import { readTable, type TableFacts } from "../drizzle/tables.js";
import { describeColumn } from "./column.js";
import { comparedAs } from "./compared-as.js";
import { isRescaledSum, mergeProblem } from "./merge-attribute.js";
import { checkName, checkOptions, definitionError, isReserved } from "./names.js";
import { optionalMark, optionalProblem, refuseOptionalFields } from "./optional-fields.js";
import { describeSchema } from "./schema-checks.js";
import { convertsAnywhere, hasDefault } from "./schema-parts.js";
import { softDeleteProblem } from "./soft-delete.js";

/**
 * The attributes of one field. A `timestamp` or a `concurrencyCheck` makes it a token: a write must name the value that
 * its user saw, and conflicts if another is stored. Every attribute is off by default, apart from `key` and what the
 * entity sets.
 */
export interface FieldOptions {
  /** Finds the row. Inferred from the primary key unless some field says so. */
  readonly key?: boolean;
  /**
   * The row's version: an integer, text or date column that triggers move on every write, also by plain SQL. A write
   * fails if it has moved. An entity has at most one.
   */
  readonly timestamp?: boolean;
  /** A write fails if the stored value is not the original; with `"whenChanged"`, only one that edits this field. */
  readonly concurrencyCheck?: boolean | "whenChanged";
  /** The original travels back for server code to read, and is not compared. */
  readonly roundtripOriginal?: boolean;
  /** Never leaves the server, and cannot be written, filtered or sorted on by a client. */
  readonly exclude?: boolean;
  /**
   * Only users whom the set's `access` rule gives `"read"` or `"write"` can see it. To the others it is as if excluded. The
   * entity needs a timestamp.
   */
  readonly restricted?: boolean;
  /** A large value, which is read, sent and cached only where `with` names it. The entity needs a timestamp. */
  readonly lazy?: boolean;
  /** Clients cannot write it; with `"afterInsert"`, only when they add the row. */
  readonly readOnly?: boolean | "afterInsert";
  /**
   * How `"Merge"` combines two edits of this field: as text, as a set, as JSON key by key, or by adding both changes.
   * The save still conflicts, until someone asks for `"Merge"`.
   */
  readonly merge?: MergeKind;
  /** On a boolean, a number, or a nullable date or text: a delete sets this field, and a row that has it set counts as deleted. */
  readonly softDelete?: boolean;
  /**
   * The column ignores case, by `COLLATE NOCASE` or as a `citext`, and its Drizzle type does not say so. Clients then
   * match keys, foreign keys and filters as the database does. It changes nothing in the database.
   */
  readonly ignoresCase?: boolean;
  /** Judges each value that a client writes, apart from null, which the column decides on. Its output is stored. */
  readonly schema?: ZodType;
}

/** What `defineEntity` is told about a table. */
export interface EntityOptions<T extends Table = Table> {
  /** Attributes, by the names that the Drizzle table gives its columns. Those that are not listed are plain fields. */
  readonly fields?: { readonly [F in keyof T["$inferSelect"]]?: FieldOptions };
  /**
   * Compares every field with its original, for a table with no version column. With `"whenChanged"`, an edit compares
   * only the fields that it sets. A field that is excluded, or says otherwise, is left out. Default false.
   */
  readonly concurrencyCheck?: boolean | "whenChanged";
  /**
   * Sends every field's original back for server code to read, unless it is excluded or says otherwise. Default false.
   */
  readonly roundtripOriginal?: boolean;
  /**
   * Lets an entity with no token be updated and deleted. The later write then overwrites the earlier one. Default
   * false.
   */
  readonly lastWriteWins?: boolean;
}

export interface Field {
  readonly name: string;
  readonly column: Column;
  readonly options: FieldOptions;
  /** What the column alone says of its values. */
  readonly stored: FieldDescription;
  /** What a client is told. */
  readonly description: FieldDescription;
}

export interface EntityModel extends TableFacts {
  readonly entityName: string;
  readonly table: Table;
  readonly key: readonly string[];
  readonly fields: ReadonlyMap<string, Field>;
  readonly timestamp: Field | undefined;
  readonly softDelete: Field | undefined;
  readonly lastWriteWins: boolean;
}

/** A Drizzle table with marked fields. Make one with `defineEntity`, and pass it to `defineService`. */
export interface Entity<T extends Table = Table, O = unknown> {
  /** Names the row's types in a generated client, as in `Ticket` and `TicketPatch`. */
  readonly name: string;
  /** The Drizzle table that holds its rows. */
  readonly table: T;
  /** The attributes, as they were given to `defineEntity`. */
  readonly options: O;
}

const FIELD_OPTIONS = [
  "key",
  "timestamp",
  "concurrencyCheck",
  "roundtripOriginal",
  "exclude",
  "restricted",
  "lazy",
  "readOnly",
  "merge",
  "softDelete",
  "ignoresCase",
  "schema",
];
const MODES: Readonly<Record<string, string>> = { concurrencyCheck: "whenChanged", readOnly: "afterInsert" };
const MODEL: unique symbol = Symbol.for("ifmatch.entity");

export function entityModel(entity: unknown): EntityModel | undefined {
  return (entity as { [MODEL]?: EntityModel } | null | undefined)?.[MODEL];
}

type NoOtherFields<T extends Table, O> = O extends { fields: infer F }
  ? { fields: { [K in Exclude<keyof F, keyof T["$inferSelect"]>]: "The table has no such column." } }
  : unknown;

/**
 * Marks a Drizzle table's fields. Columns that are not listed are plain fields. To be updated or deleted, an entity
 * usually needs a token: a `timestamp`, or a `concurrencyCheck`.
 *
 * - `key`: finds the row. Default: the primary key.
 * - `timestamp`: the row's version, which the database moves on every write.
 * - `concurrencyCheck`: a write fails if the stored value is not the one that its user saw.
 * - `roundtripOriginal`: server code gets the value that the user saw.
 * - `exclude`: never leaves the server.
 * - `restricted`: leaves it only for users with `access`.
 * - `lazy`: is loaded only where `with` names it.
 * - `readOnly`: only server code writes it.
 * - `merge`: how two edits of it combine.
 * - `softDelete`: a delete sets it, and hides the row.
 * - `ignoresCase`: the column is NOCASE or a citext.
 * - `schema`: a zod schema for the values that clients write.
 *
 * {@link FieldOptions} has the details of each.
 *
 * @throws `IfmatchError` (`DEFINITION`) if the table has no key, or an attribute is unknown or cannot work on its
 * column.
 *
 * @example
 * export const Ticket = defineEntity("Ticket", tickets, {
 *   fields: {
 *     version: { timestamp: true },
 *     title: { schema: z.string().min(1).max(200) },
 *     internalNote: { exclude: true },
 *   },
 * });
 */
export function defineEntity<T extends Table, const O extends EntityOptions<T> = Record<never, never>>(
  name: string,
  table: T,
  options?: O & NoOtherFields<T, O>,
): Entity<T, O> {
  checkName("entity", name);
  const facts = readTable(table);
  if (is(table, View)) {
    throw definitionError(
      `${name} is on a view. To read it, declare it once more with sqliteTable or pgTable, in a file that drizzle-kit does not load, and mark its unique fields with "key: true".`,
    );
  }
  if (!facts) throw definitionError(`${name} needs a Drizzle table. Pass one made by sqliteTable or pgTable.`);
  const given = (options ?? {}) as EntityOptions;
  checkOptions(name, given, ["fields", "concurrencyCheck", "roundtripOriginal", "lastWriteWins"]);
  checkFlags(name, given);

  const columns: Record<string, Column> = getTableColumns(table);
  const marked = Object.entries(given.fields ?? {}).filter((entry): entry is [string, FieldOptions] => !!entry[1]);
  for (const [field, marks] of marked) {
    if (!own(columns, field)) {
      throw definitionError(`${name} has no field ${quoted(field)}. Use one of: ${Object.keys(columns).join(", ")}.`);
    }
    checkOptions(`${name}.${field}`, marks, FIELD_OPTIONS);
    checkFlags(`${name}.${field}`, marks);
  }

  const markedKey = marked.flatMap(([field, marks]) => (marks.key ? [field] : []));
  const withinPrimary = markedKey.every((field) => facts.primaryKey.includes(field));
  const key = withinPrimary ? facts.primaryKey : markedKey;
  if (key.length === 0) {
    throw definitionError(
      `${name} has no key. Give its table a primary key, or mark unique fields with "key: true", as a view must.`,
    );
  }

  const fields = Object.entries(columns).map(([field, column]) =>
    buildField(`${name}.${field}`, field, column, own(given.fields, field) ?? {}, key.includes(field), given),
  );
  const timestamps = fields.filter((field) => field.options.timestamp);
  if (timestamps.length > 1) {
    const names = timestamps.map((field) => field.name).join(" and ");
    throw definitionError(
      `${name} has more than one timestamp: ${names}. Keep one, and make the others "concurrencyCheck".`,
    );
  }
  if (timestamps.length === 0) refuseOptionalFields(name, fields);
  const [flag, otherFlag] = fields.filter((field) => field.options.softDelete);
  if (otherFlag)
    throw definitionError(`${name} has two "softDelete" fields: ${flag?.name} and ${otherFlag.name}. Keep one.`);
  const model: EntityModel = Object.assign(facts, {
    entityName: name,
    table,
    key,
    fields: new Map(fields.map((field) => [field.name, field])),
    timestamp: timestamps[0],
    softDelete: flag,
    lastWriteWins: given.lastWriteWins === true,
  });
  return Object.freeze({ name, table, options: given as O, [MODEL]: model });
}

function checkFlags(subject: string, options: object): void {
  for (const [option, value] of Object.entries(options)) {
    if (option === "fields" || option === "merge" || value === undefined) continue;
    if (option === "schema") {
      if (typeof value?.safeParse !== "function" || !value._zod)
        throw definitionError(`${subject}: "schema" must be a zod 4 schema. With zod 3, import z from "zod/v4".`);
    } else if (typeof value !== "boolean" && value !== MODES[option]) {
      const modes = option in MODES ? `true, false or "${MODES[option]}"` : "true or false";
      throw definitionError(`${subject}: "${option}" must be ${modes}.`);
    }
  }
}

function buildField(
  subject: string,
  name: string,
  column: Column,
  options: FieldOptions,
  isKey: boolean,
  entity: EntityOptions,
): Field {
  const stored = describeColumn(column);
  const problem =
    findProblem(name, column, stored, options, isKey) ||
    optionalProblem(options, isKey) ||
    mergeProblem(column, stored, options, isKey) ||
    (options.softDelete && softDeleteProblem(column, stored, isKey || !!options.timestamp));
  if (problem) throw definitionError(`${subject} ${problem}`);
  const canBringBack = Object.values(entity.fields ?? {}).some((marks) => marks?.softDelete);
  const inherits = !isKey && !options.exclude && !options.timestamp && !optionalMark(options);
  const fromSchema = options.schema ? describeSchema(options.schema) : {};
  const description: FieldDescription = {
    ...stored,
    nullable: stored.nullable && !isKey,
    required:
      (stored.required || (isKey && !column.hasDefault)) &&
      !options.timestamp &&
      !options.softDelete &&
      !hasDefault(options.schema),
    timestamp: options.timestamp,
    restricted: options.restricted,
    lazy: options.lazy,
    concurrencyCheck: inherits && (options.concurrencyCheck ?? entity.concurrencyCheck),
    roundtripOriginal: inherits && (options.roundtripOriginal ?? entity.roundtripOriginal),
    // To bring a deleted row back, a client names its key, also one that only the database makes.
    readOnly: (isComputed(column) && !(isKey && canBringBack)) || options.softDelete || options.readOnly,
    merge: isRescaledSum(options) ? undefined : options.merge,
    comparedAs: comparedAs(column, options.ignoresCase),
    converted: fromSchema.converted,
    partlyConverted: !fromSchema.converted && options.schema && convertsAnywhere(options.schema),
    hasSchemaDefault: hasDefault(options.schema),
    checks: [...(fromSchema.checks ?? []), ...(fromSchema.converted ? [] : (stored.checks ?? []))],
  };
  return { name, column, options, stored, description };
}

function findProblem(
  name: string,
  column: Column,
  stored: FieldDescription,
  options: FieldOptions,
  isKey: boolean,
): string | false {
  if (options.exclude) {
    if (isKey)
      return 'is excluded, so it cannot be part of the key. Remove "exclude", or mark other fields as the key.';
    const other = (["timestamp", "concurrencyCheck", "roundtripOriginal"] as const).find((option) => options[option]);
    return !!other && `is excluded, so its original cannot travel. Remove "exclude" or "${other}".`;
  }
  if (isReserved("field", name)) {
    return "has a reserved name. Rename the property in the Drizzle table (the column can keep its name), or exclude it.";
  }
  if (isKey && (stored.kind === "json" || stored.kind === "array")) {
    return 'holds JSON or an array, so it cannot be part of the key. Mark other fields with "key: true".';
  }
  if (options.ignoresCase && stored.kind !== "custom" && typeOf(column).is !== "text")
    return 'is not text, so it has no case to ignore. Remove "ignoresCase".';
  if (!options.timestamp) return false;
  if (isKey) return "is part of the key, which never changes, so it cannot be the timestamp. Add a version column.";
  if (isComputed(column)) return 'is a generated column, so it cannot be the timestamp. Use "concurrencyCheck".';
  const kind = timestampKind(column);
  if (!kind)
    return 'cannot be the timestamp: that takes an integer, text or date-and-time column. Use "concurrencyCheck".';
  const length = lengthOf(column);
  return (
    kind === "text" && !!length && length < 32 && "is too short for a unique id. Make it at least 32 characters long."
  );
}

/** Such a row, as in a join table, can only come and go: finding it by its key shows that it is unchanged. */
export const isAllKey = ({ fields, key }: EntityModel): boolean => fields.size === key.length;

export type TimestampKind = "integer" | "text" | "date";

export function timestampKind(column: Column): TimestampKind | undefined {
  const type = typeOf(column);
  if (type.is === "integer") return "integer";
  if (type.is === "timestamp") return "date";
  const isText = type.is === "uuid" || (type.is === "text" && !type.isPadded);
  return isText && !column.enumValues?.length ? "text" : undefined;
}
