import type { Column } from "drizzle-orm";
import { isComputed, type TableFacts, timestampKind } from "#server";
import { bare } from "./words.js";

const NAMED_FOR_IT = {
  integer: /^(row|lock|record|entity|optimisticlock)version$/,
  text: /^(rowversion|concurrency(stamp|token))$/,
};

/** Tables whose `version` says which one of something a row is. */
const TABLE_OF_VERSIONS = /version|revision|release|histor|snapshot|migration|changelog|event|schema/;

/**
 * Whether a column can be nothing but the row's version. Triggers will rewrite its values, so one that may mean anything
 * else is left alone: the entity is then checked by value, which is as safe.
 */
export function isRowVersion(field: string, column: Column, facts: TableFacts): boolean {
  const isClaimed =
    facts.uniques.some(({ parts }) => parts.includes(column)) ||
    facts.foreignKeys.some(({ from }) => from.includes(field));
  const isNumberedByDatabase = isComputed(column) || !!column.generatedIdentity || /serial/.test(column.getSQLType());
  const kind = timestampKind(column);
  if (isClaimed || isNumberedByDatabase || !kind || kind === "date") return false;
  if (kind === "text")
    return NAMED_FOR_IT.text.test(bare(field)) && ((column as { length?: number }).length ?? 32) >= 32;
  if (NAMED_FOR_IT.integer.test(bare(field))) return true;
  const startsAsCounter = column.notNull && [0, 1].includes(Number(column.default ?? Number.NaN));
  return bare(field) === "version" && startsAsCounter && !TABLE_OF_VERSIONS.test(bare(facts.name));
}

/** The user may know better. */
export const mayBeRowVersion = (field: string, column: Column): boolean =>
  /^(version|etag)$/.test(bare(field)) && !!timestampKind(column);
