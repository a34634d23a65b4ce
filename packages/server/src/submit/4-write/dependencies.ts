import { ensure, follow, type Row, type RowId, sameFields } from "#protocol";
import { linkedId, type SetLink, type SetModel } from "../../define/model.js";
import type { Reaches } from "../../store/watch.js";
import { groupBySet, isReference } from "../changeset/change.js";
import type { PlannedWrite, PlannedWrites } from "../changeset/planned-write.js";
import { setsWithRowsOf } from "../soft-delete/seams.js";
import { cascadingRenames, followingFieldsOf, renamesOfKey } from "./renames.js";

/**
 * One write has to be made before another. A parent here is the row that any foreign key points to, and a rename is an
 * update of the fields that it points to.
 *
 * | Cause           | `first`                              | `next`                                   | Can it be lifted?              |
 * | --------------- | ------------------------------------ | ---------------------------------------- | ------------------------------ |
 * | `generated-key` | An insert                            | A write that needs the key which it gets | No: the key is not known yet   |
 * | `joins-parent`  | A parent's insert                    | A write that points a foreign key at it  | By a deferred constraint       |
 * | `joins-value`   | A rename                             | A write that points at its new value     | The same                       |
 * | `leaves-parent` | A child's write                      | The delete of the parent that it had     | The same, or by a null         |
 * | `leaves-value`  | A child's write                      | A rename that does not cascade to it     | The same, or by a null         |
 * | `loses-key`     | A write of a row that has such a key | A rename that cascades to that key       | No: the row would not be found |
 * | `replaces-key`  | A delete                             | The insert of the same key               | No: the key is still taken     |
 */
export interface Dependency {
  readonly cause:
    | "generated-key"
    | "joins-parent"
    | "joins-value"
    | "leaves-parent"
    | "leaves-value"
    | "loses-key"
    | "replaces-key";
  readonly first: PlannedWrite;
  readonly next: PlannedWrite;
  /** The child's fields that refer to the parent. The last two causes have none. */
  readonly fields: readonly string[];
}

const isRename = ({ op, set, store, values }: PlannedWrite): boolean =>
  op === "update" && !!store && set.targetFields.some((field) => field in values);

const rowBefore = ({ store }: PlannedWrite): Row => store as Row;
const rowAfter = ({ op, store, key, values }: PlannedWrite): Row =>
  op === "insert" ? { ...values, ...key } : { ...store, ...values };

export function dependenciesAmong({ all, byChange }: PlannedWrites, reaches: Reaches): Dependency[] {
  const renames = all.filter(isRename);
  const findInsert = rowFinder(
    all.filter(({ op }) => op === "insert"),
    rowAfter,
  );
  const findDelete = rowFinder(
    all.filter(({ op }) => op === "delete"),
    rowBefore,
  );
  const [findNewName, findOldName] = [rowFinder(renames, rowAfter), rowFinder(renames, rowBefore)];
  const cascading = cascadingRenames(all, reaches);
  // Other updates never wait for each other.
  if (!findInsert && !findDelete && renames.length + cascading.size === 0) return [];

  const found: Dependency[] = [];
  const add = (
    cause: Dependency["cause"],
    first: PlannedWrite | undefined,
    next: PlannedWrite | undefined,
    fields: readonly string[] = [],
  ): void => {
    if (first && next && first !== next) found.push({ cause, first, next, fields });
  };
  for (const write of all) {
    const { set, op, values, store } = write;
    for (const field in values) {
      const value = values[field];
      const source = isReference(value) ? byChange[value.change] : undefined;
      if (source?.op === "insert") found.push({ cause: "generated-key", first: source, next: write, fields: [field] });
    }
    let written: Row | undefined;
    for (const link of set.references) {
      if (op === "update" && !link.from.some((field) => field in values)) continue;
      const changingTarget = (rename: PlannedWrite | undefined): PlannedWrite | undefined =>
        rename && !sameFields(link.to, rowBefore(rename), rowAfter(rename)) ? rename : undefined;
      if (op !== "delete") {
        written ??= store ? { ...store, ...values } : values;
        add("joins-parent", findInsert?.(link, written), write, link.from);
        const renamed = changingTarget(findNewName?.(link, written));
        // If the row that has the value now is deleted, the user may have meant that one, and the move is refused.
        if (renamed && !findDelete?.(link, written)) add("joins-value", renamed, write, link.from);
      }
      if (op === "insert" || !store) continue;
      add("leaves-parent", write, findDelete?.(link, store), link.from);
      if (!link.from.every((field) => followingFieldsOf(reaches, set).includes(field)))
        add("leaves-value", write, changingTarget(findOldName?.(link, store)), link.from);
    }
    for (const rename of cascading.size > 0 ? renamesOfKey(write, cascading, reaches) : [])
      if (op === "insert") add("joins-value", rename, write);
      else add("loses-key", write, rename);
    // An insert has a stored row only if its key is taken.
    if (op === "insert" && store) add("replaces-key", findDelete?.({ set, from: set.key, to: set.key }, store), write);
  }
  return found;
}

/** Finds the write whose row a link points to. Undefined when there are no writes to find. */
function rowFinder(
  writes: readonly PlannedWrite[],
  rowOf: (write: PlannedWrite) => Row,
): ((link: SetLink, row: Row) => PlannedWrite | undefined) | undefined {
  if (writes.length === 0) return undefined;
  const bySet = new Map<SetModel, PlannedWrite[]>();
  for (const [own, group] of groupBySet(writes))
    for (const set of setsWithRowsOf(own)) bySet.set(set, [...(bySet.get(set) ?? []), ...group]);
  const indexes = new Map<string, Map<RowId, PlannedWrite>>();
  return ({ set, from, to }, row) => {
    const candidates = bySet.get(set);
    const target = candidates && follow(row, from, to);
    if (!target) return undefined;
    const entry = (write: PlannedWrite): [RowId, PlannedWrite] => [linkedId(set, to, rowOf(write)), write];
    return ensure(indexes, [set.name, ...to].join("\0"), () => new Map(candidates.map(entry))).get(
      linkedId(set, to, target),
    );
  };
}
