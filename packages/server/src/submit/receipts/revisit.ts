import { follow, type Row, type UnpackedRow } from "#protocol";
import type { Call } from "../../call/call.js";
import type { SetModel } from "../../define/model.js";
import { Budget } from "../../store/budget.js";
import { HIDDEN, visible } from "../../store/store.js";
import { findAll, type Located } from "../changeset/look-up.js";

/** A row of a receipt, beside what the caller finds under its key today. */
export interface Revisited {
  readonly kept: UnpackedRow;
  /** Undefined if the set or its key is gone, or the caller may no longer read it. */
  readonly set: SetModel | undefined;
  readonly now: Row | undefined;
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
  const found = await call.read((session) => findAll(session, places, scopes, Budget.whole(2 * limits.maxReplyBytes)));
  const canHideRows = (set: SetModel): boolean => !!scopes.get(set) || model.onTransaction.length > 0;
  return rows.map((kept, at) => {
    const set = places[at]?.set;
    const now = visible(found[at]);
    return { kept, set, now, isHidden: found[at] === HIDDEN, mayBeHidden: !set || (!now && canHideRows(set)) };
  });
}

async function readableSets(call: Call, rows: readonly UnpackedRow[]): Promise<SetModel[]> {
  const readable: SetModel[] = [];
  for (const name of new Set(rows.map(({ set }) => set))) {
    const set = call.runtime.model.sets.get(name);
    if (set && (await call.mayRead(set))) readable.push(set);
  }
  return readable;
}
