import type { Resolution } from "#protocol";
import type { Change, ChangeConflict } from "../ledger/change.js";

export type Remedy =
  "give-up" | "follow-parent" | "skip-delete" | "delete-again" | "check-again" | "insert-again" | "write-over";

/**
 * What a resolution means for the change that has the conflict. The first case that fits decides:
 *
 * | Case                               | Remedy          | The change                                     |
 * | ---------------------------------- | --------------- | ---------------------------------------------- |
 * | `StoreWins`                        | `give-up`       | is dropped                                     |
 * | A new child's parent has changed   | `follow-parent` | takes the parent's stored version              |
 * | It deletes a row that is gone      | `skip-delete`   | is dropped; if it replaces the row, it inserts |
 * | It deletes a row that has changed  | `delete-again`  | expects the stored row                         |
 * | It only checks the row             | `check-again`   | expects the stored row                         |
 * | It writes a row that is gone       | `insert-again`  | becomes an insert of the client's row          |
 * | It writes a row that the store has | `write-over`    | becomes an update of the stored row            |
 */
export function remedyFor(change: Change, conflict: ChangeConflict, resolution: Resolution): Remedy {
  if (resolution === "StoreWins") return "give-up";
  if (conflict.set !== change.set) return "follow-parent";
  if (conflict.kind === "delete-delete") return "skip-delete";
  if (conflict.kind === "delete-update") return "delete-again";
  if (change.op === "check") return "check-again";
  return conflict.store ? "write-over" : "insert-again";
}
