import { PARENT_VERSION, pick, type Row, type RowId, sameFields, sameValue } from "#protocol";
import { type SetModel, versionField } from "../model/sets.js";

/** One of this client's own accepted writes, as it bears on a row that was seen before it. Notices store it. */
export interface Step {
  readonly set: string;
  readonly id: RowId;
  readonly before: Row;
  /** The fields that the write is known to have set. With `isWhole`, the row that follows from `before`. */
  readonly after: Row;
  readonly isWhole: boolean;
  readonly isInsert: boolean;
  /** It removed the row. `before` then has only the tokens. */
  readonly isGone?: boolean;
  /** The fields that the user set: any other change was server code's. Earlier releases do not say. */
  readonly edited?: readonly string[];
}

export const stoodAt = (row: Row, tokens: Row): boolean => sameFields(Object.keys(tokens), row, tokens);

/** Moves a row over a write. A field that was not as the write found it stays: its editor has missed something else. */
export function advance({ roles: { timestamp } }: SetModel, row: Row, { before, after, isWhole }: Step): Row {
  if (timestamp && !sameValue(row[timestamp], before[timestamp])) return row;
  // The parent's version moves by the parent's own steps, since its other children bear on it too.
  if (isWhole) return PARENT_VERSION in row ? { ...after, [PARENT_VERSION]: row[PARENT_VERSION] } : after;
  const moved: Record<string, unknown> = { ...row };
  for (const field in after)
    if (field !== PARENT_VERSION && sameValue(row[field], before[field])) moved[field] = after[field];
  return moved;
}

export function advanceParentVersion(parent: SetModel, row: Row, { before, after }: Step): Row {
  const field = versionField(parent);
  return field in after && sameValue(row[PARENT_VERSION], before[field])
    ? { ...row, [PARENT_VERSION]: after[field] }
    : row;
}

/** `next` gives the whole row, and began from the version that `step` left. */
export function isContinued({ roles: { timestamp = "" } }: SetModel, step: Step, next: Step): boolean {
  return next.isWhole && sameValue(step.after[timestamp], next.before[timestamp]);
}

/**
 * A step that `next` has followed, with no more than it takes to move a row over both: the fields that it changed or,
 * if `next` continues it, only its version. What server code replaced stays in `before`, since a form may hand it back.
 */
export function slimmed(set: SetModel, step: Step, next: Step): Step {
  const { before, after, edited } = step;
  const { timestamp = "" } = set.roles;
  const isVersionEnough = isContinued(set, step, next);
  if (step.isInsert || step.isGone || (step.isWhole && !isVersionEnough)) return step;
  const kept = Object.keys(after).filter(
    (field) => !sameValue(before[field], after[field]) && !(isVersionEnough && edited?.includes(field)),
  );
  return {
    ...step,
    before: pick([timestamp, ...kept], before),
    after: pick(isVersionEnough ? [timestamp] : [timestamp, ...kept], after),
    isWhole: false,
  };
}
