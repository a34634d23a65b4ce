import { PARENT_VERSION, pick, type Row, rowId } from "#protocol";
import { onParent } from "../compositions/parent-version.js";
import type { Change } from "../ledger/change.js";
import { viewOf } from "../ledger/stack.js";
import { compareVersions, sameRow } from "../model/rows.js";
import { parentId, type SetModel, versionField } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import type { ConflictChild } from "./conflict.js";

// A new child has no stored row, so its conflict is with its parent.

export const contentFieldsOf = ({ roles, key, parent }: SetModel): string[] =>
  roles.names.filter((field) => ![...key, ...(parent?.from ?? []), roles.timestamp, PARENT_VERSION].includes(field));

/** What such a conflict shows of the child. */
export function describeNewChild(set: SetModel, changes: readonly Change[]): ConflictChild {
  const current = viewOf(changes) ?? viewOf(changes.slice(0, 1)) ?? {};
  return {
    set: set.name,
    key: pick(set.key, current),
    mine: "added",
    theirs: null,
    original: null,
    current,
    store: null,
    contentFields: contentFieldsOf(set),
    fields: [],
    overlap: [],
    merged: {},
    isContested: false,
    canRestore: false,
  };
}

/**
 * The user has chosen to add a child to `parent` as it is stored. The writer's other new children of it, which wait
 * behind that one, would each conflict over the very same thing. So they move too. One with a conflict of its own does not.
 */
export function followParent(writer: Writer, set: SetModel, parent: Row): void {
  const { ledger, editedChildren } = writer.state;
  const id = rowId(set.key, parent);
  const isHeldBehind = ({ slot, conflict }: Change): boolean =>
    !conflict && writer.owns({ slot }) && !ledger.isIn(slot, "sent");
  for (const child of set.children) {
    for (const change of editedChildren.under(child, id).flatMap((each) => ledger.changesTo(child.name, each))) {
      if (change.op !== "insert" || !isHeldBehind(change) || parentId(child, change.draft) !== id) continue;
      const draft = onParent(child, change.draft, parent);
      if (!sameRow(draft, change.draft) && !isLater(set, change.draft, parent))
        ledger.replace(change, { ...change, draft });
    }
  }
}

/** The child was added to a later version of its parent than this one. */
function isLater(set: SetModel, child: Row, parent: Row): boolean {
  return (compareVersions(set, { [versionField(set)]: child[PARENT_VERSION] }, parent) ?? 0) > 0;
}
