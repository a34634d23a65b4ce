import type { Row } from "#protocol";

/** What the user is doing to a row, which decides the originals that matter. */
export type Intent =
  /** Writes these fields, and says nothing of the others. */
  | { readonly kind: "edit"; readonly fields: readonly string[] }
  /** Does away with every field. */
  | { readonly kind: "remove" }
  /** Writes no field, and relies on them all: an action or a check. */
  | { readonly kind: "depend" };

export const REMOVE: Intent = { kind: "remove" };

/** The intent of an update or a check that sets `values`. */
export function intentOf(values: Row): Intent {
  const fields = Object.keys(values);
  return fields.length > 0 ? { kind: "edit", fields } : { kind: "depend" };
}

export const fieldsSetBy = (intent: Intent): readonly string[] => (intent.kind === "edit" ? intent.fields : []);
