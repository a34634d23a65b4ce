import type { ZodType } from "zod/v4";
import { definitionError } from "./names.js";
import { hasDefault } from "./schema-parts.js";

// A client's row may lack a restricted or a lazy field. So nothing that every client needs of a row can be in one.

const NEEDED_BY_ALL = ["timestamp", "concurrencyCheck", "roundtripOriginal", "softDelete"] as const;

type Marks = { readonly [Mark in "restricted" | "lazy" | "exclude" | (typeof NEEDED_BY_ALL)[number]]?: unknown } & {
  readonly schema?: ZodType;
};

/** The attribute that makes a field optional, for messages. */
export const optionalMark = ({ restricted, lazy }: Marks): "restricted" | "lazy" | undefined =>
  restricted ? "restricted" : lazy ? "lazy" : undefined;

/** Why a field cannot be restricted or lazy, as the rest of a sentence about that field. */
export function optionalProblem(marks: Marks, isKey: boolean): string | false {
  const mark = optionalMark(marks);
  if (!mark) return false;
  if (marks.exclude) return `is excluded, so no client ever gets it. Remove "exclude" or "${mark}".`;
  if (isKey) return `is part of the key, which every row must have. Remove "${mark}".`;
  if (hasDefault(marks.schema))
    return `is ${mark}, so a write that leaves it out must leave it as it is. Move its schema's default to the column.`;
  const other = NEEDED_BY_ALL.find((each) => marks[each]);
  return (
    !!other && `is ${mark}, so a client's row may lack it, and "${other}" needs it in every row. Remove one of the two.`
  );
}

/** For an entity with no timestamp. Nothing else could show that a field which a client lacks has changed. */
export function refuseOptionalFields(entityName: string, fields: readonly { name: string; options: Marks }[]): void {
  for (const { name, options } of fields) {
    const mark = optionalMark(options);
    if (mark)
      throw definitionError(
        `${entityName}.${name} is ${mark}, so ${entityName} needs a timestamp. Mark a version column.`,
      );
  }
}

/**
 * Whether an insert may leave out an optional field whose column needs a value. A user without access cannot give one, so
 * `onInsert` may. And an insert that restores a deleted row keeps the stored one. In any other case the column refuses.
 */
export const mayBeLeftOut = (marks: Marks, hasOnInsert: boolean, hasSoftDelete: boolean): boolean =>
  !!optionalMark(marks) && (hasSoftDelete || (!!marks.restricted && hasOnInsert));
