import { isPlainObject, type Row, sameFields, sameValue } from "#protocol";
import type { Entry } from "../edit/entry.js";
import { readRow } from "../sync/hydrate.js";
import { internalsOf } from "../sync/set-internals.js";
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

  /** The whole row that the form was opened with, if the client did not have that. It shows until the client does. */
  readonly #given: Row | undefined;
  /** The client has been offered that row, and may so be asked for it. */
  #isPrimed = false;
  /** What a server renders. */
  readonly first: FormState;

  /** What was entered in a form on a provider's stand-in is kept, if that is given as `before`. */
  constructor(
    readonly rows: FormSet,
    readonly key: unknown,
    before?: FormModel,
  ) {
    const model = internalsOf(rows)?.model;
    const isWhole = model && isPlainObject(key) && model.roles.names.every((field) => key[field] !== undefined);
    this.#given = isWhole && rows.get(key) !== key ? readRow(model, key) : undefined;
    this.first = this.#given ? { ...CLOSED, values: this.#given } : CLOSED;
    if (before && internalsOf(before.rows)?.link === undefined && before.#isOn(key))
      this.#hold(before.#held, before.#entered);
  }

  /** A row and its key name the same row, and so do a temporary key and the one that replaced it. */
  isFor(rows: FormSet, key: unknown): boolean {
    return rows === this.rows && this.#isOn(key);
  }

  #isOn(key: unknown): boolean {
    if (sameValue(key, this.key)) return true;
    const row = key == null ? undefined : this.rows.get(key);
    if (row !== undefined) return row === this.#latest();
    const fields = internalsOf(this.rows)?.model.key;
    return !!fields && !!this.#given && isPlainObject(key) && sameFields(fields, key, this.#given);
  }

  /** Offers the client the row that the form was opened with. A render must not do that, least of all on a server. */
  prime(): void {
    if (!this.#given || this.#isPrimed || !internalsOf(this.rows)?.link) return;
    this.#isPrimed = true;
    this.rows.hydrate([this.#given]);
    if (Object.keys(this.#entered).length === 0) this.#held = undefined;
    this.#tell();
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
    if (this.#given && !this.#isPrimed) return { ...CLOSED, values: this.#values, changedFields, isDirty };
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
    if (this.#given && !this.#isPrimed) {
      this.#hold(this.#given, {});
      return;
    }
    const entry = this.key == null ? DETACHED : this.rows.entry(this.#held ?? this.key);
    const isOthersWrite = !hasEdits(entry) && (entry.isStale || entry.state === "detached");
    if (this.#held && isOthersWrite && !this.#showsEdits) return;
    this.#hold(this.#latest() ?? (this.#held ? undefined : this.#given), {});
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
