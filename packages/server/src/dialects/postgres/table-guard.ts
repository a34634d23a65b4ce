import type { ServiceModel } from "../../define/model.js";
import { literal } from "../../drizzle/fragments.js";
import type { Query } from "../../store/driver.js";
import { SchemaMoved } from "../../store/reopening.js";
import { setupError } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { PostgresCatalog } from "./catalog.js";
import { functionName } from "./names.js";
import type { Role } from "./trigger-job.js";

/** What `TableGuard.resolving` gave: the oid behind each name, joined by commas, and then the tables' mark. A name that finds nothing has none. */
export type Resolved = string;

function partsOf(resolved: Resolved): { names: string; mark: string } {
  const at = resolved.lastIndexOf(",");
  return { names: resolved.slice(0, at), mark: resolved.slice(at + 1) };
}

/** The triggers without which a save misses conflicts, and those without which a pull misses writes. */
const NEEDED_TO_SAVE: readonly Role[] = ["version", "floor", "parent"];
const NEEDED_TO_PULL: readonly Role[] = ["log", "parent"];

interface Relation {
  readonly name: string;
  readonly isTemporary: boolean;
  /** The functions of its enabled triggers. */
  readonly functions: readonly string[];
}

// A function writes the log of its own schema. So with a log in $2, one from another schema does not count.
const RELATION = `select json_build_object('name', format('%I.%I', nspname, relname), 'isTemporary', relpersistence = 't',
  'functions', array(select proname from pg_trigger join pg_proc on pg_proc.oid = tgfoid where tgrelid = c.oid and tgenabled in ('A', 'O')
    and pronamespace = coalesce((select relnamespace from pg_class where oid = $2::text::oid), pronamespace))
)::text from pg_class c join pg_namespace n on n.oid = relnamespace where c.oid = $1::text::oid`;

const REMEDY =
  "Check the search_path of the connection and of onTransaction, and look for a temporary table or view of that name. Give each tenant's schema a host of its own, on a pool with that search_path. If a migration has put another table in its place, start the host again.";

/**
 * A table with no `pgSchema` is looked up anew by each statement, through `search_path`. It may then be another than the
 * one on which the host found its triggers. A load reads that table, as Drizzle would. A save or a pull may use it only
 * if it has those triggers too.
 */
export class TableGuard {
  /** SQL for a `Resolved`. It is cheap enough to share a statement that is sent anyway. */
  readonly resolving: string;
  /** SQL that is true while every name leads where it did. Undefined once a save has found that one need not. */
  isAsFound: string | undefined;
  #asFound: Resolved;
  readonly #unqualified: readonly TablePlan[];
  /** The other tables that have passed, so that each costs one statement in the host's life. */
  readonly #passed = new Set<string>();
  #hasWarned = false;

  constructor(
    private readonly model: ServiceModel,
    private readonly catalog: PostgresCatalog,
    /** The log's oid when the host started. */
    private readonly ownLog: string | null,
    /** The oid of one of the service's functions. An earlier ifmatch replaces them all when it installs. */
    oneFunction: number | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.#unqualified = [...catalog.tables.keys()].filter(({ set }) => set.entity.schema === undefined);
    const oids = this.#unqualified.map(({ table }) => `to_regclass(${literal(table)})`);
    // The mark changes when a table is rewritten or the functions are dropped. It reads only the connection's caches.
    const members = [...catalog.tables.values()].flatMap(({ family }) => family.filter(({ file }) => file !== null));
    const files = `(select coalesce(sum(pg_relation_filenode(m)::bigint), 0) from unnest('{${members.map(({ oid }) => oid)}}'::oid[]) m)`;
    const mark = `${files} + (pg_function_is_visible(${oneFunction ?? 0}::oid) is null)::int`;
    this.resolving = `(array_to_string(array[${oids.join(", ")}]::oid[], ',', '') || ',' || ${mark})`;
    this.#asFound = this.#expect(String(members.reduce((sum, { file }) => sum + (file ?? 0), oneFunction ? 0 : 1)));
  }

  #expect(mark: string): Resolved {
    const resolved = `${this.#unqualified.map((plan) => this.#ownOid(plan))},${mark}`;
    this.isAsFound = `${this.resolving} = '${resolved}'`;
    return resolved;
  }

  /** Throws if a table has been rewritten, or the functions have been dropped. */
  checkMark(resolved: Resolved): void {
    const { mark } = partsOf(resolved);
    if (mark === partsOf(this.#asFound).mark) return;
    throw new SchemaMoved(() => {
      this.#asFound = this.#expect(mark);
    });
  }

  /** The tables whose names lead elsewhere than when the host started, with the oid of what they lead to. */
  displaced(resolved: Resolved): Map<TablePlan, string> {
    const oids = resolved.split(",");
    const found = this.#unqualified.map((plan, at): [TablePlan, string] => [plan, oids[at] ?? ""]);
    return new Map(found.filter(([plan, oid]) => oid !== "" && oid !== this.#ownOid(plan)));
  }

  *checkSave(query: Query, plan: TablePlan, resolved: Resolved): Task<void> {
    if (partsOf(resolved).names === partsOf(this.#asFound).names) return;
    this.isAsFound = undefined;
    const oid = this.displaced(resolved).get(plan);
    if (oid) yield* this.#check(query, plan, oid, undefined);
  }

  /** `log` is the oid of the log that the pull reads. */
  *checkPull(query: Query, resolved: Resolved, log: string): Task<void> {
    this.checkMark(resolved);
    const displaced = this.displaced(resolved);
    if (log === this.ownLog) {
      for (const [plan, oid] of displaced) yield* this.#check(query, plan, oid, log);
      return;
    }
    for (const plan of this.catalog.tables.keys())
      yield* this.#check(query, plan, displaced.get(plan) ?? this.#ownOid(plan), log);
  }

  /** For a transaction that could not find one of ifmatch's own tables. */
  outOfReach(resolved: Resolved, searchPath: string): Error {
    const tables = [...this.displaced(resolved).keys()].map(({ table }) => table);
    const others = tables.length > 0 ? `, and leads to other tables than the host's under ${tables.join(", ")}` : "";
    return setupError(
      `The search_path ${searchPath} has none of the _ifmatch tables${others}, so ${this.model.name} can neither save nor pull there. ${REMEDY}`,
    );
  }

  #ownOid(plan: TablePlan): string {
    return String(this.catalog.of(plan).oid);
  }

  *#check(query: Query, plan: TablePlan, oid: string, log: string | undefined): Task<void> {
    const question = JSON.stringify([plan.set.name, oid, log]);
    if (this.#passed.has(question)) return;
    const [row] = yield* query(RELATION, [oid, log ?? null]);
    // A migration has dropped it, and a statement on it will say so.
    if (!row) return;
    const { name, isTemporary, functions }: Relation = JSON.parse(row[0] as string);
    const installed = this.catalog.of(plan).family[0]?.triggers.map((trigger) => trigger.function) ?? [];
    const isLacking = (log ? NEEDED_TO_PULL : NEEDED_TO_SAVE)
      .map((role) => functionName(this.model, plan, role))
      .some((each) => installed.includes(each) && !functions.includes(each));
    if (isTemporary || isLacking) {
      const fault = log ? "whose writes do not reach this log, so a pull" : "which lacks ifmatch's triggers, so a save";
      throw setupError(
        `In this transaction ${plan.table} is ${name}, ${fault} of ${plan.set.name} could lose changes, and is refused. ${REMEDY}`,
      );
    }
    this.#passed.add(question);
    if (!log || log === this.ownLog || this.#hasWarned) return;
    this.#hasWarned = true;
    this.warn(
      `${this.model.name} pulls from ${name} through search_path. Live updates and pruning cover only the schema that the host started on. Give each tenant's schema a host of its own.`,
    );
  }
}
