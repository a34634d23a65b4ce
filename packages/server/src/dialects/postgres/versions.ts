import { lengthOf, typeOf } from "../../drizzle/columns.js";
import { literal } from "../../drizzle/fragments.js";
import type { StoredTable } from "../../store/catalog.js";
import type { ColumnPlan, TablePlan } from "../../store/table-plan.js";
import type { VersionKind } from "../../store/version-kind.js";
import { NOW_MS } from "./names.js";
/** The SQL for one table's versions. */
export class PostgresVersions {
  constructor(
    private readonly plan: TablePlan,
    readonly kind: VersionKind,
  ) {}

  /** A rising version as a number, or null if it is none. A date's is its milliseconds, as in JavaScript. */
  rank(version: string): string {
    const milliseconds = (date: string): string => `floor(extract(epoch from ${date}) * 1000)::bigint`;
    switch (this.kind.is) {
      case "date":
        return `(case when isfinite(${version}) then ${milliseconds(version)} end)`;
      case "date-text":
        // Without a zone, the text is in UTC whatever the session's zone is.
        return `(case when ${version} ~ '^[0-9]{4}-[0-9]{2}-[0-9]{2}[ T][0-9:.]{5,}$' then ${milliseconds(`${version}::timestamp`)}
  when ${version} ~ '^[0-9]{4}-[0-9]{2}-[0-9]{2}[ T][0-9:.]{5,}(Z|[+-][0-9:]+)$' then ${milliseconds(`${version}::timestamptz`)} end)`;
      default:
        return version;
    }
  }

  /** The first version whose rank is above `rank`, and not behind the clock. A random one needs no rank. */
  above(rank: string): string {
    const { kind } = this;
    const { column } = (this.plan.timestamp as ColumnPlan).field;
    if (kind.is === "random")
      return (lengthOf(column) ?? 36) < 36 ? "replace(gen_random_uuid()::text, '-', '')" : "gen_random_uuid()";
    if (kind.is === "counter") return `greatest(${rank} + 1, 1)`;
    if (kind.is === "epoch") return `greatest(${rank} + 1, ${NOW_MS} / ${kind.tick})`;
    const type = typeOf(column);
    const start = type.is === "timestamp" && type.hasTimeZone ? "timestamptz" : "timestamp";
    const date = `${start} 'epoch' + greatest(${rank} + ${kind.tick}, ${NOW_MS}) * interval '1 millisecond'`;
    if (kind.is === "date") return date;
    const { separator, hasMilliseconds, zone } = kind.format;
    return `to_char(${date}, ${literal(`YYYY-MM-DD"${separator}"HH24:MI:SS${hasMilliseconds ? ".MS" : ""}`)}) || ${literal(zone)}`;
  }
}

export function postgresVersions(plan: TablePlan, { version }: StoredTable): PostgresVersions | undefined {
  return version && new PostgresVersions(plan, version);
}
