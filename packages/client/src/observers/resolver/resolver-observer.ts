import { type IfmatchError, type Resolution, type Row, sameValue } from "#protocol";
import type { Conflict } from "../../edit/conflict.js";
import { Listeners, type Observer } from "../observer.js";
import {
  type AnyConflict,
  type Choice,
  type ComparedField,
  type ConflictField,
  compareFields,
  type FieldName,
} from "./fields.js";

/** A conflict, ready to be shown and resolved. */
export interface ConflictResolverState<C extends AnyConflict = Conflict> {
  /** Every field of the row, in its order. */
  readonly fields: readonly ConflictField<FieldName<C>>[];
  /** The overlaps that have no choice yet. */
  readonly undecided: readonly FieldName<C>[];
  /** Why the last call of `resolve` failed. */
  readonly error: IfmatchError | null;
  /** Picks a value for an overlap; `"own"` takes it as `own`. The choice lapses if either side's value changes. */
  choose(field: FieldName<C>, choice: Choice, own?: unknown): void;
  /** As the conflict's own `resolve`, but `"Merge"` takes the choices, under `values`, and a failure gives false. */
  resolve(resolution: Resolution, values?: Parameters<C["resolve"]>[1]): boolean;
}

interface Decision {
  readonly choice: Choice;
  readonly own: unknown;
  /** What the user was looking at. */
  readonly seen: unknown;
}

/** A conflict with its fields, which are compared once, since texts take time. */
interface Compared {
  readonly conflict: Conflict;
  readonly fields: readonly ComparedField[];
}

/**
 * A user's choices for a conflict. The client replaces a conflict with another object whenever it changes, and the
 * choices outlast that. So the conflict is given at each read.
 */
export class ResolverObserver implements Observer<ConflictResolverState, Conflict> {
  readonly #listeners = new Listeners();
  readonly #decisions = new Map<string, Decision>();
  #failure: { readonly conflict: Conflict; readonly error: IfmatchError } | undefined;
  #compared: Compared | undefined;
  /** For the conflict in `#compared`, until the next choice or failure. */
  #snapshot: ConflictResolverState | undefined;

  readonly subscribe: (listener: () => void) => () => void = this.#listeners.subscribe;

  readonly getSnapshot = (conflict: Conflict): ConflictResolverState => {
    if (this.#compared?.conflict !== conflict) {
      this.#compared = { conflict, fields: compareFields(conflict) };
      this.#snapshot = undefined;
    }
    this.#snapshot ??= this.#snapshotOf(this.#compared);
    return this.#snapshot;
  };

  /** It reads no client, so a server shows the same. */
  readonly getServerSnapshot: (conflict: Conflict) => ConflictResolverState = this.getSnapshot;

  #snapshotOf(compared: Compared): ConflictResolverState {
    const { conflict } = compared;
    const fields = this.#withChoices(compared);
    const undecided = fields.filter((field) => field.isOverlap && chosenValue(field) === undefined);
    return {
      fields,
      undecided: undecided.map(({ name }) => name),
      error: this.#failure?.conflict === conflict ? this.#failure.error : null,
      choose: (name, choice, own) => {
        this.#decisions.set(name, { choice, own: choice === "own" ? own : undefined, seen: seenOf(conflict, name) });
        this.#changed();
      },
      resolve: (resolution, values) => this.#resolve(compared, resolution, values),
    };
  }

  #withChoices({ conflict, fields }: Compared): ConflictField[] {
    return fields.map((field) => {
      const decision = field.isOverlap ? this.#decisions.get(field.name) : undefined;
      const holds = decision && sameValue(decision.seen, seenOf(conflict, field.name));
      return { ...field, choice: holds ? decision.choice : null, own: holds ? decision.own : undefined };
    });
  }

  #resolve(compared: Compared, resolution: Resolution, given: Row | undefined): boolean {
    const { conflict } = compared;
    const values = resolution === "Merge" ? { ...chosenValues(this.#withChoices(compared)), ...given } : given;
    const before = this.#failure;
    try {
      conflict.resolve(resolution, values);
      this.#failure = undefined;
    } catch (error) {
      this.#failure = { conflict, error: error as IfmatchError };
    }
    const isResolved = !this.#failure;
    if (this.#failure !== before) this.#changed();
    return isResolved;
  }

  #changed(): void {
    this.#snapshot = undefined;
    this.#listeners.notify();
  }
}

const seenOf = ({ set, key, current, store }: Conflict, name: string): unknown => [
  set,
  key,
  current?.[name],
  store?.[name],
];

/** Undefined while the field has no choice, or one with no value. */
const chosenValue = (field: ConflictField): unknown => (field.choice ? field[field.choice] : undefined);

function chosenValues(fields: readonly ConflictField[]): Row {
  const chosen = fields.filter((field) => chosenValue(field) !== undefined);
  return Object.fromEntries(chosen.map((field) => [field.name, chosenValue(field)]));
}
