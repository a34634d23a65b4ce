import type { SetModel } from "../../define/model.js";
import type { Admitted } from "../2-admit/admit.js";
import type { LockedRows } from "../3-compare/lock-rows.js";
import type { RowParts } from "../3-compare/row-parts.js";
import type { PlannedWrites } from "../changeset/planned-write.js";

/** What the earlier phases of an attempt leave for its answer. */
export interface Saving {
  readonly admitted: Admitted;
  readonly locked: LockedRows;
  readonly parts: ReadonlyMap<SetModel, RowParts>;
  readonly writes: PlannedWrites;
}
