import { type Issue, NO_WRITE_ACCESS } from "#protocol";
import type { Sight } from "../../call/sight.js";
import { type Change, issueOn } from "../changeset/change.js";

/** The restricted fields that a change sets, though its caller may not write them. */
export function beyondAccess(sight: Sight, change: Change): Issue[] {
  const { set, values } = change;
  return set.roles.optional
    .filter((field) => field in values && sight.levelOf(set, field) !== "write")
    .map((field) => issueOn(change, field, NO_WRITE_ACCESS));
}
