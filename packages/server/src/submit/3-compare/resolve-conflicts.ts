import { Effort, isPlainObject, type Resolution, type Row, sameValue } from "#protocol";
import type { Call } from "../../call/call.js";
import { definitionError } from "../../define/names.js";
import type { ChangeView } from "../../define/rules.js";
import { type Change, viewOf } from "../changeset/change.js";
import type { FoundConflict } from "../changeset/conflict.js";
import { isAboutParent } from "../compositions/seams.js";
import { mergeValues } from "../merges/seams.js";
import { mergedAsAsked } from "./merge-as-asked.js";
import { reportConflicts } from "./report-conflicts.js";

/**
 * Asks each set's `onConflict`, merges the rest if the client has asked for that, and gives the changes to try in the
 * conflicting ones' places. Throws if any stays open.
 */
export async function settleConflicts(
  call: Call,
  sent: readonly Change[],
  conflicts: readonly FoundConflict[],
): Promise<Change[]> {
  const settled: Change[] = [];
  const open: FoundConflict[] = [];
  let changeset: ChangeView[] | undefined;
  for (const conflict of conflicts) {
    const { change, set, key, kind, store } = conflict;
    // Dropping one of these would commit the rest of the changeset without the very check that guards it.
    const isGuard = change.ensureUnchanged || isAboutParent(conflict);
    // Only the user can say whether a row is still to come back.
    const awaitsRestore = change.isRestore || (conflict.isSoftDeleted && !!store);
    if (!set.rules.onConflict || isGuard || awaitsRestore || change.ifMatch || change.isFollower || change.settled) {
      open.push(conflict);
      continue;
    }
    changeset ??= sent.map(viewOf);
    const client =
      change.op === "delete"
        ? null
        : { ...(store && call.projection.row(set, store)), ...key, ...change.original, ...change.values };
    const event = {
      ctx: call.ctx,
      kind,
      key: { ...key },
      client: client && { ...client },
      store: store ? { ...store } : null,
      original: { ...change.original },
      values: { ...change.values },
      ...mergeValues(conflict),
      changeset,
    };
    const answer: unknown = await set.rules.onConflict(event as never);
    if (answer === undefined || answer === null) open.push(conflict);
    else settled.push(replacement(conflict, client, answer));
  }
  const effort = new Effort();
  for (const conflict of open) {
    const merged = mergedAsAsked(conflict, effort);
    // All or none, as in the client: whoever resolves the rest sees the changeset as it conflicted.
    if (!merged) throw await reportConflicts(call, open);
    settled.push(merged);
  }
  return settled;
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
  const values = Object.fromEntries(fields.map((field) => [field, row[field]]));
  // The rule is shown only values in their stored form, so that is the form of its answer too.
  return { ...base, op: store ? "update" : "insert", values, seen: { ...values } };
}
