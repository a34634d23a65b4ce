import { ensure, type IfmatchError, type Row } from "#protocol";
import type { ChildChoice, Conflict, ConflictChild, ResolutionOrRestore } from "../../edit/conflict.js";
import { Listeners, type Observer } from "../observer.js";
import { Choices, chosenValues, undecidedAmong } from "./choices.js";
import {
  type AnyConflict,
  type Choice,
  type ComparedField,
  type ConflictField,
  compareFields,
  type FieldName,
  type Side,
  type Sides,
} from "./fields.js";

/** One of a document's children, ready to be shown and decided. */
export interface ResolverChild {
  /** The row, with what each side did to it. */
  readonly child: ConflictChild;
  /** Every field of the row, in its order. */
  readonly fields: readonly ConflictField[];
  /** What `keep` was told, for a child that `isContested`. */
  readonly kept: Side | null;
  /** A merge needs no further choice for it. */
  readonly isDecided: boolean;
  /** Picks a value for one of its overlaps, as the resolver's own `choose` does. */
  choose(field: string, choice: Choice, own?: unknown): void;
  /** Says whose change stands, where one side removed the row and the other changed it. */
  keep(side: Side): void;
}

/** A conflict, ready to be shown and resolved. */
export interface ConflictResolverState<C extends AnyConflict = Conflict> {
  /** Every field of the row, in its order. */
  readonly fields: readonly ConflictField<FieldName<C>>[];
  /** The overlaps that have no choice yet. */
  readonly undecided: readonly FieldName<C>[];
  /** The conflict's `children`, or its `newChild`. Empty if it has neither. */
  readonly children: readonly ResolverChild[];
  /** A merge needs no further choice, for the row or for a child. */
  readonly isDecided: boolean;
  /** Why the last call of `resolve` failed. */
  readonly error: IfmatchError | null;
  /** Picks a value for an overlap; `"own"` takes it as `own`. The choice lapses if either side's value changes. */
  choose(field: FieldName<C>, choice: Choice, own?: unknown): void;
  /** As the conflict's own `resolve`, but `"Merge"` takes the choices, under `values`, and a failure gives false. */
  resolve(resolution: ResolutionOrRestore, values?: Parameters<C["resolve"]>[1]): boolean;
}

/** A conflict with the fields of its rows. Texts take time, so each row is compared once, when it is first read. */
interface Compared {
  readonly conflict: Conflict;
  readonly fields: Map<Sides, readonly ComparedField[]>;
}

/**
 * A user's choices for a conflict. The client replaces a conflict with another object whenever it changes, and the
 * choices outlast that. So the conflict is given at each read.
 */
export class ResolverObserver implements Observer<ConflictResolverState, Conflict> {
  readonly #listeners = new Listeners();
  readonly #choices = new Choices();
  #failure: { readonly conflict: Conflict; readonly error: IfmatchError } | undefined;
  #compared: Compared | undefined;
  /** For the conflict in `#compared`, until the next choice or failure. */
  #snapshot: ConflictResolverState | undefined;

  readonly subscribe: (listener: () => void) => () => void = this.#listeners.subscribe;

  readonly getSnapshot = (conflict: Conflict): ConflictResolverState => {
    if (this.#compared?.conflict !== conflict) {
      this.#compared = { conflict, fields: new Map() };
      this.#snapshot = undefined;
    }
    this.#snapshot ??= this.#snapshotOf(this.#compared);
    return this.#snapshot;
  };

  /** It reads no client, so a server shows the same. */
  readonly getServerSnapshot: (conflict: Conflict) => ConflictResolverState = this.getSnapshot;

  #snapshotOf(compared: Compared): ConflictResolverState {
    const { conflict } = compared;
    const fields = this.#fieldsOf(compared, conflict);
    const undecided = undecidedAmong(fields);
    const { newChild, children: rows = newChild ? [newChild] : [] } = conflict;
    const children = rows.map((child) => this.#childOf(compared, child));
    return {
      fields,
      undecided,
      children,
      isDecided: undecided.length === 0 && children.every(({ isDecided }) => isDecided),
      error: this.#failure?.conflict === conflict ? this.#failure.error : null,
      choose: (name, choice, own) => this.#choose(conflict, name, choice, own),
      resolve: (resolution, values) => this.#resolve(compared, resolution, values),
    };
  }

  #childOf(compared: Compared, child: ConflictChild): ResolverChild {
    const kept = this.#choices.kept(child);
    let known: readonly ConflictField[] | undefined;
    const fields = (): readonly ConflictField[] => {
      known ??= this.#fieldsOf(compared, child);
      return known;
    };
    return {
      child,
      get fields() {
        return fields();
      },
      kept,
      isDecided: child.isContested ? !!kept : child.overlap.length === 0 || undecidedAmong(fields()).length === 0,
      choose: (name, choice, own) => this.#choose(child, name, choice, own),
      keep: (side) => {
        this.#choices.keep(child, side);
        this.#changed();
      },
    };
  }

  #fieldsOf({ fields }: Compared, row: Sides): ConflictField[] {
    return this.#choices.on(
      row,
      ensure(fields, row, () => compareFields(row)),
    );
  }

  #choose(row: Sides, name: string, choice: Choice, own: unknown): void {
    this.#choices.choose(row, name, choice, own);
    this.#changed();
  }

  #merge(compared: Compared, given: Row | undefined): void {
    const { conflict } = compared;
    const values = { ...chosenValues(this.#fieldsOf(compared, conflict)), ...given };
    const choiceFor = (child: ConflictChild): ChildChoice => ({
      set: child.set,
      key: child.key,
      values: chosenValues(this.#fieldsOf(compared, child)),
      keep: this.#choices.kept(child) ?? undefined,
    });
    const open = conflict.children?.filter(({ isContested, overlap }) => isContested || overlap.length > 0);
    if (open) conflict.resolve("Merge", values, open.map(choiceFor));
    else conflict.resolve("Merge", values);
  }

  #resolve(compared: Compared, resolution: ResolutionOrRestore, given: Row | undefined): boolean {
    const { conflict } = compared;
    const before = this.#failure;
    try {
      if (resolution === "Merge") this.#merge(compared, given);
      else conflict.resolve(resolution, given);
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
