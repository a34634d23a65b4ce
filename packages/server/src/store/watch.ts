import type { SQL } from "drizzle-orm";
import type { Row } from "#protocol";
import type { SetModel } from "../define/model.js";
import { literal } from "../drizzle/fragments.js";
import { type Catalog, loggedColumns, type StoredTable } from "./catalog.js";
import type { Query } from "./driver.js";
import type { LogEntry } from "./store.js";
import type { Plans, TablePlan } from "./table-plan.js";
import type { Task } from "./task.js";
/** How a write to one table can reach other rows and columns, by the database's own doing. */
export interface Reach {
  /** It has triggers or rules of the application's. */
  readonly hasTriggers: boolean;
  /** It has a generated column, or a version that another service keeps, so a write changes more than it names. */
  readonly altersOtherColumns: boolean;
  /** A foreign key to it cascades, or sets null or a default, when a row is deleted. */
  readonly actsOnDelete: boolean;
  /** The fields for whose update one does. */
  readonly actsOnUpdateOf: readonly string[];
  /** The fields of its own foreign keys that say `on delete cascade`, whether or not Drizzle knows of them. */
  readonly cascadingFields: readonly string[];
  /** The fields of its own foreign keys that the database changes when their target is updated. */
  readonly followingFields: readonly string[];
}

export type Reaches = ReadonlyMap<SetModel, Reach>;

/** The reaches as they were last read, and what the schema was then. A migration can run beside a host. */
export interface KnownReaches {
  /** SQLite only. Called before a changed schema is read. */
  check?(query: Query, schema: unknown): Task<void>;
  schema: unknown;
  reaches: Reaches;
}

export interface WatchedWrite extends LogEntry {
  /** Of the old row, if there is one. */
  readonly tokens: Row;
}

/** Notes each row of the service's sets that this transaction writes, by whatever means. Nothing of it is committed. */
export interface WriteWatch {
  start(): Task<void>;
  /** Writes are not noted between these two. */
  pause(): Task<void>;
  resume(): Task<void>;
  /**
   * SQL, for the host's role, that lists those of `own`'s sets in which more rows were written than it gives for each. It
   * is their names as JSON with commas between them, or null.
   */
  setsWithOtherWrites(own: ReadonlyMap<SetModel, number>): string;
  /** Makes the triggers that wait for the commit fire now, so that what they write is seen. No write may follow. */
  runDeferred(): Task<void>;
  /** How many writes each set has had. */
  counts(): Task<ReadonlyMap<string, number>>;
  /** In the order in which they were made. */
  writesOf(set: SetModel): Task<WatchedWrite[]>;
  /** As `ChangeLog.whichWereVisible`. */
  whichWereVisible(set: SetModel, scope: SQL | undefined, writes: readonly WatchedWrite[]): Task<readonly LogEntry[]>;
  /** Runs reads so that their failure, which is thrown, does not end the transaction. */
  isolate<T>(reads: Task<T>): Task<T>;
  stop(): Task<void>;
}

/** The columns that a watch keeps of an old row: those that the log would, its tokens, and the way to its parent. */
export function watchedColumns(plan: TablePlan, table: StoredTable, fold: (name: string) => string): string[] {
  const logged = loggedColumns(plan, table, fold);
  const more = [...plan.set.roles.ownTokens.map((field) => plan.column(field)), ...(plan.parent?.by ?? [])];
  return [...new Set([...(table.watched ?? []), ...logged, ...more.map(({ name }) => name)])];
}

/** `setsWithOtherWrites`, less the joining of the names. `keyOf` gives SQL that is distinct for the notes of each row. */
export function otherWritesIn(
  notes: string,
  own: ReadonlyMap<SetModel, number>,
  keyOf: (set: SetModel) => string,
): string {
  const bySet = (value: (set: SetModel) => string): string =>
    `case name ${[...own.keys()].map((set) => `when ${literal(set.name)} then ${value(set)}`).join(" ")} end`;
  return `select name ${notes} group by name having count(distinct ${bySet(keyOf)}) > ${bySet((set) => String(own.get(set)))}`;
}

/** The sets that can be watched. Nothing else can have a trigger. */
export const watchedPlans = (plans: Plans, catalog: Catalog): TablePlan[] =>
  [...plans.values()].filter((plan) => catalog.of(plan).kind === "table");
