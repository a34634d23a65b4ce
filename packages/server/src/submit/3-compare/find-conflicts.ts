import {
  type ConflictKind,
  IfmatchError,
  type Issue,
  PARENT_VERSION,
  type Row,
  type RowId,
  rowId,
  sameValue,
  withIssues,
} from "#protocol";
import type { SetModel } from "../../define/model.js";
import { HIDDEN, visible } from "../../store/store.js";
import { staleFields } from "../2-admit/tokens.js";
import { type Change, hasReference, issueOn } from "../changeset/change.js";
import type { LockedRows } from "./lock-rows.js";

export interface FoundConflict {
  readonly change: Change;
  /** The change's own set and key, except for a new child of a parent that has moved: then the parent's. */
  readonly set: SetModel;
  readonly key: Row;
  readonly kind: ConflictKind;
  readonly store: Row | undefined;
  readonly fields: readonly string[];
}

/** Compares every change with the store, before anything is written. `freed` has the rows that the changeset deletes. */
export function findConflicts(
  changes: readonly Change[],
  rows: LockedRows,
  freed: ReadonlyMap<SetModel, ReadonlySet<RowId>>,
  mayRead: ReadonlySet<SetModel>,
): FoundConflict[] {
  const conflicts: FoundConflict[] = [];
  const refusals: Issue[] = [];
  for (const change of changes) {
    const { set, op, key } = change;
    const found = rows.before[change.index];
    const store = visible(found);
    if (change.ifMatch && op !== "insert" && !(store && change.ifMatch(store)))
      throw new IfmatchError("PRECONDITION_FAILED", "The row has changed since it had that ETag.");
    if (op !== "insert") {
      const fields = store && !change.settled && !rows.graves.dugUp.has(change) ? staleFields(change, store) : [];
      if (change.settled || (store && fields.length === 0)) continue;
      conflicts.push({
        change,
        set,
        key,
        store,
        fields,
        kind: `${op === "delete" ? op : "update"}-${store ? "update" : "delete"}`,
      });
      continue;
    }

    const parent = rows.parentOf.get(change);
    const parentSet = set.parent?.set as SetModel;
    const version = parent && (parentSet.roles.timestamp as string);
    if (parent && version && !(parent.row && sameValue(parent.row[version], change.original[PARENT_VERSION]))) {
      if (hasReference(parent.key) || !mayRead.has(parentSet))
        refusals.push(issueOn(change, null, "You may not add a row to this parent."));
      const kind = parent.row ? "update-update" : "update-delete";
      conflicts.push({
        change,
        set: parentSet,
        key: parent.key,
        store: parent.row,
        fields: parent.row ? [version] : [],
        kind,
      });
    } else if (found === HIDDEN || (store && !mayRead.has(set))) {
      refusals.push(issueOn(change, null, "You may not add a row with this key."));
    } else if (store && !freed.get(set)?.has(rowId(set.key, store)) && !rows.graves.buried.has(change)) {
      const fields = Object.keys(change.values).filter((field) => !sameValue(change.values[field], store[field]));
      conflicts.push({ change, set, key, store, fields, kind: "insert-insert" });
    }
  }
  if (refusals.length > 0) throw withIssues("FORBIDDEN", refusals);
  const others = conflicts.filter(({ change }) => !rows.graves.awaitsParent.has(change));
  return others.length > 0 ? others : conflicts;
}
