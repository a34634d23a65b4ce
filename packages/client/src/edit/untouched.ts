import { type Row, type RowId, sameValue } from "#protocol";
import type { SetModel } from "../model/sets.js";
import { draftOf } from "../state/change.js";
import type { State } from "../state/state.js";
import { withRealKeys } from "../state/views.js";

/**
 * The fields that `patch` only hands back, with the value that they have in the row that was `seen`. They are no edit,
 * unless they take back an edit of the user's own. The first case that fits decides:
 *
 * | The field                                                                            | Is           |
 * | ------------------------------------------------------------------------------------ | ------------ |
 * | comes in a whole row, and no such patch of `seen` has changed it before              | untouched    |
 * | is set by a pending change                                                           | a taking back |
 * | is in a draft, which shows a stand-in or a default unless the field is required      | untouched    |
 * | has been changed by server code in one of the user's saves, and not by the user since | untouched    |
 * | is any other                                                                         | a taking back |
 *
 * The first case needs a row that cannot have been altered, and so does not apply to a copy.
 */
export function untouchedFields(state: State, set: SetModel, id: RowId, seen: Row, patch: Row): string[] {
  const { ledger, lineage } = state;
  const fields = Object.keys(patch);
  const same = fields.filter((field) => sameValue(patch[field], seen[field]));
  if (Object.isFrozen(seen) && set.key.every((field) => same.includes(field))) {
    const changed = lineage.changedThrough(seen);
    for (const field of fields) if (!same.includes(field) && patch[field] !== undefined) changed.add(field);
    return same.filter((field) => !changed.has(field));
  }
  return same.filter((field) => {
    const changes = ledger.stack(set.name, id)?.changes ?? [];
    if (changes.some(({ values }) => field in values)) return false;
    const draft = changes.map(draftOf).findLast(Boolean);
    if (draft) return sameValue(draft[field], seen[field]) && !set.description.fields[field]?.required;
    return lineage.wasReplaced(set, id, withRealKeys(state, seen), field);
  });
}
