import { isDate, type Row, rowId, valueId } from "#protocol";
import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { type Session, UNCONFIRMED, Violation, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { PlannedWrite } from "../changeset/planned-write.js";

/** Updates that wait for each other's values under one unique constraint, in a table that takes no far-fetched spare. */
export interface Tangle {
  readonly set: SetModel;
  /** The constraint's fields, and the one of them that can take a spare. */
  readonly fields: readonly string[];
  readonly field: Field;
  readonly writes: readonly PlannedWrite[];
}

/** How many stored values are looked at to find a free one, and how many free ones are tried. */
const MAX_NEIGHBOURS = 10_000;
const MAX_TRIES = 40;

/**
 * Writes the updates one at a time, each after the one that holds its value. Where they wait in a circle, one row first
 * takes a free value that is much like the stored ones, which a check such as `between 1 and 100` lets through. That is
 * free again once the circle is written, so one is enough for any number of circles.
 */
export function* untangle(
  session: Session,
  tangle: Tangle,
  tryAlone: (write: PlannedWrite) => Task<boolean>,
): Task<void> {
  const { set, fields, writes } = tangle;
  if (writes.length < 2) return;
  const stored = (yield* session.find(
    set,
    writes.map(({ key }) => key),
    { only: fields },
  )).map(visible);
  const rowOf = new Map(writes.map((write, at) => [write, stored[at] ?? {}]));
  const holders = new Map(writes.map((write) => [rowId(fields, rowOf.get(write) as Row), write]));
  const holderFor = (write: PlannedWrite): PlannedWrite | undefined =>
    holders.get(rowId(fields, { ...rowOf.get(write), ...write.values }));

  const visited = new Set<PlannedWrite>();
  const spare: { value?: unknown } = {};
  for (const start of writes) {
    // Each write of a chain waits for the next.
    const chain: PlannedWrite[] = [];
    let next: PlannedWrite | undefined = start;
    for (; next && !visited.has(next); next = holderFor(next)) {
      chain.push(next);
      visited.add(next);
    }
    if (chain.length === 0 || (chain.length === 1 && (!next || next === start))) continue;
    if (next === start && !(yield* park(session, tangle, start, rowOf.get(start) as Row, spare))) return;
    for (const write of chain.toReversed()) if (!(yield* tryAlone(write))) break;
  }
}

/** Gives the write's row a free value. `spare` remembers the one that worked. */
function* park(
  session: Session,
  { set, field, fields }: Tangle,
  write: PlannedWrite,
  row: Row,
  spare: { value?: unknown },
): Task<boolean> {
  function* takes(value: unknown): Task<boolean> {
    const [result] = yield* session.write(set, "update", [{ key: write.key, values: { [field.name]: value } }], true);
    return !(result instanceof Violation) && result !== UNCONFIRMED;
  }
  if (spare.value !== undefined && (yield* takes(spare.value))) return true;
  const others = fields.filter((name) => name !== field.name);
  const { rows } = yield* session.select(set, {
    ...(others.length > 0 && { among: { fields: others, rows: [row] } }),
    sorts: [{ field: field.name, descending: false }],
    only: [field.name],
    take: MAX_NEIGHBOURS,
  });
  const taken = rows.map((each) => each[field.name]).filter((value) => value !== null);
  const takenIds = new Set(taken.map(valueId));
  const free = [...new Map(neighbours(field, taken).map((value) => [valueId(value), value]))].filter(
    ([id]) => !takenIds.has(id),
  );
  for (const [, value] of free.length > MAX_TRIES
    ? [...free.slice(0, MAX_TRIES / 2), ...free.slice(-MAX_TRIES / 2)]
    : free) {
    spare.value = value;
    if (yield* takes(value)) return true;
  }
  return false;
}

const DAY_MS = 86_400_000;

/** Values like those that are taken, which are in order. */
function neighbours({ column, stored }: Field, taken: readonly unknown[]): unknown[] {
  if (column.enumValues?.length) return column.enumValues;
  return taken.flatMap((value, at): unknown[] => {
    if (typeof value === "bigint") return [value + 1n, value - 1n];
    if (isDate(value)) return [DAY_MS, -DAY_MS].map((step) => new Date(value.getTime() + step));
    if (typeof value === "number" || stored.order === "decimal") {
      // Positions may go in tens, or in tenths.
      const gap = Math.abs(Number(value) - Number(taken[at - 1] ?? taken[at + 1])) || 1;
      return [1, -1, gap, -gap].map((step) =>
        typeof value === "number" ? value + step : String(Number(value) + step),
      );
    }
    if (typeof value !== "string" || value === "") return [];
    const last = value.charCodeAt(value.length - 1);
    return last > 0x20 && last < 0x7f
      ? [1, -1].map((step) => value.slice(0, -1) + String.fromCharCode(last + step))
      : [];
  });
}
