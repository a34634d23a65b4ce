import type { SealedChangeset } from "../ledger/changeset.js";
import { misuse } from "../model/misuse.js";
import type { Writer } from "../state/writer.js";
import { afterSealing, refusedSitting, reopen, type TakeBack, whileOpen } from "./take-back.js";
import {
  changedFields,
  type RowEdit,
  type Sitting,
  StepRecorder,
  sameEdit,
  setsOnlyValues,
  type UndoStep,
} from "./undo-step.js";

/** Older steps are forgotten. */
const MAX_STEPS = 1000;

/** An editor's steps, for undo and redo. Taking a step back is itself a step, which goes on the other list. */
export class History {
  #done: UndoStep[] = [];
  #undone: UndoStep[] = [];
  #sitting: Sitting = {};
  /** The last step, if more typing in its field would be part of it. */
  #typing: UndoStep | undefined;
  #isInStep = false;
  /** Whose steps these are, once a user is known. */
  #user: string | undefined;
  /** For each list, whether its last step can be taken back, as of some revision of the ledger and the cache. */
  readonly #answers = new Map<UndoStep[], { revision: number; step: UndoStep; isPossible: boolean }>();

  constructor(private readonly writer: Writer) {}

  get isEmpty(): boolean {
    return this.#done.length + this.#undone.length === 0;
  }

  get canUndo(): boolean {
    this.#forgetOtherUser();
    return this.#canTakeBack(this.#done);
  }

  get canRedo(): boolean {
    this.#forgetOtherUser();
    return this.#canTakeBack(this.#undone);
  }

  /** Runs one edit, or with `isGroup` any number, as a step. Inside another step, they are part of that. */
  record<T>(edits: () => T, isGroup: boolean = false): T {
    if (this.#isInStep) return edits();
    this.#forgetOtherUser();
    return this.#asStep(edits, isGroup, (step) => {
      this.#undone.length = 0;
      const typed = isGroup ? undefined : typedField(step);
      const joined = typed !== undefined && this.#typing && typedOn(this.writer, this.#typing, step, typed);
      if (joined) this.#done.pop();
      const latest = joined || step;
      const isVoid = !!joined && joined.rows.every(({ before, after }) => sameEdit(before, after));
      if (!isVoid && this.#done.push(latest) > MAX_STEPS) this.#done.shift();
      this.#typing = typed === undefined || isVoid ? undefined : latest;
    });
  }

  undo(): boolean {
    return this.canUndo && this.#takeBack(this.#done, this.#undone);
  }

  redo(): boolean {
    return this.canRedo && this.#takeBack(this.#undone, this.#done);
  }

  /** The open edits have gone into this changeset. */
  onSealed(changeset: SealedChangeset | undefined): void {
    this.#sitting.slot = changeset?.replaces.length === 0 ? changeset.slot : undefined;
    this.#sitting = {};
    this.#typing = undefined;
    // With nothing to seal, the ledger has not changed, but the undone steps can no longer be simply put back.
    this.#answers.clear();
  }

  clear(): void {
    [this.#done, this.#undone, this.#typing] = [[], [], undefined];
    this.#answers.clear();
  }

  #forgetOtherUser(): void {
    const { user } = this.writer.state.ledger;
    if (this.#user !== undefined && this.#user !== user) this.clear();
    this.#user = user;
  }

  /** Listeners hear of the step only when the lists have it, so that they read the right `canUndo`. */
  #asStep<T>(edits: () => T, isGroup: boolean, onStep: (step: UndoStep) => void): T {
    const { state, id } = this.writer;
    const recorder = new StepRecorder(this.writer);
    const run = (): T => {
      this.#isInStep = true;
      try {
        return edits();
      } finally {
        this.#isInStep = false;
        const step = recorder.finish(this.#sitting);
        if (step) onStep(step);
      }
    };
    // A group is the application's own code, which may do anything else to the client too.
    return state.batch(run, () => (recorder.isPrivate && !isGroup ? id : undefined));
  }

  #wayBack(step: UndoStep): TakeBack | undefined {
    return (step.sitting === this.#sitting && whileOpen(this.writer, step)) || afterSealing(this.writer, step);
  }

  #canTakeBack(steps: UndoStep[]): boolean {
    const step = steps.at(-1);
    if (!step) return false;
    const { ledger, cache } = this.writer.state;
    const revision = ledger.revision + cache.revision;
    const known = this.#answers.get(steps);
    if (known?.revision === revision && known.step === step) return known.isPossible;
    const isPossible = !!refusedSitting(this.writer, step) || !!this.#wayBack(step);
    this.#answers.set(steps, { revision, step, isPossible });
    return isPossible;
  }

  #takeBack(from: UndoStep[], to: UndoStep[]): boolean {
    const { writer } = this;
    if (this.#isInStep) throw misuse("undo and redo cannot be part of asOneStep.");
    const step = from.at(-1) as UndoStep;
    const refused = refusedSitting(writer, step);
    const takeBack = (): boolean => {
      const wayBack = this.#wayBack(step);
      if (!wayBack) return false;
      from.pop();
      this.#typing = undefined;
      this.#asStep(wayBack, false, (inverse) => to.push(inverse));
      return true;
    };
    if (!refused) return takeBack();
    return writer.state.batch(() => {
      reopen(writer, refused);
      this.#sitting = step.sitting as Sitting;
      return takeBack();
    });
  }
}

/** The one field that a step sets, if it does nothing else. A checkbox is not typed in. */
function typedField({ rows, sitting }: UndoStep): string | undefined {
  const [row] = rows;
  if (!row || rows.length > 1 || !sitting || !setsOnlyValues(row)) return undefined;
  const [field, ...others] = changedFields(row);
  const isTyped = field !== undefined && others.length === 0 && row.set.description.fields[field]?.kind !== "boolean";
  return isTyped ? field : undefined;
}

/** One step for both, if `earlier` typed in the same field. */
function typedOn(writer: Writer, earlier: UndoStep, later: UndoStep, field: string): UndoStep | undefined {
  const [first, last] = [earlier.rows[0] as RowEdit, later.rows[0] as RowEdit];
  const isSameRow = first.set === last.set && writer.state.bases.keys.idAfter(first.set, first.id) === last.id;
  if (!isSameRow || typedField(earlier) !== field) return undefined;
  return { ...earlier, rows: [{ ...last, before: first.before, viewBefore: first.viewBefore }] };
}
