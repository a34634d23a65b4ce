import type { Row, RowId } from "#protocol";
import type { Cache } from "../cache/cache.js";
import { identifyingRow } from "../ledger/expected-row.js";
import type { Stack } from "../ledger/stack.js";
import { parentId, type SetModel } from "../model/sets.js";
import type { EditedChildren } from "./edited-children.js";

// A composition's children belong to their parent: they go with it, and carry its version as their own token. This
// folder has what follows from that. The rest of the client meets it at these seams:
//
// | When                            | It calls            |
// | ------------------------------- | ------------------- |
// | a row is read                   | `isOrphaned`        |
// | a row is removed or rejected    | `childrenOf`, `isWithin` |
// | a child is added, or put back   | `withParentVersion`, `onParent` |
// | an edit meets other writers     | `SealedDocuments`   |
// | a changeset is packed           | `hasCachedParent`   |
// | a changeset is scheduled        | `ancestorsOf`       |
// | a save is accepted              | `moveChildren`      |
// | a changeset is packed or parked | `topOf`             |
// | a pull is added up              | `PulledFamilies`    |
//
// Beside these, the cache drops children with their parent, and the lineage moves a form's child over its parent's saves.

/** The rows as one writer sees them. */
export interface Viewer {
  readonly state: { readonly cache: Cache; readonly editedChildren: EditedChildren };
  stack(set: string, id: RowId): Stack | undefined;
  rowAt(set: SetModel, id: RowId): Row | undefined;
}

/** A child is hidden while its parent, or one above that, is removed. */
export function isOrphaned(viewer: Viewer, set: SetModel, row: Row): boolean {
  const id = parentId(set, row);
  if (!set.parent || id === undefined) return false;
  const stack = viewer.stack(set.parent.set.name, id);
  const parent = stack ? stack.view : viewer.state.cache.get(set.parent.set, id);
  return parent ? isOrphaned(viewer, set.parent.set, parent) : !!stack;
}

/** The rows of `child` that belong to one parent: those in the cache, and those that are only known by their changes. */
export function childrenOf(viewer: Viewer, child: SetModel, parent: RowId): Set<RowId> {
  const ids = new Set(viewer.state.cache.childrenOf(child, parent));
  for (const id of viewer.state.editedChildren.under(child, parent)) {
    const changes = viewer.stack(child.name, id)?.changes ?? [];
    if (changes.some((change) => parentId(child, identifyingRow(change) ?? {}) === parent)) ids.add(id);
  }
  return ids;
}

/** One row, or with no `id` any row of the set. */
export interface Owner {
  readonly set: SetModel;
  readonly id: RowId | undefined;
}

/** Whether a row is the owner, or a part of it. */
export function isWithin(viewer: Viewer, set: SetModel | undefined, id: RowId | undefined, owner: Owner): boolean {
  if (!set || id === undefined) return false;
  if (set === owner.set) return owner.id === undefined || id === owner.id;
  const row = identifyingRow(viewer.stack(set.name, id)?.changes[0]) ?? viewer.state.cache.get(set, id);
  return isWithin(viewer, set.parent?.set, row && parentId(set, row), owner);
}

/** The row's parent, that one's parent, and so on, as far as `find` knows them. */
export function* ancestorsOf(
  set: SetModel,
  row: Row,
  find: (set: SetModel, id: RowId) => Row | undefined,
): Generator<{ set: SetModel; id: RowId }> {
  const id = parentId(set, row);
  if (!set.parent || id === undefined) return;
  yield { set: set.parent.set, id };
  const parent = find(set.parent.set, id);
  if (parent) yield* ancestorsOf(set.parent.set, parent, find);
}
