import { sameValue } from "#protocol";
import { noteDiscarded } from "../bases/entered.js";
import { type Change, type Conflicted, isConflicted } from "../ledger/change.js";
import { CLIENT } from "../ledger/changeset.js";
import { viewOf } from "../ledger/stack.js";
import { misuse } from "../model/misuse.js";
import { sameItems } from "../model/same-items.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import { compare } from "./compare.js";
import type { Conflict } from "./conflict.js";
import { resolveChanges } from "./resolve.js";
import { readValues } from "./values.js";

/** Only a cache, which gives a conflict a stable identity. */
const made = new WeakMap<Change, { changes: readonly Change[]; conflict: Conflict }>();

/** The open conflict on a change. It is the same object until its writer's changes to the row are different ones. */
export function conflictOf(state: State, change: Change | undefined): Conflict | undefined {
  const set = change && state.sets.get(change.set);
  if (!set || !isConflicted(change)) return undefined;
  const changes = chainOf(state, change);
  const known = made.get(change);
  if (known && sameItems(known.changes, changes)) return known.conflict;
  const conflict = Object.freeze(describe(state, set, changes, change));
  made.set(change, { changes, conflict });
  return conflict;
}

/**
 * The changes that a resolution bears on: those of the same writer to the same row. Other writers' conflict for
 * themselves. What a closed editor has kept is nobody's to see.
 */
export function chainOf(state: State, change: Change): readonly Change[] {
  const { ledger, editors } = state;
  const writer = state.writerOf(change);
  const changes = writer.ownChanges(change.set, change.id);
  return writer.id === CLIENT || editors.has(writer.id)
    ? changes
    : changes.filter(({ slot }) => !ledger.isIn(slot, "open"));
}

function describe(state: State, set: SetModel, changes: readonly Change[], change: Conflicted): Conflict {
  const report = change.conflict;
  const writerId = state.ledger.writerOf(change);
  // A row that is replaced has no edits of its own to merge.
  const options = report.options.filter(
    (option) => option !== "Merge" || !(change.op === "insert" && change.replacedRow),
  );
  const comparison = compare(set, changes, change);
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
      const values = readValues(set, set.roles.updatable, given, report.store ?? undefined, viewOf(changes));
      const isSameWriter = (each: Change): boolean =>
        each.slot === change.slot || state.ledger.writerOf(each) === writerId;
      state.run((foreign) => {
        const open = state.ledger.changesTo(set.name, change.id).filter(isConflicted).find(isSameWriter);
        if (!open || !sameValue(open.conflict.store, report.store)) {
          if (foreign) return;
          throw misuse(
            `This conflict on ${report.set} is no longer open. The open ones are in the client's "conflicts".`,
          );
        }
        const [writer, now] = [state.writerOf(open), chainOf(state, open)];
        const { overlap, merged } = sameItems(now, changes) ? comparison : compare(set, now, open);
        const missing = resolution === "Merge" ? overlap.filter((field) => !(field in values)) : [];
        if (missing.length > 0) {
          throw misuse(
            `Both sides changed ${missing.join(", ")} of ${set.name} ${Object.values(report.key).join(", ")}. Pass the merged values: resolve("Merge", { ${missing.join(", ")} }).`,
          );
        }
        const rewrites = resolveChanges(writer, set, now, open.conflict, resolution, values, merged);
        const givenUp = resolution === "StoreWins" ? rewrites.filter(({ to }) => !to) : [];
        for (const { from } of givenUp) noteDiscarded(state.bases, set, from);
        for (const { from, to } of rewrites) state.ledger.replace(from, to);
        writer.onResolved();
      });
    },
  };
}

export function conflictsIn(state: State, slots: readonly string[]): Conflict[] {
  return slots.flatMap((slot) => state.ledger.changesOf(slot).flatMap((change) => conflictOf(state, change) ?? []));
}
