import { PARENT_VERSION } from "#protocol";
import type { SetModel } from "../../define/model.js";

export const isChild = (set: SetModel): boolean => !!set.parent;

export const isInComposition = (set: SetModel): boolean => isChild(set) || set.children.length > 0;

/** Like a key field, such a field must have a value, and never changes. */
export const namesParent = (set: SetModel, field: string): boolean => !!set.parent?.from.includes(field);

// A version is a field that moves with every write of a row: its timestamp, or for a child, its parent's. A row that still
// has the versions that a client saw is, in every field, the row that it saw.

export const hasVersion = (set: SetModel): boolean => !!set.roles.timestamp || isChild(set);

export const isVersion = (set: SetModel, field: string): boolean =>
  field === set.roles.timestamp || field === PARENT_VERSION;

export const versionFields = (set: SetModel): string[] => set.roles.names.filter((field) => isVersion(set, field));
