import { CACHED } from "../../../dist/client/cache/admission.js";
import { baseOn } from "../../../dist/client/ledger/base.js";
import { makeChange } from "../../../dist/client/ledger/change.js";
import { State } from "../../../dist/client/state/state.js";

const [number, text] = [{ kind: "number" }, { kind: "string" }];
const set = (fields, more = {}) => ({
  entity: "Row",
  key: ["id"],
  allow: ["insert", "update", "delete"],
  fields: { id: number, ...fields },
  ...more,
});

/** Notes have a counter, pages a version that has no order, cards and tags tokens by value, and steps their note's version. */
const SERVICE = {
  format: 1,
  name: "cases",
  sets: {
    notes: set({ a: text, b: { ...text, default: "default" }, version: { ...number, timestamp: true } }),
    pages: set({ a: text, version: { ...text, timestamp: true } }),
    cards: set({ a: { ...text, concurrencyCheck: true }, b: { ...text, concurrencyCheck: true } }),
    tags: set({
      a: { ...text, concurrencyCheck: "whenChanged" },
      b: { ...text, concurrencyCheck: "whenChanged" },
      c: text,
    }),
    steps: set(
      { noteId: number, $parentVersion: { ...number, concurrencyCheck: true, readOnly: true } },
      { parent: { set: "notes", from: ["noteId"], to: ["id"] } },
    ),
  },
};

export const newState = (keeper = undefined) => new State(SERVICE, keeper);

/** Puts a row in the cache, or takes it out. */
export const put = (state, set, id, row) => state.cache.admit(CACHED, set, id, row);

const change = (effect, { slot = "s", set = "notes", id = 1, order = 1, ...more } = {}) =>
  makeChange({ slot, set, id, order }, { values: {}, actions: [], ...effect, ...more });

export const insert = (draft, values, more = {}) => change({ op: "insert", draft, values, replacedRow: null }, more);
export const update = (row, values, more = {}) => change({ op: "update", base: row && baseOn(row), values }, more);
export const check = (row, more = {}) => change({ op: "check", base: baseOn(row), isGuarded: true }, more);
export const remove = (removedRow, more = {}) => change({ op: "delete", removedRow }, more);

/** Adds a changeset at the back of the queue. Its id is its slot, unless it is open. */
export function file({ ledger }, slot, state, changes, more = {}) {
  const id = state === "open" ? null : slot;
  ledger.putChangeset(slot, { slot, id, state, order: ledger.nextOrder(), attempts: 0, replaces: [], ...more });
  for (const each of changes) ledger.putChange(slot, each.set, each.id, { ...each, slot });
  return ledger.changeset(slot);
}

/** Rows of one set as the wire has them. One that has only its key is gone. */
export const packed = (set, ...rows) => ({
  layouts: rows.map((row) => ({ set, fields: Object.keys(row), dates: [], gone: Object.keys(row).length === 1 })),
  rows: rows.map((row, at) => [at, ...Object.values(row)]),
});
