import { isDate, type Row } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { aliveCondition, type Flag, type FlagForm, isDated } from "../../define/soft-delete.js";
import { lengthOf, typeOf } from "../../drizzle/columns.js";
import type { Session } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { formatOf, tryCalling } from "../../store/version-kind.js";

// The application reads the flag too, so a delete writes the time as the application does. The first that tells decides:
//
// 1. The column's type, if that is a date.
// 2. A row that is deleted already.
// 3. Another time in the row that is being deleted, or another time column of the table.
// 4. Milliseconds in PostgreSQL's bigint, seconds in any other number, and ISO 8601 in a text.

const SECOND = 1000;
const DAY = 86_400_000;
const ISO: FlagForm = { is: "text", tick: 1, separator: "T", zone: "Z" };
const SQL_TEXT: FlagForm = { is: "text", tick: SECOND, separator: " ", zone: "" };
const epoch = (perSecond: number): FlagForm => ({ is: "epoch", tick: Math.max(SECOND / perSecond, 1), perSecond });

/** Finds the form of a set's flag, once for each host. `row` is one of the set's, if there is one at hand. */
export function* learnForm(session: Session, set: SetModel, row: Row | undefined): Task<void> {
  const flag = set.entity.softDelete;
  if (!flag || set.flagForm) return;
  const declared = declaredForm(flag);
  if (declared) {
    set.flagForm = declared;
    return;
  }
  const where = [{ op: "not", of: aliveCondition(flag) } as const];
  const [deleted] = (yield* session.select(set, { where, only: [flag.name], take: 1 })).rows;
  const sample = deleted?.[flag.name];
  // Children go and come back by their parent's time, so there it must be one.
  const isMark = flag.stored.kind !== "string" && Number(sample) === 1 && !set.parent && set.children.length === 0;
  set.flagForm = isMark ? { is: "mark" } : (formOfValue(sample) ?? formOfOtherTimes(set, flag, row) ?? usualForm(flag));
}

function declaredForm(flag: Flag): FlagForm | undefined {
  if (!isDated(flag)) return { is: "mark" };
  const type = typeOf(flag.column);
  const isDay = flag.column.getSQLType() === "date";
  const tick = type.is === "timestamp" ? 10 ** (3 - Math.min(3, type.precision)) : isDay ? DAY : undefined;
  if (!tick) return undefined;
  return flag.stored.kind === "date" ? { is: "date", tick } : { is: "text", tick, separator: "T", zone: "Z" };
}

/** A count since 1970 shows its unit by its size, for any time from 1974 to 5000. */
function unitsPerSecond(value: unknown): number | undefined {
  if (typeof value === "object" || !/^\d+(\.\d+)?$/.test(String(value))) return undefined;
  return [1, 1e3, 1e6, 1e9].find((perSecond) => Number(value) / perSecond >= 1e8 && Number(value) / perSecond < 1e11);
}

function formOfValue(value: unknown): FlagForm | undefined {
  const [perSecond, format] = [unitsPerSecond(value), formatOf(value)];
  if (perSecond) return epoch(perSecond);
  if (format)
    return { is: "text", tick: format.hasMilliseconds ? 1 : SECOND, separator: format.separator, zone: format.zone };
  return /^\d{4}-\d\d-\d\d$/.test(String(value)) ? { is: "text", tick: DAY, separator: "", zone: "" } : undefined;
}

function formOfOtherTimes({ entity }: SetModel, flag: Flag, row: Row | undefined): FlagForm | undefined {
  for (const { name, column } of entity.fields.values()) {
    const type = typeOf(column);
    // On SQLite, Drizzle keeps a date as a number too.
    if (entity.dialect === "sqlite" && type.is === "timestamp" && flag.stored.kind !== "string")
      return epoch(10 ** type.precision);
    if (column.getSQLType() !== flag.column.getSQLType() || !/(At|_at|On|_on)$|time|created|updated/.test(name))
      continue;
    const form = formOfValue(row?.[name]) ?? formOfValue(tryCalling(column.defaultFn));
    if (form && form.is !== "mark" && form.tick < DAY && fits(flag, form)) return form;
  }
  return undefined;
}

const fits = (flag: Flag, form: FlagForm): boolean =>
  String(valueIn(flag, form, new Date())).length <= (lengthOf(flag.column) ?? Number.POSITIVE_INFINITY);

function usualForm(flag: Flag): FlagForm {
  if (typeOf(flag.column).is === "text") return fits(flag, ISO) ? ISO : SQL_TEXT;
  return epoch(flag.column.getSQLType() === "bigint" ? SECOND : 1);
}

function valueIn({ stored: { kind } }: Flag, form: FlagForm, time: Date): unknown {
  const asKind = (count: bigint): unknown =>
    kind === "bigint" ? count : kind === "string" ? String(count) : Number(count);
  switch (form.is) {
    case "mark":
      return kind === "boolean" || asKind(1n);
    case "date":
      return time;
    case "epoch":
      return asKind((BigInt(time.getTime()) * BigInt(form.perSecond)) / BigInt(SECOND));
    case "text": {
      const [day, clock = ""] = time
        .toISOString()
        .slice(0, form.tick < SECOND ? -1 : -5)
        .split("T");
      return form.tick === DAY ? day : day + form.separator + clock + form.zone;
    }
  }
}

/** The flag's value in a row of this set that is deleted at `time`. Its form has been learnt. */
export function flagged({ entity, flagForm }: SetModel, time: Date): Row {
  const flag = entity.softDelete as Flag;
  return { [flag.name]: valueIn(flag, flagForm as FlagForm, time) };
}

/** The time that a flag holds, in any form. A text with no zone is in UTC. */
export function timeIn(value: unknown): Date {
  if (isDate(value)) return value;
  const perSecond = unitsPerSecond(value);
  if (perSecond) return new Date(Math.round((Number(value) / perSecond) * SECOND));
  const [, day, clock = "00:00", zone = "Z"] = /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:.]+)(.+)?)?$/.exec(String(value)) ?? [];
  return new Date(`${day}T${clock}${/^[+-]\d\d$/.test(zone) ? `${zone}:00` : zone}`);
}
