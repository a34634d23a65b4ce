import { sameValue } from "#protocol";
import { noteDiscarded } from "../bases/entered.js";
import { type Change, type ChangeConflict, type Conflicted, isConflicted } from "../ledger/change.js";
import { viewOf } from "../ledger/stack.js";
import { leaveOutOfLater } from "../merges/across-writers.js";
import { misuse } from "../model/misuse.js";
import { sameItems } from "../model/same-items.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import { chainOf } from "./chain.js";
import { compare } from "./compare.js";
import type { Conflict, ResolutionOrRestore } from "./conflict.js";
import { describeNewChild, followParent } from "./new-children.js";
import { dropLooseLinks } from "./reject.js";
import { resolveChanges } from "./resolve.js";
import { restore } from "./restore.js";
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

/** Throws unless the conflict can take this resolution, with these arguments. */
export function checkResolution(
  { kind, set, options, canRestore }: Pick<Conflict, "kind" | "set" | "options" | "canRestore">,
  resolution: ResolutionOrRestore,
  hasValues: boolean,
): void {
  const possible: ResolutionOrRestore[] = canRestore ? [...options, "Restore"] : [...options];
  if (!possible.includes(resolution)) {
    const why =
      resolution === "Restore" ? " It needs a soft-deleted row, leave to restore it, and a server that can." : "";
    throw misuse(
      `This ${kind} conflict on ${set} cannot be resolved with ${String(resolution)}.${why} Use ${possible.join(" or ")}.`,
    );
  }
  if (resolution !== "Merge" && hasValues) throw misuse(`Only "Merge" takes values.`);
}

function describe(state: State, set: SetModel, changes: readonly Change[], change: Conflicted): Conflict {
  const report = change.conflict;
  const writerId = state.ledger.writerOf(change);
  // A row that is replaced has no edits of its own to merge.
  const options = report.options.filter(
    (option) => option !== "Merge" || !(change.op === "insert" && change.replacedRow),
  );
  const comparison = compare(set, changes, change);
  const canRestore = !!report.restorable;
  const parent = report.set === set.name ? undefined : state.sets.get(report.set);
  return {
    set: report.set,
    key: report.key,
    kind: report.kind,
    store: report.store,
    isDeleted: !report.store,
    isDependency: change.op === "check",
    options,
    canRestore,
    ...comparison,
    ...(parent && { newChild: describeNewChild(set, changes) }),
    resolve(resolution, given = {}) {
      checkResolution({ ...report, options, canRestore }, resolution, Object.keys(given).length > 0);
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
        if (resolution === "Restore") {
          restore(writer, open);
          return writer.onResolved();
        }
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
        leaveOutOfLater(
          state.ledger,
          state.sets,
          givenUp.map(({ from }) => from),
        );
        for (const { from, to } of rewrites) state.ledger.replace(from, to);
        for (const { from } of givenUp) dropLooseLinks(writer, from);
        // Once for all the new children that were refused together.
        const isLast = (): boolean => !hasConflictOn(state, open.slot, report);
        if (parent && report.store && resolution !== "StoreWins" && isLast())
          followParent(writer, parent, report.store);
        writer.onResolved();
      });
    },
  };
}

function hasConflictOn({ ledger }: State, slot: string, { set, key }: ChangeConflict): boolean {
  for (const change of ledger.contents(slot))
    if (change.set !== set && change.conflict?.set === set && sameValue(change.conflict.key, key)) return true;
  return false;
}

export function conflictsIn(state: State, slots: readonly string[]): Conflict[] {
  return slots.flatMap((slot) => state.ledger.changesOf(slot).flatMap((change) => conflictOf(state, change) ?? []));
}
