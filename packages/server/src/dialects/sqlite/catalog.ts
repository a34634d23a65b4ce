import type { ServiceModel } from "../../define/model.js";
import { quote } from "../../drizzle/fragments.js";
import { Catalog, checkTable, declaredTable, type StoredForeignKey, type StoredTable } from "../../store/catalog.js";
import type { Query } from "../../store/driver.js";
import { installedName, type Meta, readMeta } from "../../store/installation.js";
import type { Plans, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { sampleInNote, versionKindOf } from "../../store/version-kind.js";
import { fold, hasWords, oldColumnsIn, type ParsedTrigger, parseTrigger } from "./ddl.js";
import { declaredUniques, type StoredIndex, storedUniques, type Unique } from "./uniques.js";
export interface SchemaObject {
  readonly type: string;
  readonly name: string;
  readonly table: string;
  readonly sql: string;
  /** Its place in the order of creation. Of a table's triggers, the newest fires first. */
  readonly age: number;
}

/** A trigger of the application's. */
export interface OwnTrigger extends SchemaObject, ParsedTrigger {
  /** It writes a virtual table, as those that keep a full-text index do. */
  readonly keepsIndex: boolean;
}

export interface SqliteTable extends StoredTable {
  readonly sql: string;
  readonly uniques: readonly Unique[];
  /** The SQL of each index, by its name. */
  readonly indexes: ReadonlyMap<string, string>;
  readonly triggers: readonly OwnTrigger[];
  /** A constraint says ON CONFLICT, so a plain write may delete another row, or be skipped, where it would fail. */
  readonly hasConflictClause: boolean;
  /** The columns that a constraint keeps unique whatever their case, by their folded names. */
  readonly caseless: readonly string[];
  /** The columns that the installed triggers copy to the log, in the order of its slots. */
  readonly slots: readonly string[];
}

export type SqliteCatalog = Catalog<SqliteTable>;

export const TRIGGER_PREFIX = "_ifmatch:";
export const triggerPrefix = (model: ServiceModel): string => `${TRIGGER_PREFIX}${installedName(model)}:`;

export function* metaIn(query: Query, schema: readonly SchemaObject[]): Task<Meta> {
  return schema.some(({ name }) => name === "_ifmatch_meta") ? yield* readMeta(query) : new Map();
}

/** `source` may be a copy of a part of the schema. */
export function* readSchema(query: Query, source: string = "sqlite_master"): Task<SchemaObject[]> {
  const rows = yield* query(`select type, name, tbl_name, coalesce(sql, ''), rowid from ${source} order by rowid`);
  return (rows as [string, string, string, string, number][]).map(([type, name, table, sql, age]) => ({
    type,
    name,
    table,
    sql,
    age,
  }));
}

export function declaredCatalog(plans: Plans): SqliteCatalog {
  const table = (plan: TablePlan): SqliteTable => ({
    ...declaredTable(plan),
    sql: "",
    uniques: declaredUniques(plan),
    indexes: new Map(),
    triggers: [],
    hasConflictClause: false,
    caseless: [],
    slots: [],
  });
  return new Catalog(new Map([...plans.values()].map((plan) => [plan, table(plan)])));
}

const isVirtual = ({ sql }: SchemaObject): boolean => /^create\s+virtual\b/i.test(sql);

/** The columns of each set's table, by its name. */
export function* findColumns(query: Query, plans: Plans): Task<(table: string) => ColumnRow[]> {
  const names = [...plans.values()].map(({ set }) => set.entity.name);
  return yield* readEach<ColumnRow>(query, COLUMNS, names);
}

/** Also checks each entity against its table. */
export function* readCatalog(
  query: Query,
  model: ServiceModel,
  plans: Plans,
  schema: readonly SchemaObject[],
  columnsOf: (table: string) => ColumnRow[],
): Task<SqliteCatalog> {
  const relations = schema.filter(({ type }) => type === "table" || type === "view");
  const virtual = new Set(relations.filter(isVirtual).map(({ name }) => fold(name)));
  const names = [...plans.values()].map(({ set }) => set.entity.name);
  const [indexesOf, foreignKeysOf] = [
    yield* readEach<IndexRow>(query, INDEXES, names),
    yield* readEach<ForeignKeyRow>(query, FOREIGN_KEYS, names),
  ];
  const tables = new Map<TablePlan, SqliteTable>();
  for (const plan of plans.values()) {
    const { name } = plan.set.entity;
    const own = schema.filter(({ table }) => fold(table) === fold(name));
    const relation = own.find((each) => relations.includes(each));
    const ourTrigger = (role: string): string | undefined =>
      own.find((each) => each.name === `${triggerPrefix(model)}${plan.set.name}:${role}`)?.sql;

    const described = columnsOf(name);
    const generated = described.flatMap(([column, , , , hidden]) => (hidden > 1 ? [column] : []));
    const columns = described.map(([column, type, byDefault]) => ({ name: column, type, default: byDefault }));
    const indexes = indexesIn(indexesOf(name), own);
    const primaryKey = described.flatMap(([column, , , place]) => (place > 0 ? [column] : []));
    // An INTEGER PRIMARY KEY is the rowid, and has no index.
    if (primaryKey.length === 1)
      indexes.push({
        name: "",
        sql: null,
        isPartial: false,
        parts: [{ column: primaryKey[0] as string, collation: "binary" }],
      });
    const keys = indexes
      .filter(({ isPartial }) => !isPartial)
      .map(({ parts }) => parts.map(({ column }) => column ?? ""));
    const kind = relation?.type === "view" ? "view" : virtual.has(fold(name)) ? "virtual table" : "table";
    checkTable(model, plan, relation && { kind, columns, keys }, fold);

    const sql = relation?.sql ?? "";
    const slots = oldColumnsIn(ourTrigger("log-delete") ?? "");
    const version = plan.timestamp && {
      default: columns.find((column) => fold(column.name) === fold(plan.timestamp?.name ?? ""))?.default,
      sample:
        sampleInNote(ourTrigger("version-update")) ??
        (plan.timestamp.field.stored.kind === "string"
          ? (yield* query(`select ${plan.timestamp.quoted} from ${plan.table} limit 1`))[0]?.[0]
          : undefined),
    };
    tables.set(plan, {
      kind,
      sql,
      columns,
      keys,
      foreignKeys: [...foreignKeysIn(foreignKeysOf(name)).values()],
      hasRowSecurity: false,
      version: versionKindOf(plan, version ?? {}),
      uniques: storedUniques(
        plan,
        indexes,
        sql,
        columns.map((column) => column.name),
        generated,
      ),
      indexes: new Map(indexes.map(({ name, sql }) => [name, sql ?? ""])),
      triggers: own
        .filter((each) => each.type === "trigger" && !each.name.startsWith(TRIGGER_PREFIX))
        .map((each) => {
          const parsed = parseTrigger(each.sql);
          return { ...each, ...parsed, keepsIndex: parsed.writes.some((table) => virtual.has(table)) };
        }),
      hasConflictClause: hasWords(sql, "on conflict"),
      caseless: indexes
        .flatMap(({ sql, parts }) => (sql && hasWords(sql, "collate") ? [] : parts))
        .flatMap(({ column, collation }) => (column && fold(collation) === "nocase" ? [fold(column)] : [])),
      slots,
      logged: slots,
    });
  }
  return new Catalog(
    tables,
    relations.map(({ name }) => name),
  );
}

// Each of these reads a pragma for all the tables in `wanted`, so that a start takes few statements.
const COLUMNS = "c.name, c.type, dflt_value, pk, hidden from wanted, pragma_table_xinfo(subject) c order by 1, cid";
const INDEXES = `list.name, list.partial, part.name, part.coll from wanted, pragma_index_list(subject) list, pragma_index_xinfo(list.name) part
  where list."unique" and part.key order by list.name, part.seqno`;
const FOREIGN_KEYS = `id, "table", "from", coalesce("to", (select name from pragma_table_info("table") where pk = seq + 1), 'rowid')
  from wanted, pragma_foreign_key_list(subject) order by id, seq`;

type ColumnRow = [name: string, type: string, byDefault: string | null, placeInKey: number, hidden: number];
type IndexRow = [index: string, isPartial: number, column: string | null, collation: string];
type ForeignKeyRow = [id: number, table: string, from: string, to: string];

/** Gives each table's rows. */
function* readEach<R>(query: Query, pragma: string, tables: readonly string[]): Task<(table: string) => R[]> {
  const text = `with wanted(subject) as (select distinct value from json_each(?)) select subject, ${pragma}`;
  const rows = yield* query(text, [JSON.stringify(tables)]);
  return (table) => rows.filter(([subject]) => subject === table).map((row) => row.slice(1) as R);
}

function indexesIn(rows: readonly IndexRow[], objects: readonly SchemaObject[]): StoredIndex[] {
  return [...new Set(rows.map(([name]) => name))].map((name) => {
    const parts = rows.filter((row) => row[0] === name);
    return {
      name,
      sql: objects.find((each) => each.type === "index" && each.name === name)?.sql || null,
      isPartial: !!parts[0]?.[1],
      parts: parts.map(([, , column, collation]) => ({ column, collation })),
    };
  });
}

/** By the id that SQLite gives each. */
export function* readForeignKeys(query: Query, table: string): Task<Map<unknown, StoredForeignKey>> {
  return foreignKeysIn((yield* readEach<ForeignKeyRow>(query, FOREIGN_KEYS, [table]))(table));
}

function foreignKeysIn(rows: readonly ForeignKeyRow[]): Map<unknown, StoredForeignKey> {
  const keys = new Map<unknown, StoredForeignKey>();
  for (const [id, name, from, to] of rows) {
    const known = keys.get(id);
    keys.set(id, { name, table: quote(name), from: [...(known?.from ?? []), from], to: [...(known?.to ?? []), to] });
  }
  return keys;
}
