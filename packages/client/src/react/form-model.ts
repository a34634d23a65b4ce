import { type Row, sameValue } from "#protocol";
import type { Entry } from "../edit/entry.js";
import { DETACHED } from "./entries.js";
import { NONE, type Source } from "./use-snapshot.js";

type Writable<Patch> = {
  [F in keyof Patch]-?: [Exclude<Patch[F], undefined>] extends [never] ? never : F;
}[keyof Patch];

/** A form on one row. What is entered stays in the form until `apply`. */
export interface EditForm<R, Patch> {
  /** The row that the form holds, under what has been entered. Undefined until the client has the row. */
  readonly values: R | undefined;
  /** The fields that have been entered and not applied. */
  readonly changedFields: readonly (keyof R & string)[];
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
  entry(row: unknown): Entry;
  update(row: Row, patch: Row): Row;
}

export type FormState = Omit<EditForm<Row, Row>, "set" | "apply" | "reset">;

export const CLOSED: FormState = Object.freeze({
  values: undefined,
  changedFields: NONE,
  isDirty: false,
  isStale: false,
  errors: Object.freeze({}),
  rowError: undefined,
});

const hasEdits = ({ state }: Entry): boolean => state !== "unchanged" && state !== "detached";

/** It lives outside React's state, so that `set` and then `apply` work within one event. */
export class FormModel implements Source {
  readonly #listeners = new Set<() => void>();
  #held: Row | undefined;
  #entered: Row = {};
  #values: Row | undefined;
  /** The held row shows edits that had not been saved when it was taken. */
  #showsEdits = false;

  constructor(
    readonly rows: FormSet,
    readonly key: unknown,
  ) {}

  /** A row and its key name the same row, and so do a temporary key and the one that replaced it. */
  isFor(rows: FormSet, key: unknown): boolean {
    if (rows !== this.rows) return false;
    if (sameValue(key, this.key)) return true;
    const row = key == null ? undefined : rows.get(key);
    return row !== undefined && row === this.#latest();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    const unsubscribe = this.rows.subscribe(listener);
    return () => {
      this.#listeners.delete(listener);
      unsubscribe();
    };
  };

  readonly read = (): FormState => {
    const changedFields = Object.keys(this.#entered);
    const isDirty = changedFields.length > 0;
    if (!isDirty) this.#followOwnEdits();
    if (!this.#held) return CLOSED;
    const { state, isStale, errors: all } = this.rows.entry(this.#held);
    const messagesOn = (field: string | null): string | undefined =>
      all.flatMap((error) => (error.field === field ? error.message : [])).join(" ") || undefined;
    const refused = all.flatMap(({ field }) => (field === null || changedFields.includes(field) ? [] : field));
    return {
      values: this.#values,
      changedFields,
      isDirty,
      isStale: isStale || state === "detached",
      errors: Object.fromEntries(refused.map((field) => [field, messagesOn(field)])),
      rowError: messagesOn(null),
    };
  };

  readonly set = (field: string, value: unknown): void => {
    if (!this.#held || value === undefined) return;
    const { [field]: _, ...others } = this.#entered;
    this.#hold(this.#held, sameValue(value, this.#held[field]) ? others : { ...this.#entered, [field]: value });
    this.#tell();
  };

  readonly apply = (): Row | undefined => {
    if (!this.#held || Object.keys(this.#entered).length === 0) return this.#held;
    const row = this.rows.update(this.#held, this.#entered);
    this.#hold(row, {});
    this.#showsEdits = true;
    this.#tell();
    return row;
  };

  readonly reset = (): void => {
    this.#hold(undefined, {});
    this.#followOwnEdits();
    this.#tell();
  };

  #latest(): Row | undefined {
    return this.key == null ? undefined : this.rows.get(this.key);
  }

  /** An untouched form shows what this client does to its row: edits, saves, resolutions. It holds against all else. */
  #followOwnEdits(): void {
    const entry = this.key == null ? DETACHED : this.rows.entry(this.#held ?? this.key);
    const isOthersWrite = !hasEdits(entry) && (entry.isStale || entry.state === "detached");
    if (this.#held && isOthersWrite && !this.#showsEdits) return;
    this.#hold(this.#latest(), {});
    this.#showsEdits = hasEdits(entry);
  }

  #hold(row: Row | undefined, entered: Row): void {
    this.#held = row;
    this.#entered = entered;
    this.#values = Object.keys(entered).length > 0 ? Object.freeze({ ...row, ...entered }) : row;
  }

  #tell(): void {
    for (const listener of [...this.#listeners]) listener();
  }
}
