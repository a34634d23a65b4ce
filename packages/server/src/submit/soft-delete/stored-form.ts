import { type WriteOperation, withIssues } from "#protocol";
import type { Field } from "../../define/entity.js";
import { type Flag, unflagged } from "../../define/soft-delete.js";
import { isComputed } from "../../drizzle/columns.js";
import type { Write } from "../../store/store.js";
import { issueOn } from "../changeset/change.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { flagged } from "./flag-forms.js";
import { restoredValues } from "./restore.js";

/** Handlers, the order of writes and the answer go by a write's own `op`. Only the database sees this one. */
export const storedOperation = ({ op, soft }: PlannedWrite): WriteOperation => (soft ? "update" : op);

/** What the database is sent. For most writes, that is the write itself. */
export function storedWrite(write: PlannedWrite): Write {
  const { set, op, key, values, soft } = write;
  const flag = set.entity.softDelete;
  switch (soft?.kind) {
    case "restore":
      return { key, values: restoredValues(write.change, values, soft.row) };
    case "revive":
      return { key, values: { ...values, ...unflagged(flag as Flag) } };
    case "flag":
      return { key, values: flagged(set, soft.time), isSoftDelete: true };
    case undefined:
      return flag && op === "insert" ? newRow(write, flag) : write;
  }
}

/** An insert may give a generated key, so that it can name a deleted row. This one has named none. */
function newRow({ change, set, key, values }: PlannedWrite, flag: Flag): Write {
  const isGenerated = (name: string): boolean => isComputed((set.entity.fields.get(name) as Field).column);
  const given = set.key.find((name) => name in values && isGenerated(name));
  if (given) throw withIssues("FORBIDDEN", [issueOn(change, given, "Only the database sets this key.")]);
  return { key, values: { ...unflagged(flag), ...values } };
}
