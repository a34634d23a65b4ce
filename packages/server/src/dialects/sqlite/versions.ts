import { literal } from "../../drizzle/fragments.js";
import type { StoredTable } from "../../store/catalog.js";
import type { ColumnPlan, TablePlan } from "../../store/table-plan.js";
import type { VersionKind } from "../../store/version-kind.js";

// These expressions run in triggers, under whichever SQLite another process has, so they use only old functions.

export const millisecondsOf = (date: string): string =>
  `cast(round((julianday(${date}) - 2440587.5) * 86400000) as integer)`;
export const NOW_MS: string = millisecondsOf("'now'");
const RANDOM = "lower(hex(randomblob(8)))";

/** The SQL for one table's versions. */
export class Versions {
  /** The column's quoted name. */
  readonly column: string;

  constructor(
    private readonly plan: TablePlan,
    readonly kind: VersionKind,
  ) {
    this.column = (plan.timestamp as ColumnPlan).quoted;
  }

  /** The highest rank that any row had when it left this table. A new row starts above it. */
  get floor(): string {
    return `(select floor from _ifmatch_floors where name = ${literal(this.plan.set.entity.name)})`;
  }

  /** A rising version as a number, or null if it is none. An integer column can hold a date as text too. */
  rank(version: string): string {
    const { kind } = this;
    const isNumber = `when typeof(${version}) in ('integer', 'real') then ${version}`;
    if (!("tick" in kind)) return `(case ${isNumber} end)`;
    const isDate = `when ${version} glob '[0-9][0-9][0-9][0-9]-*' then ${millisecondsOf(version)} / ${kind.tick}`;
    return `(case ${kind.is === "date-text" ? "" : `${isNumber} `}${isDate} end)`;
  }

  /** The first rising version whose rank is above `rank`, and not behind the clock. */
  above(rank: string): string {
    const { kind } = this;
    const start = this.plan.timestamp?.field.column.default;
    if (!("tick" in kind)) return `coalesce(${rank} + 1, ${Number.isSafeInteger(start) ? start : 1})`;
    const ticks = `max(coalesce(${rank} + 1, 0), ${NOW_MS} / ${kind.tick})`;
    if (kind.is !== "date-text") return ticks;
    const { separator, hasMilliseconds, zone } = kind.format;
    const pattern = `%Y-%m-%d${separator}%H:%M:${hasMilliseconds ? "%f" : "%S"}${zone}`;
    return `strftime(${literal(pattern)}, ${ticks} * ${kind.tick} / 1000.0, 'unixepoch')`;
  }

  /**
   * The version after the one in the row. A random one is 16 new characters and then the first 16 of the one before,
   * which lets a trigger tell our own write from a writer's attempt to put an old version back.
   */
  get next(): string {
    return this.kind.is === "random"
      ? `${RANDOM} || substr(coalesce(${this.column}, ''), 1, 16)`
      : this.above(this.rank(this.column));
  }

  get first(): string {
    return this.kind.is === "random" ? RANDOM : this.above(this.floor);
  }

  raiseFloor(rank: string): string {
    return `update _ifmatch_floors set floor = ${rank} where name = ${literal(this.plan.set.entity.name)} and ${rank} > coalesce(floor, ${rank} - 1)`;
  }

  /**
   * Floors go by the table's name, so a renamed table must take its old name's with it. Our triggers on the table still
   * have that name in them. If they went with a rebuild, the floor of any table that is gone will do, if it is of this kind.
   */
  get adoptFloor(): string {
    const name = literal(this.plan.set.entity.name);
    const now = "tick" in this.kind && `${NOW_MS} / ${this.kind.tick}`;
    return `insert into _ifmatch_floors (name, floor) select ${name}, max(floor) from _ifmatch_floors f where f.name = ${name}
  or exists (select 1 from sqlite_master where tbl_name = ${name} collate nocase and name glob '_ifmatch:*:version-delete' and instr(sql, 'name = ' || quote(f.name)))
  or (floor ${now ? `between ${now} / 2 and ${now} * 2` : "< 1e9"}
    and not exists (select 1 from _ifmatch_floors where name = ${name})
    and not exists (select 1 from sqlite_master where name = f.name collate nocase))
on conflict (name) do update set floor = excluded.floor`;
  }
}

export function versionsOf(plan: TablePlan, { version }: StoredTable): Versions | undefined {
  return version && new Versions(plan, version);
}
