import { ensure, type RowId } from "#protocol";
import type { Change } from "../ledger/change.js";
import { identifyingRow } from "../ledger/expected-row.js";
import { nameOf } from "../model/rows.js";
import { parentId, type SetModel } from "../model/sets.js";

/** Finds the children that have changes by their parent, so that removing a row need not read every other row's edits. */
export class EditedChildren {
  /** Both are keyed by the name of the child's set, with the one id or the other. A child stays listed until it has no change left. */
  readonly #childrenOf = new Map<string, Set<RowId>>();
  readonly #parentsOf = new Map<string, Set<RowId>>();

  /** The ledger has gained, replaced or lost this change. `isEdited` if its row still has any. */
  note(set: SetModel, change: Change, isEdited: boolean): void {
    const child = nameOf(set.name, change.id);
    if (!isEdited) {
      for (const parent of this.#parentsOf.get(child) ?? []) {
        const siblings = this.#childrenOf.get(nameOf(set.name, parent));
        if (siblings?.delete(change.id) && siblings.size === 0) this.#childrenOf.delete(nameOf(set.name, parent));
      }
      this.#parentsOf.delete(child);
      return;
    }
    const parent = parentId(set, identifyingRow(change) ?? {});
    if (parent === undefined) return;
    ensure(this.#parentsOf, child, () => new Set()).add(parent);
    ensure(this.#childrenOf, nameOf(set.name, parent), () => new Set()).add(change.id);
  }

  /** The rows of `child` that some writer's change has, or has had, under this parent. */
  under(child: SetModel, parent: RowId): RowId[] {
    return [...(this.#childrenOf.get(nameOf(child.name, parent)) ?? [])];
  }
}
