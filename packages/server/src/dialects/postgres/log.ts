import type { SQL } from "drizzle-orm";
import { ensure } from "#protocol";
import type { ServiceModel, SetModel } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import type { Query } from "../../store/driver.js";
import { shortHash } from "../../store/installation.js";
import type { ChangeLog, LogBatch, LogPosition } from "../../store/store.js";
import type { Plans, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { Catalog } from "./catalog.js";
import { PostgresStatement } from "./statement.js";

/** PostgreSQL cuts a name at 63 bytes, which could make two of them one. */
export const shortName = (name: string): string => (Buffer.byteLength(name) <= 28 ? name : shortHash(name));
export const logName = (model: ServiceModel): string => `_ifmatch_log_${shortName(model.name)}`;

/**
 * Transactions commit in any order, so a sequence number cannot mark a place. A position is a snapshot instead: what
 * follows it is the work of the transactions that it could not see.
 */
interface Position {
  /** Transaction ids mean nothing in another cluster, or after a dump is restored. */
  readonly origin: string;
  /** The newest entry, as its number and nonce. If it is gone, the log was pruned, repaired or restored. */
  readonly anchor: string;
  readonly seen: string;
  /** While the work up to a later snapshot takes several batches: that snapshot, and the last entry read. */
  readonly window?: readonly [until: string, xid: string, seq: string];
}

const NUMBER = /^\d{1,18}$/;

/** As PostgreSQL reads one: `xmin:xmax:running`, with the running ids in order between the two. */
function isSnapshot(text: string): boolean {
  if (!/^[1-9]\d{0,17}:\d{1,18}:(\d{1,18}(,\d{1,18})*)?$/.test(text)) return false;
  const [xmin, xmax, ...running] = (text.match(/\d+/g) as string[]).map(BigInt) as [bigint, bigint, ...bigint[]];
  return xmin <= xmax && running.every((xid, at) => xid >= (running[at - 1] ?? xmin) && xid < xmax);
}

function parse(text: LogPosition): Position | undefined {
  try {
    const position: Position = JSON.parse(text);
    const [until, xid, seq] = position.window ?? [position.seen, "0", "0"];
    const isSound = [position.seen, until].every(isSnapshot) && NUMBER.test(xid) && NUMBER.test(seq);
    return isSound && position.anchor.match(/^\d{1,18}:\d+$/) ? position : undefined;
  } catch {
    return undefined;
  }
}

export class PostgresLog implements ChangeLog {
  readonly #table: string;
  readonly #origin: string;
  /** The name in `_ifmatch_meta` of the highest transaction id that was pruned. */
  readonly #horizon: string;

  constructor(
    model: ServiceModel,
    private readonly plans: Plans,
    private readonly catalog: Catalog,
    private readonly query: Query,
  ) {
    this.#table = quote(logName(model));
    this.#origin = `(select md5(system_identifier || ':' || ${literal(this.#table)}::regclass::oid) from pg_control_system())`;
    this.#horizon = `(${literal(`pruned:${model.name}:`)} || ${this.#origin})`;
  }

  *#now(): Task<Position> {
    const [row] = yield* this.query(
      `select ${this.#origin}, (select seq || ':' || nonce from ${this.#table} order by seq desc limit 1), pg_current_snapshot()::text`,
    );
    const [origin, anchor, seen] = row as [string, string, string];
    return { origin, anchor, seen };
  }

  *head(): Task<LogPosition> {
    return JSON.stringify(yield* this.#now());
  }

  *hasMovedSince(position: LogPosition): Task<boolean> {
    const [from, now] = [parse(position), yield* this.#now()];
    return from?.anchor !== now.anchor || (yield* this.#entries(from.seen, [now.seen, "0", "0"], 1)).length > 0;
  }

  #entries(seen: string, [until, xid, seq]: NonNullable<Position["window"]>, limit: number): Task<unknown[][]> {
    const [, next, running] = seen.split(":");
    const arm = (test: string): string =>
      `(select xid, seq, name from ${this.#table} where ${test} and (xid, seq) > ($3::xid8, $4::bigint)
        and pg_visible_in_snapshot(xid, $5::pg_snapshot) order by xid, seq limit ${limit})`;
    const text = `${arm("xid >= $1::xid8")} union all ${arm("xid = any($2::xid8[])")} order by xid, seq limit ${limit}`;
    return this.query(text, [next, `{${running}}`, xid, seq, until]);
  }

  *read(
    position: LogPosition,
    scopes: ReadonlyMap<SetModel, SQL | undefined>,
    limit: number,
  ): Task<LogBatch | undefined> {
    const [from, now] = [parse(position), yield* this.#now()];
    if (from?.origin !== now.origin) return undefined;
    // A transaction that the position could not see may have been pruned, unless it is running even now.
    const [continues] = yield* this.query(
      `select from ${this.#table} where seq = $1 and nonce::text = $2 and pg_snapshot_xmax($3) <= pg_snapshot_xmax(pg_current_snapshot())
       and not exists (select from _ifmatch_meta where name = ${this.#horizon} and (
         value::xid8 >= pg_snapshot_xmax($3) or exists (
           select from pg_snapshot_xip($3) as xid where xid <= value::xid8 and pg_visible_in_snapshot(xid, pg_current_snapshot())
         )
       ))`,
      [...from.anchor.split(":"), from.seen],
    );
    if (!continues) return undefined;

    const window = from.window ?? ([now.seen, "0", "0"] as const);
    const rows = (yield* this.#entries(from.seen, window, limit + 1)) as [string, string, string][];
    const isFull = rows.length > limit;
    if (isFull) rows.pop();
    const [xid = "0", seq = "0"] = rows.at(-1) ?? [];
    const next: Position = isFull
      ? { ...now, seen: from.seen, window: [window[0], xid, seq] }
      : { ...now, seen: window[0] };

    const bySet = new Map<string, string[]>();
    for (const [, number, name] of rows) ensure(bySet, name, () => []).push(number);
    const entries: LogBatch["entries"][number][] = [];
    for (const [set, scope] of scopes) {
      const numbers = bySet.get(set.name);
      const plan = this.plans.get(set) as TablePlan;
      for (const cells of numbers ? yield* this.#keys(plan, scope, numbers) : []) {
        entries.push({ set, key: plan.decodeKey(cells, 1), wasVisible: cells[0] === true });
      }
    }
    return { entries, position: JSON.stringify(next), caughtUp: !isFull && !from.window };
  }

  /** Each entry's key, after whether the scope accepts its old row, which is dressed as the table for that. */
  #keys(plan: TablePlan, scope: SQL | undefined, numbers: readonly string[]): Task<unknown[][]> {
    const statement = new PostgresStatement(plan, this.catalog);
    const wasVisible = scope
      ? `"$old" and ${statement.embed(scope).replaceAll(`${plan.table}.`, `${plan.alias}.`)}`
      : "true";
    const text = `select ${wasVisible}, ${plan.key.map((column) => `${plan.alias}.${column.quoted}`).join(", ")}
      from (select is_old, image from ${this.#table} where seq = any(${statement.bind(numbers)}::bigint[])) as "$e"("$old", "$image"),
      jsonb_populate_record(null::${plan.table}, "$image") as ${plan.alias}`;
    return this.query(text, statement.params);
  }

  *prune(before: number, limit: number): Task<number> {
    // The newest expired entry stays: a client that has seen it has missed nothing.
    const [row] = yield* this.query(
      `with oldest as (select seq, at from ${this.#table} order by seq limit ${limit + 1}),
       pruned as (delete from ${this.#table} where seq < (select max(seq) from oldest where at <= $1) returning xid),
       noted as (
         insert into _ifmatch_meta as meta select ${this.#horizon}, max(xid::text::numeric) from pruned having count(*) > 0
         on conflict (name) do update set value = greatest(meta.value::numeric, excluded.value::numeric)
       ) select count(*) from pruned`,
      [before],
    );
    return Number(row?.[0]);
  }
}
