import { own, type Row, sameValue } from "#protocol";
import type { Change } from "./change.js";

// Edits and rows outlive the generated client that made them, and tabs of two releases can share a storage. So whatever
// is not of this client's own schema says what it is of:
//
// | A             | Says so in                   |
// | ------------- | ---------------------------- |
// | row, or base  | its field `$revision`        |
// | value         | its change's `origins`       |
// | action        | its `revision`               |

/** The field of a row that is of another revision than this client. */
export const REVISION = "$revision";

/** Stands in `origins` for a change that has no values, such as a delete. */
export const WHOLE_CHANGE = "$change";

/** What a value was entered as. */
export interface Origin {
  readonly revision: number;
  /** Its `fieldType` then. A released client has not noted that. */
  readonly type?: string | undefined;
  /** The origin holds for this value alone, so that whatever sets the field anew has made it this client's own. */
  readonly value?: unknown;
}

export type Origins = Readonly<Record<string, Origin>>;

/** Undefined for a value of this client's own schema. */
export function originOf({ origins, values }: Pick<Change, "origins" | "values">, field: string): Origin | undefined {
  const origin = own(origins, field);
  return origin && sameValue(origin.value, own(values, field)) ? origin : undefined;
}

/** The change with a value that was worked out from its own, and so is of the same schema. */
export function withDerivedValue(change: Change, field: string, value: unknown): Change {
  const origin = originOf(change, field);
  const origins = origin ? { ...change.origins, [field]: { ...origin, value } } : change.origins;
  return { ...change, values: { ...change.values, [field]: value }, origins };
}

export const foreignFields = (change: Change): string[] =>
  change.origins ? Object.keys(change.values).filter((field) => originOf(change, field)) : [];

/** Undefined for a row of this client's own revision. */
export const revisionOf = (row: Row | null | undefined): number | undefined => row?.[REVISION] as number | undefined;

/** The origins of values that are copied from a row. */
export function originsIn(row: Row): Origins | undefined {
  const revision = revisionOf(row);
  if (!revision) return undefined;
  return Object.fromEntries(Object.entries(row).map(([field, value]) => [field, { revision, value }]));
}

/** A row's mark is left out where it is the reader's own revision. This passes a row from one reader to another. */
export function remarked<R extends Row | null | undefined>(row: R, from: number, to: number): R {
  if (!row || from === to) return row;
  const { [REVISION]: revision = from, ...rest } = row;
  return Object.freeze(revision === to ? rest : { ...rest, [REVISION]: revision }) as R;
}
