import type { SetModel } from "../../define/model.js";
import type { Holding, Plan } from "../../store/plan/plan.js";
import { visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Admitted } from "../2-admit/admit.js";
import { staleFields, tokensOf } from "../2-admit/tokens.js";
import type { Change } from "../changeset/change.js";
import type { WantedRow } from "../changeset/wanted-row.js";

/**
 * What a plan knows of a changeset's stored rows, in place of reading them under a lock.
 *
 * | Grounds     | A row is taken to be                       | The guard compares                         |
 * | ----------- | ------------------------------------------ | ------------------------------------------ |
 * | `originals` | Its key and its originals (unread.ts)      | Its tokens                                 |
 * | `seen`      | What was read before the transaction       | Its version, or without one every column   |
 *
 * On either, the key of an insert is taken to be free.
 */
export type Grounds = "originals" | "seen";

/** Fills in what is `found` for one set's rows, and guards that. False if they must be read after all. */
export function* expectRows(
  plan: Plan,
  grounds: Grounds,
  admitted: Admitted,
  set: SetModel,
  rows: readonly WantedRow[],
  holding: Holding,
): Task<boolean> {
  const isNew = ({ change, key }: WantedRow): boolean => change?.op === "insert" && !admitted.seen.get(set, key);
  const stored = rows.filter((row) => !isNew(row));
  if (grounds === "originals") yield* expectOriginals(plan, admitted, set, stored, holding);
  else if (!(yield* expectSeen(plan, admitted, set, stored, holding))) return false;
  if (stored.length < rows.length) yield* plan.expectAbsent(set, rows.filter(isNew).map(keyOf));
  return true;
}

const keyOf = ({ key }: WantedRow): WantedRow["key"] => key;

function* expectOriginals(
  plan: Plan,
  { changes }: Admitted,
  set: SetModel,
  stored: readonly WantedRow[],
  holding: Holding,
): Task<void> {
  if (!stored[0]) return;
  const tokens = tokensOf(stored[0].change as Change);
  const rows = stored.map((wanted) => {
    const { key, original } = wanted.change as Change;
    const row: Record<string, unknown> = { ...key };
    // Its other originals are only the client's word.
    for (const field of tokens) row[field] = original[field];
    wanted.found = row;
    return row;
  });
  const areUpdates = stored.every(({ change }) => change?.op === "update");
  const onlyUpdates = areUpdates ? (changes.length === 1 ? "alone" : "among others") : undefined;
  yield* plan.expectTokens(set, rows, tokens, { ...holding, onlyUpdates });
}

function* expectSeen(
  plan: Plan,
  { seen }: Admitted,
  set: SetModel,
  stored: readonly WantedRow[],
  holding: Holding,
): Task<boolean> {
  const glimpses = stored.map(({ key }) => seen.get(set, key));
  const marks: string[] = [];
  for (const [at, { change }] of stored.entries()) {
    const [row, mark] = [visible(glimpses[at]?.found), glimpses[at]?.mark];
    // A conflict is judged under a lock.
    if (!row || mark === undefined || (change && change.op !== "insert" && staleFields(change, row).length > 0))
      return false;
    marks.push(mark);
  }
  for (const [at, wanted] of stored.entries()) wanted.found = glimpses[at]?.found;
  yield* plan.expectMarks(set, stored.map(keyOf), marks, holding);
  return true;
}
