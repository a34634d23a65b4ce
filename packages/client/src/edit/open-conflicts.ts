import { PARENT_VERSION, type Row, sameValue } from "#protocol";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { sameStored } from "../model/spelling.js";
import { type Conflicted, isConflicted } from "../state/change.js";
import { expectedRow } from "../state/expected-row.js";
import { editedFields, latestExpectedRow, type Stack, untilRemoved, viewOf } from "../state/stack.js";
import type { State } from "../state/state.js";
import type { Conflict } from "./conflict.js";
import { noteDiscarded } from "./count-once.js";
import { mergedValue, mergeOf } from "./merge-fields.js";
import { resolveChanges } from "./resolve.js";
import { readValues } from "./values.js";

/** Only a cache, which gives a conflict a stable identity. */
const made = new WeakMap<Stack, Conflict>();

/** The row's open conflict. It is the same object until the row's changes are different ones. */
export function conflictOf(state: State, stack: Stack | undefined): Conflict | undefined {
  const change = stack?.changes.find(isConflicted);
  const set = change && state.sets.get(change.set);
  if (!stack || !change || !set) return undefined;
  if (!made.has(stack)) made.set(stack, Object.freeze(describe(state, set, stack, change)));
  return made.get(stack);
}

function compare(
  state: State,
  set: SetModel,
  stack: Stack,
  change: Conflicted,
): Pick<Conflict, "original" | "current" | "fields" | "overlap" | "merged"> {
  const { kind, store, set: name } = change.conflict;
  // A new child's conflict is with its parent, of which it has changed no field.
  if (name !== set.name) return { original: store, current: store, fields: [], overlap: [], merged: {} };
  const changes = untilRemoved(stack.changes);
  const current = change.op === "delete" ? null : (viewOf(changes) ?? null);
  // Later changesets hold the originals that their own editors saw.
  const original = kind === "insert-insert" ? null : latestExpectedRow(changes);
  const edited = editedFields(changes);
  const data = set.roles.names.filter((field) => field !== set.roles.timestamp && field !== PARENT_VERSION);
  const hasMoved = (field: string, base: Row | null): boolean =>
    !!base && field in base && !sameValue(base[field], store?.[field]);
  const differsFromStore = (field: string): boolean =>
    !!current && !!store && edited.has(field) && !sameStored(set, field, current, store);
  const fields = data.filter(
    (field) =>
      store &&
      (original
        ? hasMoved(field, original) ||
          changes.some((each) => field in each.values && hasMoved(field, expectedRow(each)))
        : differsFromStore(field)),
  );
  // Two people who each took one from a count took two, although they wrote the same number.
  const addsUp = (field: string): boolean =>
    kind === "update-update" && set.description.fields[field]?.merge === "sum" && current?.[field] !== null;
  const contested = fields.filter(
    (field) => set.roles.updatable.has(field) && edited.has(field) && (differsFromStore(field) || addsUp(field)),
  );
  const merged: Record<string, unknown> = {};
  for (const field of contested) {
    const last = changes.findLast(({ values }) => field in values);
    const canMerge = kind === "update-update" && last && store && mergeOf(state, set, field);
    const value = canMerge ? mergedValue(state, set, last, field, store) : undefined;
    if (value !== undefined) merged[field] = value;
  }
  const overlap = contested.filter((field) => !(field in merged));
  return { original: Object.freeze(original), current, fields, overlap, merged: Object.freeze(merged) };
}

function describe(state: State, set: SetModel, stack: Stack, change: Conflicted): Conflict {
  const report = change.conflict;
  // A row that is replaced has no edits of its own to merge.
  const options = report.options.filter(
    (option) => option !== "Merge" || !(change.op === "insert" && change.replacedRow),
  );
  const comparison = compare(state, set, stack, change);
  return {
    set: report.set,
    key: report.key,
    kind: report.kind,
    store: report.store,
    isDeleted: !report.store,
    isDependency: change.op === "check",
    options,
    ...comparison,
    resolve(resolution, given = {}) {
      if (!options.includes(resolution)) {
        throw misuse(
          `This ${report.kind} conflict on ${report.set} cannot be resolved with ${String(resolution)}. Use ${options.join(" or ")}.`,
        );
      }
      if (resolution !== "Merge" && Object.keys(given).length > 0) throw misuse(`Only "Merge" takes values.`);
      const values = readValues(set, set.roles.updatable, given, report.store ?? undefined, stack.view);
      state.run((foreign) => {
        const now = state.ledger.stack(set.name, change.id);
        const open = now?.changes.find(isConflicted);
        if (!now || !open || !sameValue(open.conflict.store, report.store)) {
          if (foreign) return;
          throw misuse(
            `This conflict on ${report.set} is no longer open. The open ones are in the client's "conflicts".`,
          );
        }
        const { overlap, merged } = now === stack ? comparison : compare(state, set, now, open);
        const missing = resolution === "Merge" ? overlap.filter((field) => !(field in values)) : [];
        if (missing.length > 0) {
          throw misuse(
            `Both sides changed ${missing.join(", ")} of ${set.name} ${Object.values(report.key).join(", ")}. Pass the merged values: resolve("Merge", { ${missing.join(", ")} }).`,
          );
        }
        const rewrites = resolveChanges(state, set, now.changes, open.conflict, resolution, values, merged);
        if (resolution === "StoreWins")
          noteDiscarded(
            state,
            rewrites.flatMap(({ from, to }) => (to ? [] : [from])),
          );
        for (const { from, to } of rewrites) state.ledger.replace(from, to);
      });
    },
  };
}

export function conflictsIn(state: State, slots: readonly string[]): Conflict[] {
  return slots.flatMap((slot) =>
    state.ledger
      .changesOf(slot)
      .flatMap(({ set, id, conflict }) => (conflict && conflictOf(state, state.ledger.stack(set, id))) || []),
  );
}
