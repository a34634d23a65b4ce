import { ensure, type Row, type RowId, rowId, type WriteOperation } from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { Change } from "./change.js";

/** One row to write. It holds all that an attempt alters, so that the changes themselves can be tried again. */
export interface PlannedWrite {
  /** The change that it serves, on which its issues are reported. */
  readonly change: Change;
  readonly set: SetModel;
  readonly op: WriteOperation;
  key: Row;
  /** At first the change's own object. So whoever has other values replaces it, and never alters it. */
  values: Row;
  readonly store: Row | undefined;
  /** Only `soft-delete/` sets or reads this. */
  soft: SoftWrite | undefined;
  /** Its references are replaced and its handler has run. */
  isPrepared: boolean;
  /** `written` if the database said so, and `spared` for a delete that a trigger turned into an update. */
  outcome: "written" | "spared" | undefined;
}

/** A delete or an insert that is stored as an update, or an update that also clears the flag. */
export type SoftWrite =
  | { readonly kind: "flag"; readonly time: Date }
  /** `row` is the deleted row that comes back. */
  | { readonly kind: "restore"; readonly row: Row }
  /** The same, for an update that asks for it. The row keeps its values. */
  | { readonly kind: "revive"; readonly row: Row };

/** The delete of a row that was found. */
export type PlannedDelete = PlannedWrite & { readonly store: Row };

export interface PlannedWrites {
  readonly all: readonly PlannedWrite[];
  /** Undefined for a change that writes nothing. */
  readonly byChange: readonly (PlannedWrite | undefined)[];
  /** The rows that are deleted. */
  readonly freed: ReadonlyMap<SetModel, ReadonlySet<RowId>>;
}

export function plannedWrite(
  change: Change,
  { set, op, key, values }: Pick<PlannedWrite, "set" | "op" | "key" | "values">,
  store: Row | undefined,
): PlannedWrite {
  return {
    change,
    set,
    op,
    key,
    values,
    store,
    soft: undefined,
    isPrepared: false,
    outcome: undefined,
  };
}

export const isPlannedDelete = (write: PlannedWrite): write is PlannedDelete => write.op === "delete" && !!write.store;

export function idsBySet(deletes: Iterable<PlannedDelete>): Map<SetModel, Set<RowId>> {
  const ids = new Map<SetModel, Set<RowId>>();
  for (const { set, store } of deletes) ensure(ids, set, () => new Set()).add(rowId(set.key, store));
  return ids;
}
