import { noteDiscarded } from "../bases/entered.js";
import { type Change, isConflicted } from "../ledger/change.js";
import type { SealedChangeset } from "../ledger/changeset.js";
import type { SetModel } from "../model/sets.js";
import type { Settlement } from "../state/notice.js";
import type { Writer } from "../state/writer.js";
import { isStill, openChangeAt } from "./undo-step.js";

// Two tabs can share a kept editor, but each has a history of its own. Going back over what the other has done would lose
// that, or take off an amount twice. So a history ends when another tab acts in its editor. To send a changeset is no act.

/** Tells another tab's acts in an editor from this tab's. */
export class OtherTabs {
  /** The ids under which this tab has sealed the editor's edits, until they are saved. */
  readonly #sealedHere = new Set<string>();

  constructor(private readonly writer: Writer) {}

  onSealed(id: string | null): void {
    if (id) this.#sealedHere.add(id);
  }

  /** A changeset has ended that was sealed in another tab, or whose conflict has already been resolved there. */
  hasActedOn(settlement: Settlement): boolean {
    const { id, replaces, slot, error } = settlement;
    const wasSealedHere = this.#wasSealedHere(settlement);
    if (!error) for (const each of [id, ...replaces]) this.#sealedHere.delete(each);
    const isResolved = error?.code === "CONFLICT" && ![...this.writer.state.ledger.contents(slot)].some(isConflicted);
    return !wasSealedHere || isResolved;
  }

  #wasSealedHere({ id, replaces }: Pick<Settlement, "id" | "replaces">): boolean {
    return [id, ...replaces].some((each) => this.#sealedHere.has(each));
  }

  /**
   * Call it before other tabs' writes are taken in, and its result afterwards. That notes the open edits which they have
   * given up, so that a form here no longer counts their amounts as entered.
   */
  watchDiscards(): (() => void) | undefined {
    const { writer } = this;
    const { ledger, sets, bases } = writer.state;
    const since = bases.lineage.count;
    const open = [...ledger.contents(writer.open?.slot ?? "")].filter(({ set }) => sets.get(set)?.merges.size);
    if (open.length === 0) return undefined;
    const sealed = new Set(ledger.queue.map(({ slot }) => slot));
    return () => {
      for (const change of open) {
        const set = sets.get(change.set) as SetModel;
        const id = bases.keys.idAfter(set, change.id);
        const isPending = writer.ownChanges(set.name, id).some(({ slot }) => !sealed.has(slot));
        const isSaved = bases.lineage
          .writesAfter(set, id, since)
          .some((write) => write.writer === writer.id && !sealed.has(write.slot ?? ""));
        if (!isPending && !isSaved) noteDiscarded(bases, set, change);
      }
    };
  }

  /** Call it before other tabs' writes are taken in. Afterwards, its result says whether they have acted. */
  watch(): () => boolean {
    const { writer } = this;
    const { ledger, sets } = writer.state;
    const openChanges = (): Change[] => [...ledger.contents(writer.open?.slot ?? "")];
    const open = openChanges();
    const sealed = new Set(ledger.queue.filter(writer.owns).map(({ slot }) => slot));
    const parked = ledger.parked.filter(writer.owns).flatMap(({ slot }) => [...ledger.contents(slot)]);
    const isOpenStill = (change: Change): boolean => {
      const set = sets.get(change.set);
      return !set || isStill(writer, openChangeAt(writer, set, change.id), change);
    };
    const isParkedStill = ({ slot, set, id, conflict }: Change): boolean => {
      const now = ledger.changeAt(slot, set, id);
      return !!now && !now.conflict === !conflict;
    };
    const isNew = (each: SealedChangeset): boolean => !sealed.has(each.slot) && !this.#wasSealedHere(each);
    return () =>
      openChanges().length !== open.length ||
      !open.every(isOpenStill) ||
      !parked.every(isParkedStill) ||
      ledger.queue.filter(writer.owns).some(isNew);
  }
}
