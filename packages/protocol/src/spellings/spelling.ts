import type { FieldDescription, ServiceDescription, SetDescription } from "../description.js";
import type { RowId } from "../equality.js";
import type { Row } from "../values.js";

// A uuid, a time or an address travels as text, and has many spellings, which the database takes for one value. This
// folder reads them as it does. A generated file names the types that its service has, and `with-spellings.ts` attaches
// those to the description, where the rest of a client meets them as optional members.

/** One value, as its database understands it. */
export interface Reading {
  /** Compares and sorts, as a value of the field's kind, the way that the database compares the value. */
  readonly rank: unknown;
  /** A spelling that the database takes for this value under any settings. */
  readonly spelled: unknown;
  /** One text for all the spellings that are stored alike: for a type that keys have, the stored one. Absent if unknown. */
  readonly stored?: string | undefined;
}

/** How one type of the database is read. */
export interface Spelling<Value = string> {
  /** Completes "Must be …", for a value that cannot be read. */
  readonly expected: string;
  /** `read` knows every spelling that the database does, so no stored value equals one that it cannot read. */
  readonly readsAll?: boolean;
  /** Undefined for a value that is none of this type, or whose meaning only the database knows, such as "yesterday". */
  read(value: Value, field: FieldDescription): Reading | undefined;
  /** What `contains` and `startsWith` make of a text, on either side. */
  searched?(text: string): string;
  /** What a test that ignores case sees of a stored text. */
  cast?(text: string): string;
}

export interface SpelledField extends FieldDescription {
  /** Present if the generated file has named the type that the field is compared as. */
  readonly spelling?: Pick<Spelling, "searched" | "cast"> & {
    /** What the value compares and sorts as. */
    rankOf(value: unknown): unknown;
    /** The value as it will be stored, as far as that is known. */
    asStored(value: unknown): unknown;
    /** What is wrong with a filter's operand, if anything. */
    problemWith(value: unknown, test: string): string | undefined;
  };
}

export interface SpelledSet extends SetDescription {
  /** The fields by name. */
  readonly fields: Readonly<Record<string, SpelledField>>;
  /** `values`, with each key and foreign key spelled as it will be stored. */
  spellKeys?(values: Row): Row;
  /** Checks a filter, and spells its operands so that the server takes them as `list` does. */
  spellFilter?(where: unknown): unknown;
  /** The id of these fields' values once they are stored. */
  spellId?(fields: readonly string[], id: RowId): RowId;
  /** Only a set that has a field which ignores case has this. It gives one id to all of their spellings. */
  foldId?(fields: readonly string[], id: RowId): RowId;
}

export interface SpelledService extends ServiceDescription {
  /** The sets by name. */
  readonly sets: Readonly<Record<string, SpelledSet>>;
}

/** The id under which a link finds rows of `set` by these fields. */
export const linkId = (set: SpelledSet, fields: readonly string[], id: RowId): RowId => set.foldId?.(fields, id) ?? id;

/** As texts, these sort as the numbers do, of up to 24 digits. */
export const rankOfCount = (count: bigint): string => String(count + 2n * 10n ** 24n);
