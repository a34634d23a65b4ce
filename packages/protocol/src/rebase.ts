import { PARENT_VERSION } from "./description.js";
import { pick, sameValue } from "./equality.js";
import { type ChangeOutline, comparedTokens, type TokenRoles } from "./tokens.js";
import type { Row } from "./values.js";

// An edit must not conflict with its own writer's earlier save, so its originals are moved over that save. They may take
// from it only what is known to be that writer's doing: anyone else's write must still conflict. The client does this
// when an answer arrives. The server does it for the followers of a batch, which have not waited for that answer.

/** What a save is known to have done to one row. */
export interface OwnWrite {
  /** The row that it found, or at least its tokens. */
  readonly before: Row;
  /** The values that are its doing. */
  readonly after: Row;
  /** No other write can have come between `before` and `after`, so all of the stored row is its doing. */
  readonly isWhole: boolean;
}

/** How a save came to write a row. */
export type WriteCause =
  | { readonly kind: "insert" }
  /** `derived` has the `whenChanged` tokens that server code set. */
  | { readonly kind: "change"; readonly change: ChangeOutline; readonly derived: readonly string[] }
  /** The changeset did not name the row. `isComplete` if the reader knows all that the save left in it. */
  | { readonly kind: "side-effect"; readonly isComplete: boolean }
  /** The server merged it with another's write, or does not show the row. Only what was `sent` is surely the writer's. */
  | { readonly kind: "unproven"; readonly sent: Row };

/**
 * The part of the `stored` row that is the writer's own doing.
 *
 * | Cause                   | With a timestamp | Without one                              |
 * | ----------------------- | ---------------- | ---------------------------------------- |
 * | insert                  | the whole row    | every field                              |
 * | change                  | the whole row    | the compared, written and derived fields |
 * | side effect, complete   | the whole row    | its own tokens                           |
 * | side effect, incomplete | its own tokens   | its own tokens                           |
 * | unproven                | what was sent    | what was sent                            |
 */
export function ownDoing(roles: TokenRoles, cause: WriteCause, stored: Row): Pick<OwnWrite, "after" | "isWhole"> {
  const hasTimestamp = roles.timestamp !== undefined;
  switch (cause.kind) {
    case "insert":
      return { after: stored, isWhole: hasTimestamp };
    case "change": {
      if (hasTimestamp) return { after: stored, isWhole: true };
      const { change, derived } = cause;
      const fields = [...comparedTokens(roles, change), ...Object.keys(change.values), ...derived];
      return { after: pick(fields, stored), isWhole: false };
    }
    case "side-effect":
      if (hasTimestamp && cause.isComplete) return { after: stored, isWhole: true };
      return { after: pick(roles.ownTokens, stored), isWhole: false };
    case "unproven":
      return { after: cause.sent, isWhole: false };
  }
}

/**
 * Moves the row that an edit is based on over a write. What was not as the write found it stays, so that the edit
 * conflicts: its author has missed something else. The first case that fits decides:
 *
 * | Case                                           | The row                                                |
 * | ---------------------------------------------- | ------------------------------------------------------ |
 * | It has another timestamp than the write found  | stays                                                  |
 * | The write is whole                             | becomes `after`                                        |
 * | Otherwise                                      | takes each field of `after` that it has as in `before` |
 *
 * `$parentVersion` always stays. The parent's other children bear on it too, so only `rebaseOverParent` moves it.
 */
export function rebase({ timestamp }: TokenRoles, row: Row, { before, after, isWhole }: OwnWrite): Row {
  if (timestamp && !sameValue(row[timestamp], before[timestamp])) return row;
  // A row of another revision may have its timestamp under another name.
  if (timestamp && !(timestamp in before) && !sameValue(row, before)) return row;
  if (isWhole) return PARENT_VERSION in row ? { ...after, [PARENT_VERSION]: row[PARENT_VERSION] } : after;
  const moved: Record<string, unknown> = { ...row };
  for (const field in after) {
    if (field !== PARENT_VERSION && sameValue(row[field], before[field])) moved[field] = after[field];
  }
  return moved;
}

/** Moves a composition's child over a write of its parent, if the child stood on the version that the write found. */
export function rebaseOverParent({ timestamp }: TokenRoles, child: Row, { before, after }: OwnWrite): Row {
  if (!timestamp || !(timestamp in after) || !sameValue(child[PARENT_VERSION], before[timestamp])) return child;
  return { ...child, [PARENT_VERSION]: after[timestamp] };
}
