import type { SQL } from "drizzle-orm";
import { type Condition, ensure } from "#protocol";
import type { SetModel } from "../define/model.js";
import { quote, render } from "../drizzle/fragments.js";
import type { StoredForeignKey, StoredTable } from "./catalog.js";
import type { Cells, Query } from "./driver.js";
import { passedTests } from "./row-tests.js";
import type { Hosted } from "./sql-session.js";
import { callsIn, hasSubquery, mentions, passesToFunction } from "./sql-text.js";
import type { Statement } from "./statement.js";
import { type LogEntry, LogGap, type RowTest } from "./store.js";
import type { TablePlan } from "./table-plan.js";
import type { Task } from "./task.js";
/**
 * Tells whether a caller could see a row before it was written, by running the scope and the table's policies on the old
 * row from the log. A dialect says how to dress such rows as their table.
 */
export abstract class OldRows<Table extends StoredTable> {
  constructor(
    protected readonly hosted: Hosted<Table>,
    /** Runs as the caller, since policies and scopes depend on who asks. */
    protected readonly query: Query,
    /** The tables whose old rows there are: those that are logged, or those that are watched. */
    protected readonly recorded: readonly TablePlan[],
  ) {}

  protected abstract statement(plan: TablePlan): Statement;

  /** The test that the table's policies put on this caller's reads. Undefined if none applies. */
  protected abstract policyOf(plan: TablePlan): Task<string | undefined>;

  /** A query for old rows, with `"$entry"` and then `columns`. Throws a `LogGap` if the log lacks one of those. */
  protected abstract dress(
    statement: Statement,
    plan: TablePlan,
    columns: readonly string[],
    rows: readonly LogEntry[] | "deleted",
  ): Task<string>;

  /** Those of the entries whose old row refers to a row that no longer exists. It may err towards more. */
  protected abstract orphansAmong(
    plan: TablePlan,
    link: StoredForeignKey,
    entries: readonly LogEntry[],
  ): Task<LogEntry[]>;

  /** The table under its own name, inside a common table expression that has that name too. */
  protected abstract behindItsName(plan: TablePlan): string;

  *whichWereVisible(
    set: SetModel,
    scope: SQL | undefined,
    entries: readonly LogEntry[],
    given: readonly Condition[] = [],
  ): Task<readonly LogEntry[]> {
    const plan = this.hosted.plans.get(set) as TablePlan;
    const policy = entries.length > 0 ? yield* this.policyOf(plan) : undefined;
    const guard = this.#guard(plan, policy, { scope, where: given });
    if (isOpen(guard)) return entries;
    const old = entries.filter(({ hasOldRow }) => hasOldRow);
    const passed = yield* this.#passing(guard, old, []);

    // The test may be `list in (select id from lists where team = 1)`, and the list deleted with the row. The old row
    // then fails it although the caller did see it. Such rows are tried again, with the deleted lists put back.
    const isPassed = new Set(passed);
    const failed = old.filter((entry) => !isPassed.has(entry));
    const orphans = new Set<LogEntry>();
    for (const link of failed.length > 0 ? this.#linksReadThrough(guard) : [])
      for (const entry of yield* this.orphansAmong(plan, link, failed)) orphans.add(entry);
    if (orphans.size === 0) return passed;
    return [...passed, ...(yield* this.#passing(guard, [...orphans], this.#tablesReadBy(guard)))];
  }

  *passedByAnyOldRow<Test extends RowTest>(
    set: SetModel,
    entries: readonly LogEntry[],
    tests: readonly Test[],
  ): Task<Test[]> {
    const old = entries.filter(({ hasOldRow }) => hasOldRow);
    if (old.length === 0 || tests.length === 0) return [];
    const plan = this.hosted.plans.get(set) as TablePlan;
    const policy = yield* this.policyOf(plan);
    const guards = tests.map((test) => ({ ...this.#guard(plan, policy, test), test }));
    const passed = new Set([
      ...guards.filter(isOpen),
      ...(yield* passedTests(
        guards.filter((guard) => !isOpen(guard)),
        () => this.statement(plan),
        (statement, cells) => this.#selectFromOld(statement, cells, plan, policy, old),
      )),
    ]);

    // A test that reads through a link to a deleted row needs the closer look that `whichWereVisible` takes.
    const linksByText = new Map<string, StoredForeignKey[]>();
    const orphansByLink = new Map<string, LogEntry[]>();
    for (const guard of guards.filter((each) => !passed.has(each))) {
      let hasOrphans = false;
      for (const link of ensure(linksByText, guard.text, () => this.#linksReadThrough(guard))) {
        const orphans = orphansByLink.get(nameOf(link)) ?? (yield* this.orphansAmong(plan, link, old));
        orphansByLink.set(nameOf(link), orphans);
        hasOrphans ||= orphans.length > 0;
      }
      if (hasOrphans && (yield* this.whichWereVisible(set, guard.scope, old, guard.where)).length > 0)
        passed.add(guard);
    }
    return [...passed].map(({ test }) => test);
  }

  /** A filter is of use only where the log keeps whole rows. */
  #guard(plan: TablePlan, policy: string | undefined, { scope, where }: RowTest): Guard {
    const hasWholeRows = plan.set.rules.scope || this.hosted.catalog.of(plan).hasRowSecurity;
    const text = [scope && render(scope, plan.casing, () => "?"), policy].join(" ");
    return { plan, scope, policy, where: hasWholeRows ? where : [], text };
  }

  /** Selects `cells` from those of the entries' old rows that the policy shows. */
  *#selectFromOld(
    statement: Statement,
    cells: string,
    plan: TablePlan,
    policy: string | undefined,
    entries: readonly LogEntry[],
  ): Task<Cells[]> {
    const rows = yield* this.dress(statement, plan, this.#columnsIn(`${cells} ${policy ?? ""}`, plan), entries);
    const text = `select ${withoutSchema(cells, plan)} from (${rows}) as ${plan.alias} where ${policy ?? "true"}`;
    return yield* this.query(text, statement.params);
  }

  /** The foreign keys and associations by which the test may reach other rows. */
  #linksReadThrough({ plan, text }: Guard): StoredForeignKey[] {
    const { catalog, plans } = this.hosted;
    const associations = plan.set.references.map(({ set, from, to }): StoredForeignKey => {
      const target = plans.get(set) as TablePlan;
      const names = (of: TablePlan, fields: readonly string[]): string[] =>
        fields.map((field) => of.column(field).name);
      return { from: names(plan, from), table: target.table, name: set.entity.name, to: names(target, to) };
    });
    const links = new Map([...catalog.of(plan).foreignKeys, ...associations].map((link) => [nameOf(link), link]));
    return [...links.values()].filter(
      ({ from }) => passesToFunction(text, from) || (hasSubquery(text) && from.some((name) => mentions(text, name))),
    );
  }

  /** The other tables that the test reads. Throws a `LogGap` unless the log keeps the deleted rows of them all. */
  #tablesReadBy(guard: Guard): TablePlan[] {
    const { catalog } = this.hosted;
    if (passesToFunction(guard.text, this.#namesOf(guard.plan))) throw new LogGap();
    const kept = this.recorded.filter(
      (plan) => !plan.set.entity.schema && (plan.set.rules.scope || catalog.of(plan).hasRowSecurity),
    );
    const names = new Set(
      catalog.names.filter((name) => name !== guard.plan.set.entity.name && mentions(guard.text, name)),
    );
    const tables = [...names].flatMap((name) => kept.find((plan) => plan.set.entity.name === name) ?? []);
    if (tables.length === 0 || tables.length < names.size) throw new LogGap();
    return tables;
  }

  #namesOf(plan: TablePlan): string[] {
    return this.hosted.catalog.of(plan).columns.map(({ name }) => name);
  }

  /** The columns of a table that SQL may read. */
  #columnsIn(sql: string, plan: TablePlan): string[] {
    const names = this.#namesOf(plan);
    const takesWholeRow =
      sql.includes(".*") || callsIn(sql).some((list) => [plan.alias, plan.set.entity.name].includes(list));
    return takesWholeRow ? names : names.filter((name) => mentions(sql, name) || name === plan.key[0]?.name);
  }

  /** The entries whose old rows pass the test, when the tables in `revived` also have the rows that were deleted from them. */
  *#passing(
    { plan, scope, policy, where, text }: Guard,
    entries: readonly LogEntry[],
    revived: readonly TablePlan[],
  ): Task<LogEntry[]> {
    if (entries.length === 0) return [];
    const statement = this.statement(plan);
    const tables: string[] = [];
    for (const table of revived) {
      const own = (yield* this.policyOf(table)) ?? "true";
      // Its own policy would need deleted rows in its turn.
      if (hasSubquery(own) || passesToFunction(own, this.#namesOf(table))) throw new LogGap();
      const columns = this.#columnsIn(`${text} ${own}`, table);
      const list = columns.map(quote).join(", ");
      const deleted = yield* this.dress(statement, table, columns, "deleted");
      tables.push(
        `${table.alias} as (select ${list} from ${this.behindItsName(table)} union all select ${list} from (${deleted}) as ${table.alias} where ${own})`,
      );
    }
    const rows = yield* this.dress(
      statement,
      plan,
      this.#columnsIn(`${text} ${this.statement(plan).passes(where)}`, plan),
      entries,
    );
    const inScope = withoutSchema(statement.test({ scope, where }), plan);
    const select = `select "$entry" from (${rows}) as ${plan.alias} where ${inScope} and (${policy ?? "true"})`;
    const found = yield* this.query(
      tables.length > 0 ? `with ${tables.join(", ")} ${select}` : select,
      statement.params,
    );
    return entriesIn(found, entries);
  }
}

/** What decides who sees a table's rows. `text` is the SQL of both parts, to look for names in. */
interface Guard {
  readonly plan: TablePlan;
  readonly scope: SQL | undefined;
  readonly policy: string | undefined;
  /** What a client has asked for among those rows. */
  readonly where: readonly Condition[];
  readonly text: string;
}

const isOpen = ({ scope, policy, where }: Guard): boolean => !scope && !policy && where.length === 0;

const nameOf = ({ from, name }: StoredForeignKey): string => JSON.stringify([from, name]);

/** Old rows go by their table's name alone. */
const withoutSchema = (sql: string, plan: TablePlan): string => sql.split(`${plan.table}.`).join(`${plan.alias}.`);

/** The entries whose ids a query gave. */
export function entriesIn(found: readonly Cells[], entries: readonly LogEntry[]): LogEntry[] {
  const ids = new Set(found.map(([id]) => id));
  return entries.filter(({ id }) => ids.has(id));
}

/** SQL that is true for a row of `plan`, under its alias, whose foreign key points to no row. */
export function lacksParent(plan: TablePlan, { from, table, to }: StoredForeignKey): string {
  const own = from.map((name) => `${plan.alias}.${quote(name)}`);
  const matches = to.map((name, at) => `"$parent".${quote(name)} = ${own[at]}`).join(" and ");
  return `${own.map((column) => `${column} is not null`).join(" and ")} and not exists (select 1 from ${table} as "$parent" where ${matches})`;
}
