import { ensure, type Row, type RowId } from "#protocol";
import { parentId, type SetModel } from "../model/sets.js";
import { expectedRow, expecting } from "../state/expected-row.js";
import { looksSame } from "../state/stack.js";
import type { State } from "../state/state.js";
import { advanceParentVersion, type Step } from "../state/step.js";
import type { Write } from "./steps.js";

/**
 * A composition's children carry their parent's version. The parent's new version is this client's own doing, so its
 * other children, cached or edited, are still current. Move them onto it.
 */
export function moveChildren(state: State, writes: readonly Write[]): void {
  const bySet = new Map<SetModel, Map<RowId, Step[]>>();
  for (const { set, step } of writes) {
    if (set.children.length === 0 || step.isGone) continue;
    const byParent = ensure(bySet, set, () => new Map<RowId, Step[]>());
    ensure(byParent, step.id, () => []).push(step);
  }
  for (const [parent, steps] of bySet) for (const child of parent.children) moveRows(state, parent, child, steps);
}

function moveRows(
  { cache, ledger }: State,
  parent: SetModel,
  child: SetModel,
  steps: ReadonlyMap<RowId, Step[]>,
): void {
  const moved = (row: Row): Row =>
    (steps.get(parentId(child, row) as RowId) ?? []).reduce(
      (current, step) => advanceParentVersion(parent, current, step),
      row,
    );
  for (const id of [...steps.keys()].flatMap((each) => cache.childrenOf(child, each))) {
    const row = cache.get(child, id);
    if (row) cache.put(child, id, Object.freeze(moved(row)));
  }
  for (const [, { changes }] of ledger.stacks(child.name)) {
    for (const change of changes) {
      const expected = expectedRow(change);
      let next = expecting(change, expected && moved(expected));
      if (next.op === "insert") next = { ...next, draft: moved(next.draft) };
      if (!looksSame(next, change)) ledger.replace(change, next);
    }
  }
}
