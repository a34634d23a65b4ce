import { isPlainObject, type Row, sameFields, sameValue, uncarriedType } from "#protocol";
import type { Entry } from "../edit/entry.js";
import { sameRow } from "../model/rows.js";
import { readRow } from "../sync/hydrate.js";
import { internalsOf, isStandIn, type Reversals } from "../sync/set-internals.js";
import { DETACHED, NONE } from "./empty.js";
import { Listeners, type Observer, type Source, stabilizer, subscribeToAll } from "./observer.js";

type Writable<Patch> = {
  [F in keyof Patch]-?: [Exclude<Patch[F], undefined>] extends [never] ? never : F;
}[keyof Patch];

/** A form on one row. What is entered stays in the form until `apply`. */
export interface EditForm<R, Patch> {
  /** The row that the form holds, under what has been entered. Undefined until the client has the row. */
  readonly values: R | undefined;
  /** The fields that have been entered and not applied. */
  readonly changedFields: readonly (keyof R & string)[];
  /** Something has been entered and not applied. */
  readonly isDirty: boolean;
  /** Someone else has changed the row that the form holds, or the client no longer has it. */
  readonly isStale: boolean;
  /** Why each field was refused. Entering a field clears its message. */
  readonly errors: { readonly [F in keyof R]?: string };
  /** Why the row as a whole was refused. */
  readonly rowError: string | undefined;
  /** Enters a value. Entering the held row's value again leaves the field unchanged. */
  set<F extends Writable<Patch>>(field: F, value: Exclude<Patch[F], undefined>): void;
  /** Makes what has been entered an edit of the held row, and gives the new row. It sends nothing. */
  apply(): R | undefined;
  /** Drops what has been entered, and takes the row as the client has it now. */
  reset(): void;
}

export interface FormSet extends Source {
  get(key: unknown): Row | undefined;
  hydrate(rows: readonly unknown[]): boolean;
  entry(row: unknown): Entry;
  update(row: Row, patch: Row): Row;
}

export interface FormSnapshot extends Omit<EditForm<Row, Row>, "set"> {
  set(field: string, value: unknown): void;
}

type FormState = Omit<FormSnapshot, "set" | "apply" | "reset">;

const NO_ROW: FormState = {
  values: undefined,
  changedFields: NONE,
  isDirty: false,
  isStale: false,
  errors: Object.freeze({}),
  rowError: undefined,
};

/**
 * A form on one row. It takes the row at its first snapshot, and holds it against other writers. What is entered counts
 * at once, so `set` and then `apply` work within one event.
 */
export class FormObserver implements Observer<FormSnapshot> {
  readonly #listeners = new Listeners();
  #held: Row | undefined;
  #entered: Row = {};
  /** The held row under what has been entered. */
  #values: Row | undefined;
  /** The last that was shown in its place, so that an equal one is the same object. */
  #inLine: Row | undefined;
  /** The held row shows edits that had not been saved when it was taken. */
  #showsEdits = false;
  /** Its editor's counts, when the form last looked. */
  #reversals: Reversals | undefined;

  /** The whole row that the form was opened with, if the client did not have that. It shows until the client does. */
  readonly #given: Row | undefined;
  /** The client has not been offered that row yet, and so must not be asked about it. */
  #awaitsMount: boolean;
  readonly #first: FormSnapshot;
  readonly #stable: (snapshot: FormSnapshot) => FormSnapshot;

  /** `last` if it is the form on this row, or else a new one. What was entered on a provider's stand-in is kept. */
  static for(rows: FormSet, key: unknown, last?: FormObserver): FormObserver {
    if (last?.rows === rows && last.#isOn(key)) return last;
    const form = new FormObserver(rows, key);
    if (last && isStandIn(last.rows) && last.#isOn(key)) form.#hold(last.#held, last.#entered);
    return form;
  }

  private constructor(
    private readonly rows: FormSet,
    private readonly key: unknown,
  ) {
    this.#given = wholeRowIn(rows, key);
    this.#awaitsMount = !!this.#given;
    this.#first = this.#withActions({ ...NO_ROW, values: this.#given });
    this.#stable = stabilizer(this.#first, sameSnapshot);
  }

  /** A row and its key name the same row, and so do a temporary key and the one that replaced it. */
  #isOn(key: unknown): boolean {
    if (sameValue(key, this.key)) return true;
    const row = key == null ? undefined : this.rows.get(key);
    if (row !== undefined) return row === this.#latest();
    const fields = internalsOf(this.rows)?.model.key;
    return !!fields && !!this.#given && isPlainObject(key) && sameFields(fields, key, this.#given);
  }

  /** Offers the client the row that the form was opened with. */
  mount(): void {
    if (!this.#awaitsMount || isStandIn(this.rows)) return;
    this.#awaitsMount = false;
    this.rows.hydrate([this.#given]);
    if (!this.#isDirty) this.#held = undefined;
    this.#listeners.notify();
  }

  readonly subscribe = (listener: () => void): (() => void) => subscribeToAll([this.#listeners, this.rows], listener);

  readonly getSnapshot = (): FormSnapshot => {
    this.#followReversals();
    if (!this.#isDirty) this.#followOwnEdits();
    return this.#stable(this.#withActions(this.#state()));
  };

  readonly getServerSnapshot = (): FormSnapshot => this.#first;

  #state(): FormState {
    if (!this.#held) return NO_ROW;
    const changedFields = Object.keys(this.#entered);
    const entered = { values: this.#shownValues(), changedFields, isDirty: this.#isDirty };
    if (this.#awaitsMount) return { ...NO_ROW, ...entered };
    const entry = this.rows.entry(this.#held);
    return { ...entered, isStale: isOutdated(entry), ...messagesOf(entry, changedFields) };
  }

  /** The form keeps its row as it was, since that is its edit's base. What it shows of restricted and lazy fields moves on. */
  #shownValues(): Row | undefined {
    const internals = internalsOf(this.rows);
    if (!this.#values || !internals?.link || this.#awaitsMount) return this.#values;
    const row = internals.link.state.cache.inLine(internals.model, this.#values);
    if (row === this.#values) return row;
    if (!sameRow(this.#inLine, row)) this.#inLine = row;
    return this.#inLine;
  }

  #withActions(state: FormState): FormSnapshot {
    return { ...state, set: this.#set, apply: this.#apply, reset: this.#reset };
  }

  readonly #set = (field: string, value: unknown): void => {
    this.#followReversals();
    if (!this.#held || value === undefined) return;
    const { [field]: _, ...others } = this.#entered;
    // A `File` would pass for an empty object. It stays entered, for `apply` to refuse.
    const isCarried = !uncarriedType(value, internalsOf(this.rows)?.model.description.fields[field]);
    const isAsHeld = isCarried && sameValue(value, this.#held[field]);
    this.#hold(this.#held, isAsHeld ? others : { ...this.#entered, [field]: value });
    this.#listeners.notify();
  };

  readonly #apply = (): Row | undefined => {
    this.#followReversals();
    if (!this.#held || !this.#isDirty) return this.#held;
    const row = this.rows.update(this.#held, this.#entered);
    this.#hold(row);
    this.#showsEdits = true;
    this.#listeners.notify();
    return row;
  };

  readonly #reset = (): void => {
    this.#hold(undefined);
    this.#followOwnEdits();
    this.#listeners.notify();
  };

  get #isDirty(): boolean {
    return Object.keys(this.#entered).length > 0;
  }

  #latest(): Row | undefined {
    return this.key == null ? undefined : this.rows.get(this.key);
  }

  /** An untouched form shows what this client does to its row: edits, saves, resolutions. It holds against all else. */
  #followOwnEdits(): void {
    if (this.#awaitsMount) {
      this.#hold(this.#given);
      return;
    }
    const entry = this.key == null ? DETACHED : this.rows.entry(this.#held ?? this.key);
    const isOthersWrite = !hasEdits(entry) && isOutdated(entry);
    if (this.#held && isOthersWrite && !this.#showsEdits) return;
    this.#hold(this.#latest() ?? (this.#held ? undefined : this.#given));
    this.#showsEdits = hasEdits(entry);
  }

  /** Its editor's Cancel resets it. After an undo, what is entered stays, on top of the row as it is then. */
  #followReversals(): void {
    const [before, now] = [this.#reversals, internalsOf(this.rows)?.reversals];
    this.#reversals = now && { ...now };
    if (!before || !now || !this.#held || this.#awaitsMount) return;
    if (now.cancels !== before.cancels) {
      this.#hold(undefined);
      this.#followOwnEdits();
    } else if (now.others !== before.others && this.#isDirty) this.#moveUnderEntered(this.#held);
  }

  /** Not onto someone else's write, nor onto a value that an entered one hides: the save would overwrite it unseen. */
  #moveUnderEntered(held: Row): void {
    const latest = this.#latest();
    if (!latest || this.rows.entry(held).isStale || !sameFields(Object.keys(this.#entered), held, latest)) return;
    if (latest !== held) this.#hold(latest, this.#entered);
  }

  #hold(row: Row | undefined, entered: Row = {}): void {
    this.#held = row;
    this.#entered = entered;
    this.#values = this.#isDirty ? Object.freeze({ ...row, ...entered }) : row;
  }
}

const hasEdits = ({ state }: Entry): boolean => state !== "unchanged" && state !== "detached";

const isOutdated = ({ isStale, state }: Entry): boolean => isStale || state === "detached";

/** A copy of `key` if it is a whole row, and not the client's own. */
function wholeRowIn(rows: FormSet, key: unknown): Row | undefined {
  const model = internalsOf(rows)?.model;
  const isWhole = model && isPlainObject(key) && model.roles.inEveryRow.every((field) => key[field] !== undefined);
  return isWhole && rows.get(key) !== key ? readRow(model, key) : undefined;
}

/** A field that has been entered again has no message. */
function messagesOf({ errors }: Entry, entered: readonly string[]): Pick<FormState, "errors" | "rowError"> {
  const messagesOn = (field: string | null): string | undefined =>
    errors.flatMap((error) => (error.field === field ? error.message : [])).join(" ") || undefined;
  const refused = errors.flatMap(({ field }) => (field === null || entered.includes(field) ? [] : field));
  return {
    errors: Object.fromEntries(refused.map((field) => [field, messagesOn(field)])),
    rowError: messagesOn(null),
  };
}

/** `values` goes by identity: an equal row may be another base. */
function sameSnapshot(a: FormSnapshot, b: FormSnapshot): boolean {
  return (
    a.values === b.values &&
    a.isStale === b.isStale &&
    a.rowError === b.rowError &&
    sameValue(a.changedFields, b.changedFields) &&
    sameValue(a.errors, b.errors)
  );
}
