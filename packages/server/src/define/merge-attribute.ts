import type { Column } from "drizzle-orm";
import type { ZodType } from "zod/v4";
import { type FieldDescription, type MergeKind, sameValue } from "#protocol";
import { typeOf } from "../drizzle/columns.js";
import { definitionError } from "./names.js";
import { convertsAnywhere } from "./schema-parts.js";

interface Marks {
  readonly merge?: MergeKind;
  readonly schema?: ZodType;
  readonly timestamp?: boolean;
  readonly exclude?: boolean;
  readonly readOnly?: boolean | "afterInsert";
}

interface MarkedField {
  readonly name: string;
  readonly options: Marks;
  readonly description: FieldDescription;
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
export function checkMergesAreGuarded(entityName: string, fields: readonly MarkedField[]): void {
  if (fields.some(({ description }) => description.timestamp || description.concurrencyCheck === true)) return;
  const unguarded = fields.find(({ options, description }) => options.merge && !description.concurrencyCheck);
  if (!unguarded) return;
  throw definitionError(
    `${entityName}.${unguarded.name} has "merge", but no token shows when two edits of it conflict, so the later would overwrite the earlier. Mark it "concurrencyCheck", or give the entity a timestamp.`,
  );
}

const SAMPLE_AMOUNTS: readonly unknown[] = [1, 7, 100, 10_000].flatMap((each) => [each, String(each), BigInt(each)]);

/**
 * A client adds what its user entered to what is stored, which is wrong if the schema changes the unit between the two.
 * A transform that only rounds shows itself by leaving its own output alone.
 */
export function isRescaledSum({ merge, schema }: Marks): boolean {
  if (merge !== "sum" || !schema || !convertsAnywhere(schema)) return false;
  try {
    const outputs = SAMPLE_AMOUNTS.flatMap((amount) => schema.safeParse(amount).data ?? []);
    return outputs.length === 0 || outputs.some((output) => !sameValue(schema.safeParse(output).data, output));
  } catch {
    return true;
  }
}

/** The fields that are marked to merge, and that a client cannot merge. */
export const unmergedFields = (fields: Iterable<MarkedField>): string[] =>
  [...fields].filter(({ options, description }) => options.merge && !description.merge).map(({ name }) => name);
