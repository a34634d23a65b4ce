import { type FieldDescription, isOptional, type SetDescription } from "./description.js";
import { type TokenRoles, tokenRoles } from "./tokens.js";

/** A set's fields, sorted by the part that they play. */
export interface FieldRoles extends TokenRoles {
  readonly names: readonly string[];
  /** The restricted and the lazy fields, which a row may lack. */
  readonly optional: readonly string[];
  /** All the others. */
  readonly inEveryRow: readonly string[];
  readonly insertable: ReadonlySet<string>;
  readonly updatable: ReadonlySet<string>;
}

export function fieldRoles(set: SetDescription): FieldRoles {
  const names = Object.keys(set.fields);
  const where = (test: (field: FieldDescription) => boolean): string[] =>
    names.filter((name) => test(set.fields[name] as FieldDescription));
  const findsRow = (name: string): boolean => set.key.includes(name) || !!set.parent?.from.includes(name);
  return {
    ...tokenRoles(set),
    names,
    optional: where(isOptional),
    inEveryRow: where((field) => !isOptional(field)),
    insertable: new Set(where((field) => !field.timestamp && field.readOnly !== true)),
    updatable: new Set(where((field) => !field.timestamp && !field.readOnly).filter((name) => !findsRow(name))),
  };
}

export const NO_WRITE_ACCESS = "You may not write this field.";

/** Why a client may not write a field. */
export function whyUnwritable(set: SetDescription, name: string): string {
  const field = set.fields[name];
  if (field?.timestamp) return "Only the database sets a timestamp.";
  if (field?.readOnly === true) return "This field is read-only.";
  if (set.key.includes(name)) return "A key never changes. Remove the row and add another.";
  if (set.parent?.from.includes(name)) return "A child cannot change parents. Remove it and add another.";
  return field?.readOnly ? "This field can be set only when the row is added." : NO_WRITE_ACCESS;
}
