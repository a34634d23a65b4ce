import { IfmatchError, type PackedConflict, type Resolution, type StoredDocument } from "#protocol";
import type { Call } from "../../call/call.js";
import type { FoundConflict } from "../changeset/conflict.js";
import { projectionFor } from "../changeset/named-fields.js";
import { joinsRows } from "../links/seams.js";
import { isRestorable } from "../soft-delete/seams.js";

export class Conflicted extends IfmatchError {
  constructor(
    readonly conflicts: readonly PackedConflict[],
    /** How many more there are, which did not fit the reply. */
    readonly unreported: number,
    readonly documents?: readonly StoredDocument[],
  ) {
    const sets = [...new Set(conflicts.map(({ set }) => set))].join(", ");
    // By these words, a client knows a conflict whose details no `errorFormatter` has added.
    const more = unreported > 0 ? ` Resolve these and save again, to be told of ${unreported} more.` : "";
    super(
      "CONFLICT",
      `${conflicts.length} ${conflicts.length === 1 ? "change conflicts" : "changes conflict"} with what is stored in ${sets}. Nothing was saved.${more}`,
    );
  }
}

/** Only the resolutions that can succeed. */
async function optionsFor(call: Call, conflict: FoundConflict): Promise<Resolution[]> {
  const { change, set, key, kind } = conflict;
  const isOwnWrite = set === change.set && change.op !== "check";
  switch (kind) {
    case "update-update":
      return change.op === "check" ? ["ClientWins", "StoreWins"] : ["ClientWins", "StoreWins", "Merge"];
    case "update-delete": {
      const canInsert = isOwnWrite && set.key.every((field) => set.roles.insertable.has(field));
      const isRestore = conflict.isSoftDeleted && isRestorable(set);
      const question = { op: "insert", key, values: change.values, ...(isRestore && { isRestore }) } as const;
      return canInsert && (await call.permits(set, question)) ? ["ClientWins", "StoreWins"] : ["StoreWins"];
    }
    case "delete-update":
      return ["ClientWins", "StoreWins"];
    case "delete-delete":
      return ["ClientWins", "StoreWins", "Merge"];
    case "insert-insert":
      if (await call.permits(set, { op: "update", key, values: change.values }))
        return ["ClientWins", "StoreWins", "Merge"];
      return optionsWithoutUpdate(conflict);
  }
}

/** Two users have added one row to a link table. If it has all of the later insert's values, that needs no update. */
function optionsWithoutUpdate({ set, fields }: FoundConflict): Resolution[] {
  if (!joinsRows(set) || fields.length > 0) return ["StoreWins"];
  // `ClientWins` would also put back the defaults of the fields that the insert has left out.
  return set.roles.updatable.size > 0 ? ["StoreWins", "Merge"] : ["ClientWins", "StoreWins", "Merge"];
}

export async function reportConflicts(
  call: Call,
  conflicts: readonly FoundConflict[],
  unreported: number = 0,
): Promise<Conflicted> {
  const reports: PackedConflict[] = [];
  for (const conflict of conflicts) {
    const { change, set, key, kind, store, fields } = conflict;
    const options = await optionsFor(call, conflict);
    reports.push({
      change: change.index,
      set: set.name,
      key,
      kind,
      store: store ? projectionFor(call, change).row(set, store) : null,
      fields,
      options,
      ...(conflict.isSoftDeleted && store && { isStoreDeleted: true }),
    });
  }
  return new Conflicted(reports, unreported);
}
