import { ensure, follow, type Row, type RowId, rowId } from "#protocol";
import type { SetLink } from "../../define/model.js";
import { groupBySet, isReference } from "../1-parse/change.js";
import type { Step, Steps } from "./steps.js";
/**
 * One step has to be written before another. A parent here is the row that any foreign key points to.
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
  readonly first: Step;
  readonly next: Step;
  /** The fields of `next` that refer to `first`. Only the first two causes have any. */
  readonly fields: readonly string[];
}

export const isDeferrable = ({ cause }: Dependency): boolean => cause === "joins-parent" || cause === "leaves-parent";

export function dependenciesAmong({ all, byChange }: Steps): Dependency[] {
  const findInsert = rowFinder(all.filter(({ op }) => op === "insert"));
  const findDelete = rowFinder(all.filter(({ op }) => op === "delete"));
  // Updates alone never wait for each other.
  if (!findInsert && !findDelete) return [];

  const found: Dependency[] = [];
  for (const step of all) {
    const { set, op, values, store } = step;
    for (const [field, value] of Object.entries(values)) {
      const source = isReference(value) ? byChange[value.change] : undefined;
      if (source?.op === "insert") found.push({ cause: "generated-key", first: source, next: step, fields: [field] });
    }
    for (const link of set.references) {
      if (op === "update" && !link.from.some((field) => field in values)) continue;
      const joined = op !== "delete" && findInsert?.(link, { ...store, ...values });
      if (joined && joined !== step)
        found.push({ cause: "joins-parent", first: joined, next: step, fields: link.from });
      const left = op !== "insert" && store && findDelete?.(link, store);
      if (left && left !== step) found.push({ cause: "leaves-parent", first: step, next: left, fields: [] });
    }
    // An insert has a stored row only if its key is taken.
    const replaced = op === "insert" && store && findDelete?.({ set, from: set.key, to: set.key }, store);
    if (replaced) found.push({ cause: "replaces-key", first: replaced, next: step, fields: [] });
  }
  return found;
}

/** Finds the step whose row a link points to. Undefined when there are no steps to find. */
function rowFinder(steps: readonly Step[]): ((link: SetLink, row: Row) => Step | undefined) | undefined {
  if (steps.length === 0) return undefined;
  const bySet = new Map(groupBySet(steps));
  // A recycle bin's rows are also those of the sets that it serves.
  for (const [{ binOf }, group] of [...bySet])
    for (const set of binOf) bySet.set(set, [...(bySet.get(set) ?? []), ...group]);
  const indexes = new Map<string, Map<RowId, Step>>();
  return ({ set, from, to }, row) => {
    const candidates = bySet.get(set);
    const target = candidates && follow(row, from, to);
    if (!target) return undefined;
    const entry = (step: Step): [RowId, Step] => [
      rowId(to, step.op === "insert" ? { ...step.values, ...step.key } : (step.store as Row)),
      step,
    ];
    return ensure(indexes, [set.name, ...to].join("\0"), () => new Map(candidates.map(entry))).get(rowId(to, target));
  };
}
