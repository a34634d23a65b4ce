import { IfmatchError, type Issue } from "#protocol";
import { MESSAGES } from "../../store/store.js";
import type { Change } from "../changeset/change.js";
import { joinsRows } from "./link-sets.js";

/** To lose again, a save has to meet another insert of a row that it has just found absent. */
const MAX_TRIES = 3;

/**
 * No lock can hold a row that does not exist, so two saves may both find a link absent. The later insert then fails on
 * its key. Another attempt finds the row.
 */
export async function despiteLinkRaces<T>(changes: readonly Change[], attempt: () => Promise<T>): Promise<T> {
  const isTakenKey = ({ change: index, field, message }: Issue): boolean => {
    const change = changes[index ?? -1];
    if (change?.op !== "insert" || message !== MESSAGES.unique || !joinsRows(change.set)) return false;
    return field === null || change.set.key.includes(field);
  };
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (tries === MAX_TRIES || !(error instanceof IfmatchError && error.issues.some(isTakenKey))) throw error;
    }
  }
}
