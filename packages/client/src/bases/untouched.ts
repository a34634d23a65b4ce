import { type Row, sameValue } from "#protocol";
import { draftOf } from "../ledger/change.js";
import { expectedRow } from "../ledger/expected-row.js";
import type { Bases, EditedRow } from "./bases.js";
import { hasAllEdits, type RecentEdit } from "./recent-edits.js";
import type { SeenRow } from "./seen-row.js";

/** A patch, as it stands to the row that its form holds. */
export interface HandBack {
  /** The fields that it has with the values that the row shows. */
  readonly same: readonly string[];
  readonly changed: readonly string[];
  /** It repeats the row's key, as `{ ...row, title }` does. */
  readonly isWhole: boolean;
}

export function readHandBack({ set, row }: SeenRow, patch: Row): HandBack {
  const [same, changed]: [string[], string[]] = [[], []];
  for (const field in patch) {
    if (sameValue(patch[field], row[field])) same.push(field);
    else if (patch[field] !== undefined) changed.push(field);
  }
  return { same, changed, isWhole: same.length > 0 && set.key.every((field) => same.includes(field)) };
}

/**
 * Of the fields that a patch only hands back, those that are no edit. Any other is taken as entered, and so takes back
 * what the user has done to it since. The first case that fits decides:
 *
 * | The field                                                                             | Is        |
 * | ------------------------------------------------------------------------------------- | --------- |
 * | comes in a whole row, and this form has not changed it before                         |           |
 * | - and the row is frozen, so that the value cannot have been put in                    | untouched |
 * | - and the row is a copy that `missedAnEdit` of it                                     | untouched |
 * | comes in a whole frozen row, and this form has changed it before                      | entered   |
 * | is set by a pending change                                                            | entered   |
 * | is in a draft, which shows a stand-in or a default unless the field is required       | untouched |
 * | has been changed by server code in one of the user's saves, and not by the user since | untouched |
 * | is any other                                                                          | entered   |
 */
export function untouchedFields(bases: Bases, row: EditedRow, handBack: HandBack): string[] {
  const { seen } = row;
  const { same, changed, isWhole } = handBack;
  if (isWhole && changed.length > 0)
    seen.remember({ changedFields: [...new Set([...seen.changedFields, ...changed])] });
  return same.filter((field) => {
    const isLeftAlone = isWhole && !seen.changedFields.includes(field);
    if (isWhole && !seen.isCopy) return isLeftAlone;
    return (isLeftAlone && missedAnEdit(bases, row, handBack, field)) || wasNeverEntered(bases, row, field);
  });
}

/**
 * The user has edited the field elsewhere since the copy was made, so that the copy's value is only old. A copy has no
 * mark of its age or of its form, and may have been altered. So the first case that fits decides:
 *
 * | Case                                                                   | The value is                        |
 * | ---------------------------------------------------------------------- | ----------------------------------- |
 * | The field has no pending edit, and no save since the copy's version    | not old                             |
 * | Its last edit came from a form that `copiesAfresh`                     | not old: it takes that edit back    |
 * | The row has shown this value                                           | old                                 |
 * | Not all that the row has shown is remembered, and the patch has edits  | old: the form's edits are the patch's |
 * | Otherwise                                                              | not old: it was put into the copy   |
 */
function missedAnEdit(bases: Bases, row: EditedRow, { changed }: HandBack, field: string): boolean {
  const { seen, set, id, changes } = row;
  const hasValue = (other: Row | null | undefined): boolean => !!other && sameValue(other[field], seen.row[field]);
  const pending = changes.filter(({ values }) => field in values);
  const saved = [...bases.lineage.writesSince(set, id, seen.row)].filter(({ edited }) => edited?.includes(field));
  // With no timestamp, an old copy looks like a new one in which the value was set back, unless the patch has the edits.
  const hasMissedSave = set.roles.timestamp
    ? saved.length > 0
    : changed.length > 0 && saved.some(({ before }) => hasValue(before));
  if (pending.length === 0 && !hasMissedSave) return false;

  const recent = bases.recentEdits.of(set, id);
  if (copiesAfresh(recent, field, changed)) return false;
  const shown = [...pending.map(expectedRow), ...[...saved, ...recent].map(({ before }) => before)];
  return shown.some(hasValue) || (changed.length > 0 && !hasAllEdits(recent));
}

/**
 * The field was last edited through a whole copy, and this one seems to be the same form's: it changes nothing, or a
 * field that such copies have changed.
 */
function copiesAfresh(recent: readonly RecentEdit[], field: string, changed: readonly string[]): boolean {
  const isLastFromCopy = (name: string): boolean =>
    !!recent.findLast(({ before, values }) => name in values && !sameValue(values[name], before?.[name]))?.isFromCopy;
  return isLastFromCopy(field) && (changed.length === 0 || changed.some(isLastFromCopy));
}

/** The value is a draft's stand-in or default, or one that server code has since replaced. */
function wasNeverEntered({ lineage, keys }: Bases, { seen, set, id, changes }: EditedRow, field: string): boolean {
  if (changes.some(({ values }) => field in values)) return false;
  const draft = changes.map(draftOf).findLast(Boolean);
  if (draft) return sameValue(draft[field], seen.row[field]) && !set.description.fields[field]?.required;
  const shown = keys.within(seen.row);
  for (const { before, edited } of lineage.writesSince(set, id, shown)) {
    if (!edited || edited.includes(field)) return false;
    if (sameValue(before[field], shown[field])) return true;
  }
  return false;
}
