import { type ConflictReport, IfmatchError, type Resolution } from "#protocol";
import type { Call } from "../../call/call.js";
import { project } from "../../call/projection.js";
import type { FoundConflict } from "../changeset/conflict.js";

export class Conflicted extends IfmatchError {
  constructor(readonly conflicts: readonly ConflictReport[]) {
    const sets = [...new Set(conflicts.map(({ set }) => set))].join(", ");
    super(
      "CONFLICT",
      `${conflicts.length} ${conflicts.length === 1 ? "change conflicts" : "changes conflict"} with what is stored in ${sets}. Nothing was saved.`,
    );
  }
}

/** Only the resolutions that can succeed. */
async function optionsFor(call: Call, { change, set, key, kind }: FoundConflict): Promise<Resolution[]> {
  const isOwnWrite = set === change.set && change.op !== "check";
  switch (kind) {
    case "update-update":
      return change.op === "check" ? ["ClientWins", "StoreWins"] : ["ClientWins", "StoreWins", "Merge"];
    case "update-delete": {
      const canInsert = isOwnWrite && set.key.every((field) => set.roles.insertable.has(field));
      return canInsert && (await call.permits(set, { op: "insert", key, values: change.values }))
        ? ["ClientWins", "StoreWins"]
        : ["StoreWins"];
    }
    case "delete-update":
      return ["ClientWins", "StoreWins"];
    case "delete-delete":
      return ["ClientWins", "StoreWins", "Merge"];
    case "insert-insert":
      return (await call.permits(set, { op: "update", key, values: change.values }))
        ? ["ClientWins", "StoreWins", "Merge"]
        : ["StoreWins"];
  }
}

export async function reportConflicts(call: Call, conflicts: readonly FoundConflict[]): Promise<Conflicted> {
  const reports: ConflictReport[] = [];
  for (const conflict of conflicts) {
    const { change, set, key, kind, store, fields } = conflict;
    const options = await optionsFor(call, conflict);
    reports.push({
      change: change.index,
      set: set.name,
      key,
      kind,
      store: store ? project(set, store) : null,
      fields,
      options,
    });
  }
  return new Conflicted(reports);
}
