import type { SQL } from "drizzle-orm";
import { type Condition, ensure } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { quote, render } from "../../drizzle/fragments.js";
import type { StoredForeignKey } from "../catalog.js";
import type { Cells } from "../driver.js";
import { passedTests } from "../row-tests.js";
import type { Hosted } from "../sql-session.js";
import type { Statement } from "../statement.js";
import { type LogEntry, LogGap, type RowTest } from "../store.js";
import type { TablePlan } from "../table-plan.js";
import type { Task } from "../task.js";
import { linkId, Reads } from "./reads.js";
import { entriesIn, type OldRows } from "./source.js";

/** All that decides whether a caller sees a row of one table. */
interface Guard {
  readonly plan: TablePlan;
  readonly scope: SQL | undefined;
  readonly policy: string | undefined;
  /** What a client has asked for among the rows that it may see. */
  readonly where: readonly Condition[];
  /** The scope and the policy as SQL, without their values. */
  readonly text: string;
}

/**
 * Tells whether a caller could see a row before it was written, by running the guard on the old row.
 *
 * A guard may look at other rows: `list in (select id from lists where team = 1)`. If the list was deleted with the row,
 * the old row is an orphan, and fails that test although the caller did see it. So an orphan gets a second try, with the
 * deleted lists put back. Where they cannot be, this throws a `LogGap`.
 */
export class PastVisibility {
  constructor(
    private readonly hosted: Hosted,
    private readonly oldRows: OldRows,
  ) {}

  *whichWereVisible(
    set: SetModel,
    scope: SQL | undefined,
    entries: readonly LogEntry[],
    where: readonly Condition[] = [],
  ): Task<readonly LogEntry[]> {
    if (entries.length === 0) return entries;
    const plan = this.hosted.plans.get(set) as TablePlan;
    const guard = this.#guard(plan, yield* this.oldRows.policyOf(plan), { scope, where });
    if (isOpen(guard)) return entries;

    const old = entries.filter(({ hasOldRow }) => hasOldRow);
    const passed = new Set(yield* this.#passing(guard, old, []));
    const failed = old.filter((entry) => !passed.has(entry));
    const orphans = yield* this.#orphansAmong(guard, failed);
    if (orphans.length === 0) return [...passed];
    return [...passed, ...(yield* this.#passing(guard, orphans, this.#tablesToRevive(guard)))];
  }

  /**
   * The columns of the old rows that `whichWereVisible` reads for a test, where no policy applies. Undefined if it may
   * have to look for orphans as well.
   */
  columnsFor(set: SetModel, test: RowTest): string[] | undefined {
    const plan = this.hosted.plans.get(set) as TablePlan;
    const guard = this.#guard(plan, undefined, test);
    if (isOpen(guard)) return [];
    return this.#reads(plan, guard.text).links().length > 0 ? undefined : this.#columnsOf(guard);
  }

  #columnsOf({ plan, text, where }: Guard): string[] {
    // On a statement of its own, so that its parameters are not bound twice.
    const filterText = this.oldRows.statement(plan).passes(where);
    return this.#reads(plan, text, filterText).columns();
  }

  /** The tests that any of the old rows passes. Many share a statement, and only one that meets an orphan runs alone. */
  *passedByAnyOldRow<Test extends RowTest>(
    set: SetModel,
    entries: readonly LogEntry[],
    tests: readonly Test[],
  ): Task<Test[]> {
    const old = entries.filter(({ hasOldRow }) => hasOldRow);
    if (old.length === 0 || tests.length === 0) return [];
    const plan = this.hosted.plans.get(set) as TablePlan;
    const policy = yield* this.oldRows.policyOf(plan);
    const guards = tests.map((test) => ({ ...this.#guard(plan, policy, test), test }));

    const passedAtOnce = yield* passedTests(
      guards.filter((guard) => !isOpen(guard)),
      () => this.oldRows.statement(plan),
      (statement, cells) => this.#selectCells(statement, cells, plan, policy, old),
    );
    const passed = new Set([...guards.filter(isOpen), ...passedAtOnce]);
    const failed = guards.filter((guard) => !passed.has(guard));
    for (const guard of yield* this.#whichMeetOrphans(failed, old)) {
      const visible = yield* this.whichWereVisible(set, guard.scope, old, guard.where);
      if (visible.length > 0) passed.add(guard);
    }
    return [...passed].map(({ test }) => test);
  }

  #guard(plan: TablePlan, policy: string | undefined, { scope, where }: RowTest): Guard {
    const scopeText = scope && render(scope, plan.casing, () => "?");
    const text = [scopeText, policy].join("\n");
    // A filter cannot be run on a key alone.
    return { plan, scope, policy, where: this.#hasWholeRows(plan) ? where : [], text };
  }

  /** Otherwise only the key of an old row is kept. */
  #hasWholeRows(plan: TablePlan): boolean {
    return !!plan.set.rules.scope || this.hosted.catalog.of(plan).hasRowSecurity;
  }

  #reads(plan: TablePlan, ...parts: readonly (string | undefined)[]): Reads {
    return new Reads(this.hosted, plan, parts);
  }

  /** The entries whose old row has lost a row that the guard may look at. */
  *#orphansAmong({ plan, text }: Guard, entries: readonly LogEntry[]): Task<LogEntry[]> {
    if (entries.length === 0) return [];
    const orphans = new Set<LogEntry>();
    for (const link of this.#reads(plan, text).links())
      for (const entry of yield* this.oldRows.orphansAmong(plan, link, entries)) orphans.add(entry);
    return [...orphans];
  }

  /** Of one table's guards, those for which any entry is an orphan. Thousands share a few texts and links. */
  *#whichMeetOrphans<Each extends Guard>(guards: readonly Each[], entries: readonly LogEntry[]): Task<Each[]> {
    const linksByText = new Map<string, StoredForeignKey[]>();
    const hasOrphans = new Map<string, boolean>();
    const found = new Set<Each>();
    for (const guard of guards) {
      const { plan, text } = guard;
      for (const link of ensure(linksByText, text, () => this.#reads(plan, text).links())) {
        const id = linkId(link);
        if (!hasOrphans.has(id)) hasOrphans.set(id, (yield* this.oldRows.orphansAmong(plan, link, entries)).length > 0);
        if (hasOrphans.get(id)) found.add(guard);
      }
    }
    return [...found];
  }

  /** The other tables that the guard reads. Throws a `LogGap` unless they are known, and all have their deleted rows kept. */
  #tablesToRevive({ plan, text }: Guard): TablePlan[] {
    const names = this.#reads(plan, text).otherTables();
    if (!names || names.length === 0) throw new LogGap();
    // A common table expression cannot stand in for a name that has a schema.
    const revivable = this.oldRows.recorded.filter((each) => !each.set.entity.schema && this.#hasWholeRows(each));
    return names.map((name) => {
      const table = revivable.find(({ set }) => set.entity.name === name);
      if (!table) throw new LogGap();
      return table;
    });
  }

  /** The entries whose old rows pass the guard, when the tables in `revived` have their deleted rows too. */
  *#passing(guard: Guard, entries: readonly LogEntry[], revived: readonly TablePlan[]): Task<LogEntry[]> {
    if (entries.length === 0) return [];
    const { plan, scope, policy = "true", where } = guard;
    const columns = this.#columnsOf(guard);

    const statement = this.oldRows.statement(plan);
    const tables: string[] = [];
    for (const table of revived) tables.push(yield* this.#withDeletedRows(statement, table, guard));
    const rows = yield* this.oldRows.select(statement, plan, columns, { of: "entries", entries });
    const test = withoutSchema(statement.test({ scope, where }), plan);

    const prefix = tables.length > 0 ? `with ${tables.join(", ")} ` : "";
    const select = `select "$entry" from (${rows}) as ${plan.alias} where ${test} and (${policy})`;
    return entriesIn(yield* this.oldRows.asCaller(prefix + select, statement.params), entries);
  }

  /** A common table expression under the table's own name, with its rows and those that were deleted from it. */
  *#withDeletedRows(statement: Statement, table: TablePlan, guard: Guard): Task<string> {
    const policy = (yield* this.oldRows.policyOf(table)) ?? "true";
    // Its own policy would need deleted rows in its turn.
    if (this.#reads(table, policy).goesBeyondRow()) throw new LogGap();
    const columns = this.#reads(table, guard.text, policy).columns();
    const list = columns.map(quote).join(", ");
    const deletedRows = yield* this.oldRows.select(statement, table, columns, { of: "deleted" });
    const present = `select ${list} from ${this.oldRows.realTable(table)}`;
    const deleted = `select ${list} from (${deletedRows}) as ${table.alias} where ${policy}`;
    return `${table.alias} as (${present} union all ${deleted})`;
  }

  /** Runs a select list over those of the entries' old rows that the policy shows. */
  *#selectCells(
    statement: Statement,
    cells: string,
    plan: TablePlan,
    policy: string | undefined,
    entries: readonly LogEntry[],
  ): Task<Cells[]> {
    const columns = this.#reads(plan, cells, policy).columns();
    const rows = yield* this.oldRows.select(statement, plan, columns, { of: "entries", entries });
    const text = `select ${withoutSchema(cells, plan)} from (${rows}) as ${plan.alias} where ${policy ?? "true"}`;
    return yield* this.oldRows.asCaller(text, statement.params);
  }
}

const isOpen = ({ scope, policy, where }: Guard): boolean => !scope && !policy && where.length === 0;

/** Drizzle writes a column as `"schema"."table"."column"`, but the old rows' alias can have no schema. */
const withoutSchema = (sql: string, plan: TablePlan): string => sql.split(`${plan.table}.`).join(`${plan.alias}.`);
