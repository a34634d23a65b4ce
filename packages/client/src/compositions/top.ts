import { follow, pick, type Row, rowId } from "#protocol";
import type { Bases } from "../bases/bases.js";
import type { Change } from "../ledger/change.js";
import { identifyingRow } from "../ledger/expected-row.js";
import { idIn, type SetModel } from "../model/sets.js";

export interface Top {
  readonly set: SetModel;
  readonly key: Row;
}

/** The root of a change's document or, if the client lacks a row on the way up, the highest row that it can name. */
export function topOf({ ledger, cache }: Bases, set: SetModel, change: Change): Top {
  const find = (owner: SetModel, id: Change["id"]): Row | undefined =>
    cache.get(owner, id) ?? identifyingRow(ledger.changesTo(owner.name, id)[0]);
  let row = identifyingRow(change) ?? find(set, change.id);
  let top: Top = { set, key: pick(set.key, row ?? {}) };
  while (row && top.set.parent) {
    const { set: parent, from } = top.set.parent;
    const key = follow(row, from, parent.key);
    if (!key) break;
    top = { set: parent, key };
    row = find(parent, idIn(parent, rowId(parent.key, key)));
  }
  return top;
}
