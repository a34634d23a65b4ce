import type { Column } from "drizzle-orm";
import type { FieldDescription, MergeKind } from "#protocol";
import { typeOf } from "../drizzle/columns.js";
import { definitionError } from "./names.js";

interface Marks {
  readonly merge?: MergeKind;
  readonly timestamp?: boolean;
  readonly exclude?: boolean;
  readonly readOnly?: boolean | "afterInsert";
}

const NEEDS: Readonly<
  Record<MergeKind, readonly [noun: string, fits: (stored: FieldDescription, column: Column) => boolean]>
> = {
  text: ["a text column", ({ kind, opaque }, column) => kind === "string" && !opaque && !column.enumValues?.length],
  set: ["an array or a JSON column", ({ kind }, column) => kind === "json" || typeOf(column).is === "array"],
  json: ["a JSON column", (_, column) => typeOf(column).is === "json"],
  sum: ["a number column", ({ kind, order }) => kind === "number" || kind === "bigint" || order === "decimal"],
};

/** Why a field cannot take its `merge` attribute, as the rest of a sentence about that field. */
export function mergeProblem(column: Column, stored: FieldDescription, marks: Marks, isKey: boolean): string | false {
  const { merge } = marks;
  if (merge === undefined) return false;
  if (!Object.hasOwn(NEEDS, merge)) return 'has an unknown "merge". Use "text", "set", "json" or "sum".';
  if (isKey || marks.timestamp || marks.exclude || marks.readOnly)
    return 'is not edited by clients, so it has nothing to merge. Remove "merge".';
  const [noun, fits] = NEEDS[merge];
  return !fits(stored, column) && `cannot merge as "${merge}": that takes ${noun}.`;
}

/** Only a conflict is merged. Refuses a field that merges, if no token could show that two people have edited it. */
export function checkMergesAreGuarded(
  entityName: string,
  fields: readonly { readonly name: string; readonly description: FieldDescription }[],
): void {
  if (fields.some(({ description }) => description.timestamp || description.concurrencyCheck === true)) return;
  const unguarded = fields.find(({ description }) => description.merge && !description.concurrencyCheck);
  if (!unguarded) return;
  throw definitionError(
    `${entityName}.${unguarded.name} has "merge", but no token shows when two edits of it conflict, so the later would overwrite the earlier. Mark it "concurrencyCheck", or give the entity a timestamp.`,
  );
}
