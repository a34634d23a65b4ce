import { ensure, type Row, type RowId } from "#protocol";
import type { Change } from "../ledger/change.js";
import { identifyingRow } from "../ledger/expected-row.js";
import { nameOf } from "../model/rows.js";
import { endId, parentId, type SetModel } from "../model/sets.js";

/** Names the rows of `set` that have one parent, or one row at an end. */
const groupOf = (set: SetModel, owner: SetModel | "parent", id: RowId | undefined): string[] =>
  id === undefined ? [] : [nameOf(`${set.name}/${owner === "parent" ? "" : owner.name}`, id)];

const groupsOf = (set: SetModel, row: Row): string[] => [
  ...groupOf(set, "parent", parentId(set, row)),
  ...set.ends.flatMap((end) => groupOf(set, end.set, endId(end, row))),
];

/**
 * Finds the children that have changes by their parent, and such link rows by their ends, so that removing a row need
 * not read every other row's edits. A row stays listed until it has no change left.
 */
export class EditedChildren {
  readonly #members = new Map<string, Set<RowId>>();
  /** By the name of a row. */
  readonly #groups = new Map<string, Set<string>>();

  /** The ledger has gained, replaced or lost this change. `isEdited` if its row still has any. */
  note(set: SetModel, change: Change, isEdited: boolean): void {
    const row = nameOf(set.name, change.id);
    if (!isEdited) {
      for (const group of this.#groups.get(row) ?? []) {
        const members = this.#members.get(group);
        if (members?.delete(change.id) && members.size === 0) this.#members.delete(group);
      }
      this.#groups.delete(row);
      return;
    }
    for (const group of groupsOf(set, identifyingRow(change) ?? {})) {
      ensure(this.#groups, row, () => new Set()).add(group);
      ensure(this.#members, group, () => new Set()).add(change.id);
    }
  }

  /** The rows of `child` that some writer's change has, or has had, under this parent. */
  under(child: SetModel, parent: RowId): RowId[] {
    return this.#membersOf(groupOf(child, "parent", parent));
  }

  /** The same for the rows of a link table that have this row at an end. */
  linkedTo(table: SetModel, end: SetModel, id: RowId): RowId[] {
    return this.#membersOf(groupOf(table, end, id));
  }

  #membersOf(groups: readonly string[]): RowId[] {
    return groups.flatMap((group) => [...(this.#members.get(group) ?? [])]);
  }
}
