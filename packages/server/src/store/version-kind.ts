import { typeOf } from "../drizzle/columns.js";
import { isSql, renderForIndex } from "../drizzle/fragments.js";
import type { TablePlan } from "./table-plan.js";
/** How a date is written in a text column: `2024-05-01{separator}10:00:00[.000]{zone}`, in UTC. */
export interface DateFormat {
  readonly separator: string;
  readonly hasMilliseconds: boolean;
  readonly zone: string;
}

/** What a timestamp column holds, and so how its next value is made. A `tick` is the least step, in milliseconds. */
export type VersionKind =
  | { readonly is: "random" }
  | { readonly is: "counter" }
  /** A column of a date type. */
  | { readonly is: "date"; readonly tick: number }
  /** An integer column that counts ticks since 1970. */
  | { readonly is: "epoch"; readonly tick: number }
  | { readonly is: "date-text"; readonly tick: number; readonly format: DateFormat };

/** Every kind but random text rises with each write. */
export type RisingVersion = Exclude<VersionKind, { is: "random" }>;

/** What the database shows of a column's use. */
export interface Evidence {
  readonly default?: string | null | undefined;
  /** A value that the column holds, or once held. */
  readonly sample?: unknown;
}

/** An integer or text column that the application fills with the time must go on holding the time. */
export function versionKindOf(plan: TablePlan, evidence: Evidence): VersionKind | undefined {
  const column = plan.timestamp?.field.column;
  if (!column) return undefined;
  const type = typeOf(column);
  if (type.is === "timestamp") return { is: "date", tick: 10 ** Math.max(3 - type.precision, 0) };

  const declared = [column.default, tryCalling(column.defaultFn), tryCalling(column.onUpdateFn)];
  const expressions = [
    ...declared.filter(isSql).map((each) => renderForIndex(each, plan.casing)),
    evidence.default ?? "",
  ];
  if (type.is === "integer") {
    const tick = firstOf(declared, tickOfNumber) ?? firstOf(expressions, tickOfExpression);
    return tick ? { is: "epoch", tick } : { is: "counter" };
  }
  const format = firstOf([evidence.sample, ...declared, ...expressions.map(exampleOf)], formatOf);
  return format ? { is: "date-text", tick: format.hasMilliseconds ? 1 : 1000, format } : { is: "random" };
}

/** A comment for a trigger. It lets a later start know the format even if the table is empty by then. */
export const formatNote = ({ separator, hasMilliseconds, zone }: DateFormat): string =>
  `/* dates like 2000-01-01${separator}00:00:00${hasMilliseconds ? ".000" : ""}${zone} */`;

export const sampleInNote = (trigger: string | undefined): string | undefined =>
  /\/\* dates like (.*?) \*\//.exec(trigger ?? "")?.[1];

function firstOf<T, R>(items: readonly T[], read: (item: T) => R | undefined): R | undefined {
  return items.map(read).find((result) => result !== undefined);
}

/** The application's function may need a request, and there is none at the start. */
export function tryCalling(make: (() => unknown) | undefined): unknown {
  try {
    return make?.();
  } catch {
    return undefined;
  }
}

const DAY_MS = 86_400_000;

const tickOfNumber = (value: unknown): number | undefined =>
  [1, 1000].find((tick) => typeof value === "number" && Math.abs(value * tick - Date.now()) < DAY_MS);

function tickOfExpression(sql: string): number | undefined {
  if (!/epoch|'%s'|julianday/i.test(sql)) return undefined;
  return /1000|86400000/.test(sql) ? 1 : 1000;
}

/** A value that an expression for the present time could give. */
function exampleOf(sql: string): string | undefined {
  const pattern = /strftime\s*\(\s*'([^']*)'/i.exec(sql)?.[1];
  if (pattern)
    return pattern
      .replace("%F", "%Y-%m-%d")
      .replace("%T", "%H:%M:%S")
      .replace("%Y", "2000")
      .replace("%f", "00.000")
      .replace(/%[mdHMS]/g, "01");
  const picture = /to_char\s*\(.*'(YYYY[^']*)'/is.exec(sql)?.[1];
  if (picture)
    return picture
      .replace("YYYY", "2000")
      .replace(/MS|US/, "000")
      .replace(/MM|DD|HH24|MI|SS/g, "01")
      .replaceAll('"', "");
  if (/\b(now|\w+_timestamp)\s*\(/i.test(sql)) return "2000-01-01 00:00:00.000+00";
  if (/\bsubsec/i.test(sql)) return "2000-01-01 00:00:00.000";
  return /\b(current_timestamp|localtimestamp|datetime)\b/i.test(sql) ? "2000-01-01 00:00:00" : undefined;
}

export function formatOf(value: unknown): DateFormat | undefined {
  const parts =
    typeof value === "string" && /^\d{4}-\d\d-\d\d([ T])\d\d:\d\d(?::\d\d(\.\d+)?)?(Z|[+-]\d\d(:\d\d)?)?$/.exec(value);
  if (!parts) return undefined;
  const [, separator = " ", fraction, zone = ""] = parts;
  return { separator, hasMilliseconds: !!fraction, zone: zone.replace(/\d/g, "0").replace("-", "+") };
}
