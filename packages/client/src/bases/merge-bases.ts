import { concernsWholeRow, type Row, sameValue } from "#protocol";
import { type Base, baseOn } from "../ledger/base.js";
import type { Change } from "../ledger/change.js";
import { revisionOf } from "../ledger/origins.js";
import { noVersion } from "../model/draft.js";
import { compareVersions, differsIn, sameRow } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import { fieldsSetBy, type Intent } from "./intent.js";

/** A row that has pending changes is edited again, perhaps from another version, as when two forms show it. */
export interface SecondEdit {
  /** The base of the pending changes. */
  readonly old: Base;
  /** The server's row behind the one that the new edit was made on. */
  readonly seen: Row;
  readonly cached: Row | undefined;
  readonly changes: readonly Change[];
  readonly intent: Intent;
}

/**
 * One base for both edits, with which the save conflicts if either editor missed something that matters. It starts as
 * `old`. Each token, and each field that the new edit sets, is then decided if `seen` has another value in it:
 *
 * | The field                                     | Its original                                           |
 * | --------------------------------------------- | ------------------------------------------------------ |
 * | shows one of this client's own pending values | `old`'s: that value did not come from the server       |
 * | is the timestamp                              | `olderTimestamp`                                       |
 * | is another token                              | `tokenSource`                                          |
 * | is no token                                   | `seen`'s: it is what the new value's editor wrote over |
 */
export function mergeBases(set: SetModel, edit: SecondEdit): Base {
  const { old, seen } = edit;
  if (old.row === seen) return old;
  if (revisionOf(old.row) !== revisionOf(seen)) return acrossRevisions(set, edit);
  const tokens = tokensAtStake(set, edit);
  const row: Record<string, unknown> = { ...old.row };
  let { ownValues } = old;
  for (const field of new Set([...fieldsSetBy(edit.intent), ...tokens])) {
    if (!(field in seen) || sameValue(old.row[field], seen[field])) continue;
    if (showsOwnValue(edit, field)) ownValues = { ...ownValues, [field]: seen[field] };
    else if (field === set.roles.timestamp) row[field] = olderTimestamp(set, edit, field);
    else if (!tokens.includes(field) || tokenSource(edit, field) === "seen") row[field] = seen[field];
  }
  return { ...old, row, ownValues };
}

/** One row cannot have the figures of two revisions. Keep the one that may be stale, whole, and the older timestamp. */
function acrossRevisions(set: SetModel, edit: SecondEdit): Base {
  const { old, seen, cached } = edit;
  const kept = sameRow(old.row, cached) ? baseOn(seen) : old;
  const { timestamp } = set.roles;
  if (!timestamp || !differsIn(timestamp, old.row, seen)) return kept;
  return { ...kept, row: { ...kept.row, [timestamp]: olderTimestamp(set, edit, timestamp) } };
}

/** The `whenChanged` tokens count only if some change removes the row or depends on all of it. */
function tokensAtStake({ roles }: SetModel, { changes, intent }: SecondEdit): readonly string[] {
  // A pending insert or delete is of an earlier row under this key. Only its guard or its actions bear on this one.
  const dependsOnRow = (change: Change): boolean => concernsWholeRow({ ...change, op: "update" });
  return intent.kind !== "edit" || changes.some(dependsOnRow) ? roles.tokens : roles.always;
}

/** `seen` came from a copy of the edited row, and has a value that a pending change sets, or did set. */
function showsOwnValue({ old, seen, changes }: SecondEdit, field: string): boolean {
  const pending = changes.filter(({ values }) => field in values).map(({ values }) => values[field]);
  return pending.length > 0 && [old.ownValues?.[field], ...pending].some((value) => sameValue(value, seen[field]));
}

const isCurrent = ({ cached }: SecondEdit, row: Row, field: string): boolean =>
  !!cached && sameValue(row[field], cached[field]);

/**
 * The two editors saw different versions of the row. Keep the older, so that the save conflicts.
 *
 * | Case                                      | The older is                                        |
 * | ----------------------------------------- | --------------------------------------------------- |
 * | The timestamps have an order              | the lesser                                          |
 * | They have none, and the cache has one     | the other                                           |
 * | They have none, and the cache has neither | unknown: name a version that no row has, to be safe |
 */
function olderTimestamp(set: SetModel, edit: SecondEdit, field: string): unknown {
  const [old, seen] = [edit.old.row, edit.seen];
  const order = compareVersions(set, old, seen);
  if (order !== undefined) return order > 0 ? seen[field] : old[field];
  if (isCurrent(edit, old, field)) return seen[field];
  if (isCurrent(edit, seen, field)) return old[field];
  return noVersion(set);
}

/**
 * The two editors saw different values of a token that is compared by value. Keep one that is stale, so that the save
 * conflicts. The first case that fits decides:
 *
 * | Case                                             | Source | Because                                      |
 * | ------------------------------------------------ | ------ | -------------------------------------------- |
 * | The cache has `seen`'s value                     | `old`  | `old` is the stale one                       |
 * | No pending change sets the field                 | `seen` | it is stale, and no edit needs `old`'s value |
 * | The new edit sets the field, or removes the row  | `seen` | it is stale, and is what gets written over   |
 * | It depends on the row, and the cache has `old`'s | `seen` | it is the only stale one                     |
 * | Otherwise                                        | `old`  | the field's pending value was made from it   |
 */
function tokenSource(edit: SecondEdit, field: string): "old" | "seen" {
  const { old, seen, changes, intent } = edit;
  if (isCurrent(edit, seen, field)) return "old";
  if (!changes.some(({ values }) => field in values)) return "seen";
  switch (intent.kind) {
    case "edit":
      return intent.fields.includes(field) ? "seen" : "old";
    case "remove":
      return "seen";
    case "depend":
      return isCurrent(edit, old.row, field) ? "seen" : "old";
  }
}
