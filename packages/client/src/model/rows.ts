import { PARENT_VERSION, type Row, type RowId, sameFields, sameValue } from "#protocol";
import type { SetModel } from "./sets.js";

export function sameRow(a: Row | undefined, b: Row | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  for (const field in a) if (!sameValue(a[field], b[field])) return false;
  for (const field in b) if (!(field in a)) return false;
  return true;
}

/** They are one state of a row, though either may lack restricted or lazy fields that the other has. */
export function sameState({ roles }: SetModel, a: Row | undefined, b: Row | undefined): boolean {
  return a && b && roles.optional.length > 0 ? sameFields(roles.inEveryRow, a, b) : sameRow(a, b);
}

/** Whether `b` shows another value than `a` does. A row that lacks a field says nothing of it. */
export const differsIn = (field: string, a: Row, b: Row): boolean =>
  field in a && field in b && !sameValue(a[field], b[field]);

export const hasOtherTimestamp = ({ roles: { timestamp } }: SetModel, a: Row, b: Row): boolean =>
  !!timestamp && differsIn(timestamp, a, b);

/** The row has been written between the two, perhaps only in a restricted or lazy field that one of them lacks. */
export const mayDifferUnseen = (set: SetModel, a: Row, b: Row): boolean =>
  set.roles.optional.some((field) => !(field in a && field in b)) && hasOtherTimestamp(set, a, b);

export const lazyFields = ({ roles, description }: SetModel): string[] =>
  roles.optional.filter((field) => description.fields[field]?.lazy);

/** Positive if `a` is the later version of the row, negative if `b` is; undefined if their timestamps cannot tell. */
export function compareVersions(
  { roles, description }: SetModel,
  a: Row | undefined,
  b: Row | undefined,
): number | undefined {
  const field = roles.timestamp;
  if (!a || !b || !field || description.fields[field]?.kind === "string") return undefined;
  const [left, right] = [a[field] as number, b[field] as number];
  return left > right ? 1 : left < right ? -1 : undefined;
}

/** The database has gone back: it has an earlier version than `row`, or has given the same one to other values. */
export function isUndoneIn(set: SetModel, row: Row, stored: Row): boolean {
  if (!set.roles.timestamp) return false;
  if (hasOtherTimestamp(set, row, stored)) return (compareVersions(set, row, stored) ?? 0) > 0;
  return Object.keys(row).some((field) => field !== PARENT_VERSION && differsIn(field, row, stored));
}

/** The row has these tokens. */
export const stoodAt = (row: Row, tokens: Row): boolean => sameFields(Object.keys(tokens), row, tokens);

export const without = (fields: readonly string[], row: Row): Row =>
  fields.length > 0 ? Object.fromEntries(Object.entries(row).filter(([field]) => !fields.includes(field))) : row;

/** Names a row. Without an id, it names "some row of this set", when the client cannot tell which. */
export const nameOf = (set: string, id?: RowId): string => (id === undefined ? set : `${set} ${id}`);
