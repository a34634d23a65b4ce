import { randomUUID } from "node:crypto";
import { ensure, isDate, type RowId, rowId } from "#protocol";
import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { isComputed } from "../../drizzle/columns.js";
import { DriverValue, type Session, UNCONFIRMED, Violation, type Write } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import { groupBySet } from "../changeset/change.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { storedOperation } from "../soft-delete/seams.js";
import type { Tangle } from "./untangle.js";

type Stalled = readonly (readonly [PlannedWrite, Violation])[];

/**
 * Rows that swap unique values each stand in the other's way, and so does a row that cannot leave before its successor
 * is there. Such a row is given a spare value for a moment, inside the transaction, to let go of its own.
 */
export class Spares {
  readonly #given = new Set<PlannedWrite>();

  constructor(
    private readonly session: Session,
    private readonly reaches: Reaches,
  ) {}

  /** Gives the updates for which it found no spare that the table takes. */
  *makeRoom(stalled: Stalled, waiting: readonly PlannedWrite[]): Task<Tangle[]> {
    const updates = stalled.filter(([write]) => write.op === "update" && !this.#given.has(write));
    yield* this.#moveAside(updates.filter(([, { kind }]) => kind === "overlap"));
    const groups = new Map<string, Tangle & { writes: PlannedWrite[] }>();
    for (const [write, { kind, fields }] of [...updates, ...inTheWay(stalled, waiting)]) {
      const field =
        this.#given.has(write) || (kind === "overlap" && write.op === "update") ? undefined : yielding(write, fields);
      if (!field) continue;
      const { set } = write;
      ensure(groups, JSON.stringify([set.name, field.name, fields]), () => ({
        set,
        field,
        fields,
        writes: [] as PlannedWrite[],
      })).writes.push(write);
    }
    const isStalled = new Set(updates.map(([write]) => write));
    const tangles: Tangle[] = [];
    for (const group of groups.values()) {
      const { set, field, writes } = group;
      const numbers = new Map(writes.map((write) => [write, this.#given.add(write).size - 1]));
      const spares = (value: (write: PlannedWrite) => unknown): Write[] =>
        writes.map((write) => ({ key: write.key, values: { [field.name]: value(write) } }));
      if (
        hasSpare(set, field) &&
        (yield* this.#offer(
          set,
          spares((write) => spare(field, numbers.get(write) as number)),
        ))
      )
        continue;
      // ON UPDATE CASCADE would copy a null into other rows, and never bring them back.
      if (
        field.stored.nullable &&
        !this.reaches.get(set)?.actsOnUpdateOf.includes(field.name) &&
        (yield* this.#offer(
          set,
          spares(() => null),
        ))
      )
        continue;
      tangles.push({ ...group, writes: writes.filter((write) => isStalled.has(write)) });
    }
    return tangles;
  }

  /** Ranges that trade places wait far from all others. Their new values do not overlap each other, so they wait at those. */
  *#moveAside(updates: Stalled): Task<void> {
    const moves = updates.flatMap(([write, { fields }]) => {
      const moved = fields.filter(
        (name) => name in write.values && !write.set.entity.foreignKeys.some(({ from }) => from.includes(name)),
      );
      const values = moved.map(
        (name) => [name, farFrom(write.set.entity.fields.get(name) as Field, write.values[name])] as const,
      );
      const usable = values.filter(([, value]) => value !== undefined);
      this.#given.add(write);
      return usable.length > 0 ? [{ set: write.set, key: write.key, values: Object.fromEntries(usable) }] : [];
    });
    for (const [set, writes] of groupBySet(moves)) yield* this.#offer(set, writes);
  }

  /** One row goes first, since a table that refuses its spare will refuse the others'. */
  *#offer(set: SetModel, writes: readonly Write[]): Task<boolean> {
    const [first] = yield* this.session.write(set, "update", writes.slice(0, 1), false);
    if (first instanceof Violation || first === UNCONFIRMED) return false;
    yield* this.session.write(set, "update", writes.slice(1), false);
    return true;
  }
}

/**
 * The rows that hold a value which a stalled write needs, and whose own update or delete has yet to get its turn. A
 * delete that is stored as an update does not count, since its row would keep the spare.
 */
function inTheWay(stalled: Stalled, waiting: readonly PlannedWrite[]): Stalled {
  const needed = new Map<SetModel, Map<string, { violation: Violation; ids: Set<RowId> }>>();
  for (const [{ set, store, values }, violation] of waiting.length > 0 ? stalled : []) {
    const constraints = ensure(needed, set, () => new Map());
    const { ids } = ensure(constraints, violation.fields.join("\0"), () => ({ violation, ids: new Set<RowId>() }));
    ids.add(rowId(violation.fields, { ...store, ...values }));
  }
  return waiting.flatMap((write) =>
    [...(needed.get(write.set)?.values() ?? [])]
      .filter(
        ({ violation, ids }) =>
          write.op !== "insert" &&
          storedOperation(write) === write.op &&
          write.store &&
          ids.has(rowId(violation.fields, write.store)),
      )
      .map(({ violation }) => [write, violation] as const),
  );
}

/** The first of `names` that the write is going to overwrite or delete, with those that can take a spare first. */
function yielding({ set, op, values, isPrepared }: PlannedWrite, names: readonly string[]): Field | undefined {
  // A handler that has yet to run may take an update's value back, and would leave the spare in its place.
  const isFinal = (name: string): boolean =>
    op === "delete" ? !set.key.includes(name) : name in values && (isPrepared || !set.rules.onUpdate);
  const fields = names
    .filter(isFinal)
    .map((name) => set.entity.fields.get(name) as Field)
    .filter((field) => !isComputed(field.column));
  return fields.find((field) => field.stored.nullable || hasSpare(set, field)) ?? fields[0];
}

const hasSpare = ({ entity }: SetModel, field: Field): boolean =>
  !entity.foreignKeys.some(({ from }) => from.includes(field.name)) && spare(field, 0) !== undefined;

function spare({ stored, column }: Field, n: number): unknown {
  const bound = (is: "lte" | "maxLength"): number | undefined => {
    const check = stored.checks?.find((each) => each.is === is);
    return check && "value" in check ? Number(check.value) : undefined;
  };
  switch (stored.kind) {
    case "number":
      return (bound("lte") ?? 2 ** 24) - n;
    case "bigint":
      return 2n ** 62n - BigInt(n);
    case "date":
      return new Date(Date.UTC(9999, 0, 1 - n));
    case "string":
      if (stored.order === "decimal") return String(-1 - n);
      return column.enumValues?.length ? undefined : randomUUID().slice(-(bound("maxLength") ?? 36));
    default:
      return undefined;
  }
}

/** After 400 years the calendar repeats, weekdays and leap days included. */
const FAR_YEARS = 400;

/** A bound of a range, moved far away; or a range, emptied. Undefined for any other value. */
function farFrom({ column }: Field, value: unknown): unknown {
  if (/range$/.test(column.getSQLType())) return new DriverValue("empty");
  if (isDate(value)) return new Date(new Date(value).setUTCFullYear(value.getUTCFullYear() + FAR_YEARS));
  if (typeof value === "number") return value + 2 ** 14;
  const year = typeof value === "string" && /^\d{4}(?=-\d\d-\d\d)/.exec(value)?.[0];
  return year ? Number(year) + FAR_YEARS + (value as string).slice(4) : undefined;
}
