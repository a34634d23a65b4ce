import { type Row, withIssues } from "#protocol";
import type { Call } from "../../call/call.js";
import type { SetModel } from "../../define/model.js";
import { isFlagged } from "../../define/soft-delete.js";
import { type Change, issueOn } from "../changeset/change.js";
import type { StoredRow } from "../changeset/look-up.js";
import { datedFlagOf, deletedAt, hasItsTime } from "./dated-children.js";

// Who may bring a deleted row back, and which rows come back with it.

export const isRestorable = ({ entity }: SetModel): boolean => !!entity.softDelete;

/** Every restore is authorized so, be it asked for by an update or meant by an insert. */
export function permitsRestore(call: Call, set: SetModel, key: Row, values: Row): Promise<boolean> {
  return call.permits(set, { op: "insert", isRestore: true, key: { ...key }, values: { ...values } });
}

/** Only the transaction could show that these inserts name deleted rows. Gives them as authorized, or throws. */
export async function authorizeRestores(call: Call, inserts: readonly Change[]): Promise<Change[]> {
  const refused: Change[] = [];
  for (const insert of inserts)
    if (!(await permitsRestore(call, insert.set, insert.key, insert.values))) refused.push(insert);
  const issues = refused.map((insert) => issueOn(insert, null, `You may not restore ${insert.set.name}.`));
  if (issues.length > 0) throw withIssues("FORBIDDEN", issues);
  return inserts.map((insert) => ({ ...insert, mayRestore: true }));
}

/** Undefined unless the row is deleted, and its flag is a date. */
export function timeOfDelete(set: SetModel, row: Row): Date | undefined {
  const flag = datedFlagOf(set);
  return flag && deletedAt(flag, row);
}

/** Whether a row comes back with the one above it, which was deleted at `time`. It does unless it was deleted by itself. */
export function goesWithParent(set: SetModel, row: Row, time: Date | undefined): boolean {
  const { softDelete } = set.entity;
  if (!softDelete || !isFlagged(softDelete, row)) return true;
  const flag = datedFlagOf(set);
  return !!flag && !!time && hasItsTime(flag, { row, time });
}

export interface HiddenRow extends StoredRow {
  /** It was deleted by itself, and so does not come back with a row above it. */
  readonly needsRestore: boolean;
}

/** `line` leads from a document's root down to one row. Gives the part of it that a soft delete hides. */
export function hiddenPartOf(line: readonly StoredRow[]): HiddenRow[] {
  const hidden: HiddenRow[] = [];
  let time: Date | undefined;
  for (const { set, row } of line) {
    const needsRestore = !goesWithParent(set, row, time);
    if (needsRestore) time = timeOfDelete(set, row);
    if (needsRestore || hidden.length > 0) hidden.push({ set, row, needsRestore });
  }
  return hidden;
}
