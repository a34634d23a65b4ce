import { randomUUID } from "node:crypto";
import { ensure, type RowId, rowId } from "#protocol";
import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { isComputed } from "../../drizzle/columns.js";
import { type Session, Violation, type Write } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { groupBySet } from "../1-parse/change.js";
import type { Step } from "./steps.js";

type Stalled = readonly (readonly [Step, Violation])[];

/**
 * Rows that swap unique values each stand in the other's way, and so does a row that cannot leave before its successor
 * is there. Such a row is given a stand-in value for a moment, inside the transaction, to let go of its own.
 */
export class Spares {
  readonly #given = new Set<Step>();

  constructor(private readonly session: Session) {}

  /** If the table refuses a stand-in, the real write fails again, and that is what gets reported. */
  *makeRoom(stalled: Stalled, waiting: readonly Step[]): Task<void> {
    const holders = new Map<Field, Step[]>();
    for (const [step, { fields }] of [
      ...stalled.filter(([{ op }]) => op === "update"),
      ...inTheWay(stalled, waiting),
    ]) {
      const field = this.#given.has(step) ? undefined : yielding(step, fields);
      if (field) ensure(holders, field, () => []).push(step);
    }
    for (const [field, steps] of holders) {
      const numbers = new Map(steps.map((step) => [step, this.#given.add(step).size - 1]));
      for (const [set, group] of groupBySet(steps)) {
        const writes = (value: (step: Step) => unknown): Write[] =>
          group.map((step) => ({ key: step.key, values: { [field.name]: value(step) } }));
        // Null comes second, because ON UPDATE CASCADE would copy it into other rows and never bring them back.
        const isDone =
          hasSpare(set, field) &&
          (yield* this.#offer(
            set,
            writes((step) => spare(field, numbers.get(step) as number)),
          ));
        if (!isDone && field.stored.nullable)
          yield* this.#offer(
            set,
            writes(() => null),
          );
      }
    }
  }

  /** One row goes first, since a table that refuses its stand-in will refuse the others'. */
  *#offer(set: SetModel, writes: readonly Write[]): Task<boolean> {
    const [first] = yield* this.session.write(set, "update", writes.slice(0, 1), false);
    if (first instanceof Violation) return false;
    yield* this.session.write(set, "update", writes.slice(1), false);
    return true;
  }
}

/** The rows that hold a value which a stalled write needs, and whose own update or delete has yet to get its turn. */
function inTheWay(stalled: Stalled, waiting: readonly Step[]): Stalled {
  const needed = new Map<SetModel, Map<string, { violation: Violation; ids: Set<RowId> }>>();
  for (const [{ set, store, values }, violation] of waiting.length > 0 ? stalled : []) {
    const constraints = ensure(needed, set, () => new Map());
    const { ids } = ensure(constraints, violation.fields.join("\0"), () => ({ violation, ids: new Set<RowId>() }));
    ids.add(rowId(violation.fields, { ...store, ...values }));
  }
  return waiting.flatMap((step) =>
    [...(needed.get(step.set)?.values() ?? [])]
      .filter(
        ({ violation, ids }) => step.op !== "insert" && step.store && ids.has(rowId(violation.fields, step.store)),
      )
      .map(({ violation }) => [step, violation] as const),
  );
}

/** The first of `names` that the step is going to overwrite or delete, and that can take a stand-in until then. */
function yielding({ set, op, values, isPrepared }: Step, names: readonly string[]): Field | undefined {
  // A handler that has yet to run may take an update's value back, and would leave the stand-in in its place.
  const isFinal = (name: string): boolean =>
    op === "delete" ? !set.key.includes(name) : name in values && (isPrepared || !set.rules.onUpdate);
  return names
    .filter(isFinal)
    .map((name) => set.entity.fields.get(name) as Field)
    .find((field) => !isComputed(field.column) && (field.stored.nullable || hasSpare(set, field)));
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
