import {
  type ConflictReport,
  IfmatchError,
  isPlainObject,
  PARENT_VERSION,
  type Resolution,
  type Row,
  sameValue,
} from "#protocol";
import { definitionError } from "../define/names.js";
import type { ChangeView } from "../define/rules.js";
import type { Call } from "../host/call.js";
import { project } from "../host/projection.js";
import { permits } from "./authorize.js";
import { type Change, viewOf } from "./change.js";
import type { FoundConflict } from "./check-tokens.js";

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
      return canInsert && (await permits(call, set, { op: "insert", key, values: change.values }))
        ? ["ClientWins", "StoreWins"]
        : ["StoreWins"];
    }
    case "delete-update":
      return ["ClientWins", "StoreWins"];
    case "delete-delete":
      return ["ClientWins", "StoreWins", "Merge"];
    case "insert-insert":
      return (await permits(call, set, { op: "update", key, values: change.values }))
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

/** Asks each set's `onConflict`. Gives the changes to try in place of those that it settled, and the open conflicts. */
export async function resolveConflicts(
  call: Call,
  sent: readonly Change[],
  conflicts: readonly FoundConflict[],
): Promise<{ settled: Change[]; open: FoundConflict[] }> {
  const settled: Change[] = [];
  const open: FoundConflict[] = [];
  let changeset: ChangeView[] | undefined;
  for (const conflict of conflicts) {
    const { change, set, key, kind, store, fields } = conflict;
    // Dropping one of these would commit the rest of the changeset without the very check that guards it.
    const isGuard =
      change.ensureUnchanged || set !== change.set || fields.includes(PARENT_VERSION) || (!!set.parent && !store);
    if (!set.rules.onConflict || isGuard || change.ifMatch || change.settled) {
      open.push(conflict);
      continue;
    }
    changeset ??= sent.map(viewOf);
    const client =
      change.op === "delete"
        ? null
        : { ...(store && project(set, store)), ...key, ...change.original, ...change.values };
    const event = {
      ctx: call.ctx,
      kind,
      key: { ...key },
      client: client && { ...client },
      store: store ? { ...store } : null,
      original: { ...change.original },
      changeset,
    };
    const answer: unknown = await set.rules.onConflict(event as never);
    if (answer === undefined || answer === null) open.push(conflict);
    else settled.push(replacement(conflict, client, answer));
  }
  return { settled, open };
}

function replacement({ change, set, key, kind, store }: FoundConflict, client: Row | null, answer: unknown): Change {
  const { resolution: named, merged } = isPlainObject(answer) ? answer : { resolution: answer, merged: undefined };
  const resolution = named === "ServerWins" ? "StoreWins" : named;
  if (resolution !== "ClientWins" && resolution !== "StoreWins" && !(resolution === "Merge" && isPlainObject(merged))) {
    throw definitionError(
      `${set.name}.onConflict must answer "ClientWins", "StoreWins", { resolution: "Merge", merged } or nothing.`,
    );
  }
  const base = { ...change, settled: { kind, resolution: resolution as Resolution, store }, values: {} };
  // What a merge leaves out stays as the store has it, or, if the row is gone, as the client does.
  const winner = resolution === "Merge" ? { ...(!store && client), ...(merged as Row) } : client;
  if (resolution === "StoreWins" || (!winner && !store)) return { ...base, op: "check", actions: [] };
  if (!winner) return base;
  const writable = [...(store ? set.roles.updatable : set.roles.insertable)];
  const row = { ...winner, ...key };
  const fields = writable.filter(
    (field) => row[field] !== undefined && !(store && sameValue(row[field], store[field])),
  );
  return {
    ...base,
    op: store ? "update" : "insert",
    values: Object.fromEntries(fields.map((field) => [field, row[field]])),
  };
}
