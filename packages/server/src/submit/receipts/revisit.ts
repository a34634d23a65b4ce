import { follow, type Row, sameFields, type UnpackedRow } from "#protocol";
import type { Call, Scopes } from "../../call/call.js";
import type { SetModel } from "../../define/model.js";
import { Budget, OverBudget } from "../../store/budget.js";
import { type Found, HIDDEN, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { findAll, type Located } from "../changeset/look-up.js";
import { versionFields } from "../compositions/seams.js";

/** A row of a receipt, beside what the caller finds under its key today. */
export interface Revisited {
  readonly kept: UnpackedRow;
  /** Undefined if the set or its key is gone, or the caller may no longer read it. */
  readonly set: SetModel | undefined;
  readonly now: Row | undefined;
  /** `now` has only a key and versions, which show that the row is still as a lean answer left it. */
  readonly isUnread: boolean;
  /** A row is stored under the key, outside the caller's scope. */
  readonly isHidden: boolean;
  /** The kept values may no longer be the caller's to see. Under a scope or a policy, that goes for any row not found. */
  readonly mayBeHidden: boolean;
}

/** Reads the rows again, on one snapshot. */
export async function revisit(call: Call, rows: readonly UnpackedRow[]): Promise<Revisited[]> {
  const { model, limits } = call.runtime;
  const scopes = await call.scopesOf(await readableSets(call, rows));
  const places = rows.map(({ set: name, row }): Located | undefined => {
    const set = model.sets.get(name);
    const key = set && scopes.has(set) && follow(row, set.key, set.key);
    return set && key ? { set, key } : undefined;
  });
  // A retry must get its answer, so there is room for the side effects and for rows that have grown since.
  const budget = Budget.whole(2 * limits.maxReplyBytes);
  const { found, unread } = await call.read(function* (session) {
    try {
      return { found: yield* findAll(session, places, scopes, budget.copy(), call.projection.toRead), unread: [] };
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      return yield* findChanged(session, rows, places, scopes, budget.copy());
    }
  });
  const canHideRows = (set: SetModel): boolean => !!scopes.get(set) || model.onTransaction.length > 0;
  return rows.map((kept, at) => {
    const set = places[at]?.set;
    const now = visible(found[at]);
    const mayBeHidden = !set || (!now && canHideRows(set));
    return { kept, set, now, isUnread: !!unread[at], isHidden: found[at] === HIDDEN, mayBeHidden };
  });
}

/** A small edit of large rows had a lean answer because they do not fit one. Its client can fill in those that are unchanged. */
function* findChanged(
  session: Session,
  rows: readonly UnpackedRow[],
  places: readonly (Located | undefined)[],
  scopes: Scopes,
  budget: Budget,
): Task<{ found: Found[]; unread: boolean[] }> {
  const versions = yield* findAll(session, places, scopes, budget, (set) => [...set.key, ...versionFields(set)]);
  const unread = rows.map(({ row, part }, at) => {
    const [set, now] = [places[at]?.set, visible(versions[at])];
    const fields = set ? versionFields(set) : [];
    return !!part && !!now && fields.length > 0 && sameFields(fields, row, now);
  });
  const changed = places.map((place, at) => (unread[at] ? undefined : place));
  const whole = yield* findAll(session, changed, scopes, budget);
  return { found: rows.map((_, at) => (unread[at] ? versions[at] : whole[at])), unread };
}

async function readableSets(call: Call, rows: readonly UnpackedRow[]): Promise<SetModel[]> {
  const readable: SetModel[] = [];
  for (const name of new Set(rows.map(({ set }) => set))) {
    const set = call.runtime.model.sets.get(name);
    if (set && (await call.mayRead(set))) readable.push(set);
  }
  return readable;
}
