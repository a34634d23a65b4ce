import type { FieldDescription, SetDescription } from "../description.js";
import { own } from "../description.js";
import type { RowId } from "../equality.js";
import type { Spelling } from "./spelling.js";
import { citextSpelling, nocaseSpelling } from "./texts.js";

/** The id that these fields' values have once `respell` has gone over each text among them. */
export function respellId(
  set: SetDescription,
  fields: readonly string[],
  id: RowId,
  respell: (text: string, field: FieldDescription) => unknown,
): RowId {
  const part = (each: RowId, at: number): RowId => {
    const field = own(set.fields, fields[at]);
    return field && typeof each === "string" && each.startsWith("s") ? `s${respell(each.slice(1), field)}` : each;
  };
  if (fields.length === 1 || typeof id !== "string") return part(id, 0);
  return JSON.stringify((JSON.parse(id) as RowId[]).map(part));
}

/** How a link reads a field, if it ignores its case. */
export function caseRuleOf(field: FieldDescription | undefined): Spelling | undefined {
  const type = field?.linkedAs ?? field?.comparedAs;
  return type === "citext" ? citextSpelling : type === "nocase" ? nocaseSpelling : undefined;
}

/** One id for all the spellings that a link takes for the same, where its fields ignore case. */
export function foldId(set: SetDescription, fields: readonly string[], id: RowId): RowId {
  if (!fields.some((name) => caseRuleOf(own(set.fields, name)))) return id;
  return respellId(set, fields, id, (text, field) => caseRuleOf(field)?.read(text, field)?.rank ?? text);
}
