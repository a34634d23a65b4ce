import type { MergeKind } from "../description.js";

/** Combines two edits of one original. Undefined if they overlap, which leaves the field to the user. */
export type Merge = (original: unknown, mine: unknown, theirs: unknown) => unknown;

export type Merges = { readonly [Kind in MergeKind]?: Merge };
