import type { SQL } from "drizzle-orm";
import type { SetModel } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import type { Driver, Query } from "../../store/driver.js";
import { shortHash } from "../../store/installation.js";
import type { JoiningConnection } from "../../store/joining.js";
import { PastVisibility } from "../../store/old-rows/past-visibility.js";
import type { Hosted } from "../../store/sql-session.js";
import type { LogEntry } from "../../store/store.js";
import type { Superseded } from "../../store/superseded.js";
import type { TablePlan } from "../../store/table-plan.js";
import { type Task, wait } from "../../store/task.js";
import { otherWritesIn, type WatchedWrite, type WriteWatch, watchedColumns, watchedPlans } from "../../store/watch.js";
import type { SqliteTable } from "./catalog.js";
import { fold } from "./ddl.js";
import { SqliteOldRows } from "./old-rows.js";
import { BEGIN_READ, transact } from "./transact.js";
import { changed, displacements, namesOf } from "./trigger-parts.js";
/**
 * A watch is made of temporary triggers, which only this connection has, and only for a short while. They are
 * created by the first save that needs them, and note writes only while their table has its first row. A server has no
 * temporary objects, so there they are ordinary ones, which each save drops before it commits.
 */
export class WatchTriggers {
  readonly name: string;
  readonly table: string;
  readonly slots: ReadonlyMap<TablePlan, readonly string[]>;
  readonly #prefix: string;
  readonly #triggers: readonly (readonly [name: string, sql: string])[];

  readonly #isRemote: boolean;
  readonly #driver: Driver;
  #removal: ReturnType<typeof setTimeout> | undefined;

  constructor({ model, plans, catalog, driver }: Pick<Hosted<SqliteTable>, "model" | "plans" | "catalog" | "driver">) {
    this.#isRemote = !!driver.isRemote;
    this.#driver = driver;
    this.slots = new Map(
      watchedPlans(plans, catalog).map((plan) => [plan, watchedColumns(plan, catalog.of(plan), fold)]),
    );
    // Another host of this service, with another definition, may be on the same connection.
    const shapes = [...this.slots].map(([plan, columns]) => [
      plan.set.name,
      plan.table,
      columns,
      catalog.of(plan).uniques,
    ]);
    this.#prefix = `${WATCH_PREFIX}${model.name}:`;
    this.name = this.#prefix + shortHash(JSON.stringify(shapes));
    this.table = quote(this.name);
    this.#triggers = [...this.slots].flatMap(([plan, columns]) => this.#triggersOn(plan, catalog.of(plan), columns));
  }

  /** Old rows are noted before the write. After it, a trigger's nested write could be noted first. */
  #triggersOn(plan: TablePlan, table: SqliteTable, kept: readonly string[]): [string, string][] {
    const trigger = (role: string, event: string, row: "old." | "new." | "", rest: string = ""): [string, string] => {
      const name = `${this.name}:${plan.set.name}:${role}`;
      const columns = row === "new." ? plan.key.map((column) => column.name) : kept;
      const insert = `insert into ${this.table} (name, is_old, ${columns.map((_, at) => `c${at}`).join(", ")})
        select ${literal(plan.set.name)}, ${Number(row !== "new.")}, ${columns.map((each) => row + quote(each)).join(", ")} ${rest}`;
      return [
        name,
        `create ${this.#isRemote ? "" : "temp "}trigger ${quote(name)} ${event} on ${this.#isRemote ? "" : "main."}${plan.table} when exists (select 1 from ${this.table}) begin ${insert}; end`,
      ];
    };
    return [
      trigger("insert", "after insert", "new."),
      trigger("update", "before update", "old."),
      trigger("rekey", `after update of ${namesOf(plan.key)}`, "new.", `where ${changed(plan.key)}`),
      trigger("delete", "before delete", "old."),
      ...displacements(plan, table).map(({ event, before, rows }) => trigger(`replace-${event}`, before, "", rows)),
    ];
  }

  *start(connection: JoiningConnection): Task<void> {
    const width = Math.max(1, ...[...this.slots.values()].map(({ length }) => length));
    const creation = (): string[] => [
      `create ${this.#isRemote ? "" : "temp "}table ${this.table} (seq integer primary key, name text, is_old integer, ${Array.from({ length: width }, (_, at) => `c${at}`).join(", ")})`,
      ...this.#triggers.map(([, sql]) => sql),
    ];
    const isReady = !this.#isRemote && (yield* this.#isWhole(connection));
    if (!isReady) yield* this.#dropLeftovers(connection);
    if (!this.#isRemote) this.#removal ??= setTimeout(() => void this.remove(), LINGER_MS).unref();
    yield* connection.script([...(isReady ? [] : creation()), `insert into ${this.table} default values`]);
  }

  stop(connection: JoiningConnection): Task<void> {
    if (!this.#isRemote) return connection.script([`delete from ${this.table}`]);
    return connection.script([
      ...this.#triggers.map(([name]) => `drop trigger ${quote(name)}`),
      `drop table ${this.table}`,
    ]);
  }

  /** Some may be missing, since a table that is rebuilt takes its triggers with it. */
  *#isWhole({ query }: JoiningConnection): Task<boolean> {
    const [found] = yield* query("select count(*) from sqlite_temp_master where instr(name, ?) = 1", [this.name]);
    return found?.[0] === this.#triggers.length + 1;
  }

  /** Also those of the service's earlier hosts, which make theirs again if they still run. */
  *#dropLeftovers(connection: JoiningConnection): Task<void> {
    if (!this.#isRemote) yield* dropWatches(connection, this.#prefix);
  }

  async remove(): Promise<void> {
    clearTimeout(this.#removal);
    this.#removal = undefined;
    const dropLeftovers = this.#dropLeftovers.bind(this);
    await transact(this.#driver, BEGIN_READ, function* (connection) {
      yield* dropLeftovers(connection);
      yield* connection.commit();
      // If the application has closed its connection first, they went with that.
    }).catch(() => {});
  }
}

const WATCH_PREFIX = "_ifmatch_watch:";

/**
 * How long temporary triggers stay for further saves. Another connection's migration neither sees nor rewrites them, and
 * the application's writes on this one would then fail in them.
 */
const LINGER_MS = 250;

/** Drops a connection's temporary triggers and tables: by default, those of every service. */
export function* dropWatches(connection: JoiningConnection, prefix: string = WATCH_PREFIX): Task<void> {
  const found = yield* connection.query(
    "select type, name from sqlite_temp_master where instr(name, ?) = 1 order by type desc",
    [prefix],
  );
  yield* connection.script(found.map(([type, name]) => `drop ${type} if exists temp.${quote(name as string)}`));
}

export class SqliteWatch implements WriteWatch {
  constructor(
    private readonly hosted: SqliteHosted,
    private readonly connection: JoiningConnection,
  ) {}

  private get query(): Query {
    return this.connection.query;
  }

  get #table(): string {
    return this.hosted.watchTriggers.table;
  }

  start(): Task<void> {
    return this.hosted.watchTriggers.start(this.connection);
  }

  pause(): Task<void> {
    return this.connection.script([`delete from ${this.#table} where name is null`]);
  }

  resume(): Task<void> {
    return this.connection.script([`insert into ${this.#table} default values`]);
  }

  setsWithOtherWrites(own: ReadonlyMap<SetModel, number>): string {
    const keyOf = ({ key }: SetModel): string => key.map((_, at) => `quote(c${at})`).join(" || ',' || ");
    return `(select group_concat(json_quote(name), ',') from (${otherWritesIn(`from ${this.#table}`, own, keyOf)}))`;
  }

  *counts(): Task<ReadonlyMap<string, number>> {
    return new Map(
      (yield* this.query(`select name, count(*) from ${this.#table} group by name`)) as [string, number][],
    );
  }

  *writesOf(set: SetModel): Task<WatchedWrite[]> {
    const plan = this.hosted.plans.get(set) as TablePlan;
    const columns = this.hosted.watchTriggers.slots.get(plan) ?? [];
    const tokens = set.roles.ownTokens;
    const slots = [...set.key, ...tokens].map((field) => `c${columns.indexOf(plan.column(field).name)}`);
    const rows = yield* this.query(
      `select seq, is_old, ${slots.join(", ")} from ${this.#table} where name = ? order by seq`,
      [set.name],
    );
    return rows.map((cells) => ({
      id: cells[0] as number,
      set,
      key: plan.decodeKey(cells, 2),
      hasOldRow: !!cells[1],
      tokens: plan.reader(tokens).decode(cells, 2 + set.key.length),
    }));
  }

  whichWereVisible(set: SetModel, scope: SQL | undefined, writes: readonly WatchedWrite[]): Task<readonly LogEntry[]> {
    const { hosted } = this;
    const oldRows = new SqliteOldRows(hosted, this.query, this.#table, hosted.watchTriggers.slots);
    return new PastVisibility(hosted, oldRows).whichWereVisible(set, scope, writes);
  }

  stop(): Task<void> {
    return this.hosted.watchTriggers.stop(this.connection);
  }

  // SQLite defers no trigger, and a failed read leaves its transaction as it was.

  runDeferred(): Task<void> {
    return wait(undefined);
  }

  isolate<T>(reads: Task<T>): Task<T> {
    return reads;
  }
}

export interface SqliteHosted extends Hosted<SqliteTable> {
  readonly superseded: Superseded;
  readonly watchTriggers: WatchTriggers;
}
