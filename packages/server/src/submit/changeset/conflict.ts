import type { ConflictKind, Row } from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { Change } from "./change.js";

export interface FoundConflict {
  readonly change: Change;
  /** The change's own set and key, except for a new child of a parent that has moved: then the parent's. */
  readonly set: SetModel;
  readonly key: Row;
  readonly kind: ConflictKind;
  readonly store: Row | undefined;
  readonly fields: readonly string[];
  /** A soft delete hides the row. `store` then has it only if the changeset is authorized to restore it. */
  readonly isSoftDeleted?: boolean;
}
