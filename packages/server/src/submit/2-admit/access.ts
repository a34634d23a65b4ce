import { type Issue, NO_WRITE_ACCESS } from "#protocol";
import type { Sight } from "../../call/sight.js";
import { type Change, issueOn } from "../changeset/change.js";

/** What a change does to restricted fields that its caller may not write: it sets one, or adds a row that needs one. */
export function beyondAccess(sight: Sight, change: Change): Issue[] {
  const { set, op, values } = change;
  return set.roles.optional.flatMap((field) => {
    if (sight.levelOf(set, field) === "write") return [];
    if (field in values) return [issueOn(change, field, NO_WRITE_ACCESS)];
    const isNeeded = op === "insert" && set.roles.insertable.has(field) && set.description.fields[field]?.required;
    return isNeeded ? [issueOn(change, null, "A new row needs a value in a field that you may not write.")] : [];
  });
}
