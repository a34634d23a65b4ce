import { sameValue } from "#protocol";
import { noteDiscarded } from "../bases/entered.js";
import { type Conflicted, isConflicted } from "../ledger/change.js";
import type { Stack } from "../ledger/stack.js";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import type { Writer } from "../state/writer.js";
import { compare } from "./compare.js";
import type { Conflict } from "./conflict.js";
import { resolveChanges } from "./resolve.js";
import { readValues } from "./values.js";

/** Only a cache, which gives a conflict a stable identity. */
const made = new WeakMap<Stack, Conflict>();

/** The row's open conflict. It is the same object until the row's changes are different ones. */
export function conflictOf(writer: Writer, stack: Stack | undefined): Conflict | undefined {
  const change = stack?.changes.find(isConflicted);
  const set = change && writer.state.sets.get(change.set);
  if (!stack || !change || !set) return undefined;
  if (!made.has(stack)) made.set(stack, Object.freeze(describe(writer, set, stack, change)));
  return made.get(stack);
}

function describe(writer: Writer, set: SetModel, stack: Stack, change: Conflicted): Conflict {
  const { state } = writer;
  const report = change.conflict;
  // A row that is replaced has no edits of its own to merge.
  const options = report.options.filter(
    (option) => option !== "Merge" || !(change.op === "insert" && change.replacedRow),
  );
  const comparison = compare(set, stack.changes, change);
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
        const now = writer.stack(set.name, change.id);
        const open = now?.changes.find(isConflicted);
        if (!now || !open || !sameValue(open.conflict.store, report.store)) {
          if (foreign) return;
          throw misuse(
            `This conflict on ${report.set} is no longer open. The open ones are in the client's "conflicts".`,
          );
        }
        const { overlap, merged } = now === stack ? comparison : compare(set, now.changes, open);
        const missing = resolution === "Merge" ? overlap.filter((field) => !(field in values)) : [];
        if (missing.length > 0) {
          throw misuse(
            `Both sides changed ${missing.join(", ")} of ${set.name} ${Object.values(report.key).join(", ")}. Pass the merged values: resolve("Merge", { ${missing.join(", ")} }).`,
          );
        }
        const rewrites = resolveChanges(writer, set, now.changes, open.conflict, resolution, values, merged);
        const givenUp = resolution === "StoreWins" ? rewrites.filter(({ to }) => !to) : [];
        for (const { from } of givenUp) noteDiscarded(state.bases, set, from);
        for (const { from, to } of rewrites) state.ledger.replace(from, to);
      });
    },
  };
}

export function conflictsIn(state: State, slots: readonly string[]): Conflict[] {
  return slots.flatMap((slot) => {
    const writer = state.writerOf({ slot });
    const conflicted = state.ledger.changesOf(slot).filter(isConflicted);
    return conflicted.flatMap(({ set, id }) => conflictOf(writer, writer.stack(set, id)) ?? []);
  });
}
