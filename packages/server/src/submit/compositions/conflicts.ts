import { PARENT_VERSION, sameValue } from "#protocol";
import { parentLink } from "../../define/model.js";
import { visible } from "../../store/store.js";
import type { Change } from "../changeset/change.js";
import type { FoundConflict } from "../changeset/conflict.js";
import type { Parents } from "./parents.js";

/**
 * A stored child has its parent's version as a token, and is compared like any row. A new child has no row to compare,
 * so if its parent has moved or gone, the conflict is reported on that parent.
 */
export function staleParentOf(insert: Change, parents: Parents): FoundConflict | undefined {
  const parent = parents.joinedBy(insert);
  if (!parent) return undefined;
  const { set } = parentLink(insert.set);
  const version = set.roles.timestamp as string;
  const store = visible(parent.found);
  const subject = { change: insert, set, key: parent.key, store };
  if (!store) return { ...subject, kind: "update-delete", fields: [] };
  if (sameValue(store[version], insert.original[PARENT_VERSION])) return undefined;
  return { ...subject, kind: "update-update", fields: [version] };
}

/** The new child of such a conflict, as an addition to the parent that is stored. */
export function onStoredParent({ change, set, store }: FoundConflict): Change {
  return { ...change, original: { [PARENT_VERSION]: store?.[set.roles.timestamp as string] } };
}

/** Whether a conflict shows that the whole document has moved. A child that is gone has moved its parent too. */
export function isAboutParent({ change, set, store, fields }: FoundConflict): boolean {
  return set !== change.set || fields.includes(PARENT_VERSION) || (!!set.parent && !store);
}
