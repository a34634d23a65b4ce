import { and, type Column, eq, type SQL, sql } from "drizzle-orm";
import { ensure, pick, type Row } from "#protocol";
import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { needsTransaction } from "../../store/only-batches.js";
import type { ForetoldRow, Plan } from "../../store/plan/plan.js";
import type { Task } from "../../store/task.js";
import { type ChildLink, childLinksOf } from "../compositions/seams.js";
import { livingRowsOf } from "../soft-delete/seams.js";
import type { Reliance } from "./judge.js";

// A trigger, a cascade or a deferred statement can write a document in ways that nobody can foretell. Most do not. So
// where there may be any, the batch ends with guards that the invariants were shown what it has really left.

const REMEDY = "Make that change in a handler's result instead.";

/** Guards each value that an invariant has read, and each row's number of children. */
export function* confirmForetold(plan: Plan, reliances: ReadonlyMap<Row, Reliance>): Task<void> {
  // Rows of which the same fields were read share a guard.
  const groups = new Map<string, { set: SetModel; fields: string[]; rows: ForetoldRow[] }>();
  for (const [row, { set, fields: read, counts }] of reliances) {
    const fields = [...read].sort();
    const group = ensure(groups, JSON.stringify([set.name, fields]), () => ({ set, fields, rows: [] }));
    group.rows.push({ key: pick(set.key, row), values: row, counts });
  }
  for (const { set, fields, rows } of groups.values()) {
    const opaque = fields.find((field) => !hasEquality(set.entity.fields.get(field) as Field));
    if (opaque) {
      const what = `An invariant that reads ${set.name}.${opaque}, which a trigger or a deferred statement may change,`;
      throw needsTransaction(plan, what, "SQL cannot compare that type, so judge it in validate.");
    }
    const counts = childLinksOf(set).map((link) => countOfChildren(set, link));
    const what = `Judging an invariant after a trigger, a cascade or a deferred statement has changed ${set.name}`;
    const refusal = (): Error => needsTransaction(plan, what, REMEDY);
    yield* plan.expectForetold(set, rows, { fields, counts, scope: livingRowsOf(set) }, refusal);
  }
}

const hasEquality = ({ stored, column }: Field): boolean =>
  stored.kind !== "custom" && !/^(json|point|line)\b/.test(column.getSQLType());

function countOfChildren(parent: SetModel, { set, from, to }: ChildLink): SQL {
  const column = (of: SetModel, name: string | undefined): Column =>
    (of.entity.fields.get(name as string) as Field).column;
  const isChild = and(...to.map((name, at) => eq(column(parent, name), column(set, from[at]))));
  return sql`select count(*) from ${set.entity.table} where ${and(isChild, livingRowsOf(set))}`;
}
