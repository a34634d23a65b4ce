import { ensure, follow, type Row, type RowId } from "#protocol";
import { linkedId, type SetLink, type SetModel } from "../../define/model.js";
import { groupBySet, isReference } from "../changeset/change.js";
import type { PlannedWrite, PlannedWrites } from "../changeset/planned-write.js";
import { setsWithRowsOf } from "../soft-delete/seams.js";

/**
 * One write has to be made before another. A parent here is the row that any foreign key points to.
 *
 * | Cause           | `first`           | `next`                                    | Can a deferred constraint lift it? |
 * | --------------- | ----------------- | ----------------------------------------- | ---------------------------------- |
 * | `generated-key` | An insert         | A write that needs the key which it gets  | No: the key is not known yet       |
 * | `joins-parent`  | A parent's insert | A write that points a foreign key at it   | Yes                                |
 * | `leaves-parent` | A child's write   | The delete of the parent that it had      | Yes                                |
 * | `replaces-key`  | A delete          | The insert of the same key                | No: the key is still taken         |
 */
export interface Dependency {
  readonly cause: "generated-key" | "joins-parent" | "leaves-parent" | "replaces-key";
  readonly first: PlannedWrite;
  readonly next: PlannedWrite;
  /** The fields of `next` that refer to `first`. Only the first two causes have any. */
  readonly fields: readonly string[];
}

export const isDeferrable = ({ cause }: Dependency): boolean => cause === "joins-parent" || cause === "leaves-parent";

export function dependenciesAmong({ all, byChange }: PlannedWrites): Dependency[] {
  const findInsert = rowFinder(all.filter(({ op }) => op === "insert"));
  const findDelete = rowFinder(all.filter(({ op }) => op === "delete"));
  // Updates alone never wait for each other.
  if (!findInsert && !findDelete) return [];

  const found: Dependency[] = [];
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
      written ??= store && op !== "delete" ? { ...store, ...values } : values;
      const joined = op !== "delete" && findInsert?.(link, written);
      if (joined && joined !== write)
        found.push({ cause: "joins-parent", first: joined, next: write, fields: link.from });
      const left = op !== "insert" && store && findDelete?.(link, store);
      if (left && left !== write) found.push({ cause: "leaves-parent", first: write, next: left, fields: [] });
    }
    // An insert has a stored row only if its key is taken.
    const replaced = op === "insert" && store && findDelete?.({ set, from: set.key, to: set.key }, store);
    if (replaced) found.push({ cause: "replaces-key", first: replaced, next: write, fields: [] });
  }
  return found;
}

/** Finds the write whose row a link points to. Undefined when there are no writes to find. */
function rowFinder(
  writes: readonly PlannedWrite[],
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
    const entry = (write: PlannedWrite): [RowId, PlannedWrite] => [
      linkedId(set, to, write.op === "insert" ? { ...write.values, ...write.key } : (write.store as Row)),
      write,
    ];
    return ensure(indexes, [set.name, ...to].join("\0"), () => new Map(candidates.map(entry))).get(
      linkedId(set, to, target),
    );
  };
}
