import type { Conflict } from "../edit/conflict.js";
import { conflictsIn } from "../edit/open-conflicts.js";
import type { Changeset } from "../ledger/changeset.js";
import type { SetModel } from "../model/sets.js";
import type { Sealed } from "../queue/seal.js";
import { Writer } from "../state/writer.js";

/** A writer as the application meets it: one that submits, and hears of conflicts. This is the client's. An editor extends it. */
export class Saver extends Writer {
  /** The open conflicts of some parked changesets. */
  conflictsIn(slots: readonly string[]): Conflict[] {
    return conflictsIn(this.state, slots);
  }

  /** All that come to it. */
  openConflicts(): Conflict[] {
    return this.conflictsIn(this.state.ledger.parked.filter(this.answersFor).map(({ slot }) => slot));
  }

  /** The conflict of the document whose root this row is. The client's own conflicts are all of single rows. */
  documentConflictOn(_set: SetModel, _target: unknown): Conflict | undefined {
    return undefined;
  }

  /** The changesets that `pending` lists. */
  listed(): readonly Changeset[] {
    return this.changesets;
  }

  /** The ids of the changesets that a submit has to see accepted. */
  awaitedOf(sealed: Sealed): readonly string[] {
    return sealed.awaited;
  }

  /** Whether a submit that has its answers goes on waiting while others' changesets are sent. */
  get awaitsQueue(): boolean {
    return true;
  }

  /** Called when its open edits are sealed. Not again if that is replayed. */
  onSealed(_sealed: Sealed): void {}
}
