import type { IfmatchError, ResolvedConflict, SavedRow } from "#protocol";
import type { Step } from "./step.js";

/** How a changeset ended, in a form that can be stored for other tabs to read. */
export interface Settlement {
  readonly id: string;
  readonly replaces: readonly string[];
  readonly slot: string;
  readonly saved?: readonly SavedRow[];
  readonly resolved?: readonly ResolvedConflict[];
  readonly error?: Pick<IfmatchError, "code" | "message" | "issues" | "limit">;
}

export type Alias = readonly [temporary: unknown, real: unknown];

/**
 * What follows from an answer, apart from the records that it changes. Other tabs read it from the storage as it is, so
 * its shape is part of the storage format.
 */
export interface Notice {
  readonly settlement: Settlement;
  readonly steps: readonly Step[];
  readonly aliases: readonly Alias[];
}
