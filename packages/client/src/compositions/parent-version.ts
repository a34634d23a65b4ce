import { PARENT_VERSION, type Row, sameValue } from "#protocol";
import type { Cache } from "../cache/cache.js";
import { misuse } from "../model/misuse.js";
import { parentId, type SetModel, versionField } from "../model/sets.js";
import type { Viewer } from "./family.js";

/** The child, on the version that `parent` has. */
export function onParent(set: SetModel, child: Row, parent: Row | null | undefined): Row {
  return set.parent ? { ...child, [PARENT_VERSION]: parent?.[versionField(set.parent.set)] } : child;
}

export function cachedParent(cache: Cache, set: SetModel, child: Row): Row | undefined {
  const id = parentId(set, child);
  return set.parent && id !== undefined ? cache.get(set.parent.set, id) : undefined;
}

/** The cache has the child's parent, at the child's version. True also for a row that is no child. */
export function hasCachedParent(cache: Cache, set: SetModel, child: Row): boolean {
  if (!set.parent) return true;
  const version = cachedParent(cache, set, child)?.[versionField(set.parent.set)];
  return sameValue(version ?? null, child[PARENT_VERSION]);
}

/** A new child is checked against its parent as its writer sees it. Any sibling knows that version too. */
export function withParentVersion(viewer: Viewer, set: SetModel, draft: Row): Row {
  if (!set.parent) return draft;
  const { set: owner, from } = set.parent;
  const id = parentId(set, draft);
  if (id !== undefined) {
    const parent = viewer.rowAt(owner, id);
    if (parent) return onParent(set, draft, parent);
    const [first] = viewer.state.cache.childrenOf(set, id);
    const sibling = first === undefined ? undefined : viewer.rowAt(set, first);
    if (sibling) return { ...draft, [PARENT_VERSION]: sibling[PARENT_VERSION] };
  }
  throw misuse(
    `A row of ${set.name} is part of a row of ${owner.name}. Set ${from.join(", ")}, and load or add that parent first.`,
  );
}
