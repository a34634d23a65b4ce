import type { Row } from "#protocol";
import type { ChildChoice, Conflict, ConflictChild, ResolutionOrRestore } from "../edit/conflict.js";
import type { Changeset, SealedChangeset } from "../ledger/changeset.js";
import { misuse } from "../model/misuse.js";
import { isResolved } from "../queue/enter-queue.js";
import type { State } from "../state/state.js";
import type { Saver } from "./saver.js";

type Answer =
  | ResolutionOrRestore
  | {
      /** Keeps each side's own edits, with `values` on top. */
      readonly resolution: "Merge";
      /** A value for each field in the conflict's `overlap`. */
      readonly values?: Row;
      /** For a document: a choice for each of its `children` that has an `overlap` or `isContested`. */
      readonly children?: readonly ChildChoice[];
    }
  | undefined;

// biome-ignore lint/suspicious/noConfusingVoidType: a function that calls resolve itself returns void
export type OnConflict<C = Conflict> = ResolutionOrRestore | ((conflict: C) => Answer | void | Promise<Answer | void>);

/** How often one changeset is resolved and sent again before its conflicts are left open. */
export const MAX_RESUBMITS = 5;

/** Counts those rounds. Conflicts that come in parts take as many as they need, while each leaves fewer to come. */
export class Rounds {
  #count = 0;
  #fewestLeft = Number.POSITIVE_INFINITY;
  #shortestQueue = Number.POSITIVE_INFINITY;

  /** False if there have been too many. A submit of several changesets counts afresh when its queue has got shorter. */
  begin(parked: readonly Pick<Changeset, "unreported">[], queueLength: number = 1): boolean {
    if (queueLength < this.#shortestQueue) [this.#count, this.#shortestQueue] = [0, queueLength];
    const left = parked.reduce((sum, { unreported = 0 }) => sum + unreported, 0);
    if (left === 0 || left >= this.#fewestLeft) return this.#count++ < MAX_RESUBMITS;
    this.#fewestLeft = left;
    return true;
  }
}

export function checkOnConflict(onConflict: OnConflict | undefined): void {
  if (typeof onConflict === "string" && !["ClientWins", "StoreWins", "Merge", "Restore"].includes(onConflict))
    throw misuse('onConflict must be "ClientWins", "StoreWins", "Merge", "Restore" or a function.');
}

/** Whether a conflict can be given a resolution that was named without a look at it. */
export function takes(
  conflict: Pick<Conflict, "options" | "isDependency" | "overlap" | "children"> & { readonly canRestore?: boolean },
  resolution: ResolutionOrRestore,
): boolean {
  const { options, isDependency, overlap, children = [], canRestore } = conflict;
  const isRestore = resolution === "Restore";
  if (isDependency || !(isRestore ? canRestore : options.includes(resolution))) return false;
  if (resolution !== "Merge" && !isRestore) return true;
  const needsChoice = (child: ConflictChild): boolean =>
    child.overlap.length > 0 || (child.isContested && !(isRestore && child.canRestore));
  return overlap.length === 0 && !children.some(needsChoice);
}

/** Those of `conflicts` that are still open, as they are now. */
export function stillOpen(saver: Saver, conflicts: readonly Conflict[]): Conflict[] {
  const keys = new Set(conflicts.map(({ key }) => key));
  const { parked } = saver.state.ledger;
  return saver.conflictsIn(parked.map(({ slot }) => slot)).filter(({ key }) => keys.has(key));
}

/** Resolves what `onConflict` can. An answer that comes after `stop` has aborted is not used. */
export async function applyOnConflict(
  state: State,
  conflicts: readonly Conflict[],
  onConflict: OnConflict,
  stop?: AbortSignal,
): Promise<void> {
  if (typeof onConflict === "string") {
    // All or none, so that whoever resolves the rest sees the changeset as it conflicted.
    if (!conflicts.every((conflict) => takes(conflict, onConflict))) return;
    return state.batch(() => {
      const unresolved = state.ledger.parked.filter((changeset) => !isResolved(state, changeset));
      for (const conflict of conflicts) conflict.resolve(onConflict);
      if (onConflict === "Merge") markMerging(state, unresolved);
    });
  }
  for (const conflict of conflicts) {
    const answer = await onConflict(conflict);
    if (stop?.aborted) return;
    if (typeof answer === "string") conflict.resolve(answer);
    else if (answer) conflict.resolve(answer.resolution, answer.values, answer.children);
  }
}

/** Lets the server merge those of these changesets that are now resolved. A function has to see each conflict itself. */
function markMerging(state: State, wereUnresolved: readonly SealedChangeset[]): void {
  const { ledger } = state;
  const current = (slot: string): SealedChangeset => ledger.changeset(slot) as SealedChangeset;
  const resolved = wereUnresolved.filter(({ slot }) => current(slot) && isResolved(state, current(slot)));
  state.run(() => {
    for (const { slot, id } of resolved)
      if (current(slot)?.id === id) ledger.putChangeset(slot, { ...current(slot), isMerging: true });
  });
}
