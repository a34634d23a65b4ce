import { follow, type Row, type RowId, rowId, valueId } from "#protocol";
import { parentId, type SetModel } from "../model/sets.js";
import { isTemporary, temporaryKeysIn } from "../model/temporary-keys.js";
import type { Change } from "../state/change.js";
import type { SealedChangeset } from "../state/changeset.js";
import { identifyingRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";

/** The temporary keys that a change's own insert brings into being, by field. */
export function ownTemporaryKeys(change: Change): [field: string, key: unknown][] {
  if (change.op !== "insert") return [];
  return Object.entries(change.draft).filter(([field, value]) => !(field in change.values) && isTemporary(value));
}

/** The temporary keys that a change refers to. */
export function usedTemporaryKeys({ values, actions }: Change): unknown[] {
  const used = Object.values(values).filter(isTemporary);
  return actions.length > 0 ? [...used, ...temporaryKeysIn(actions)] : used;
}

/** What a changeset has to do with rows, as names that can be compared between changesets. */
export class Footprint {
  /** Rows that it writes or checks, and the composition parents whose versions it depends on. */
  readonly #touched = new Set<string>();
  readonly #added = new Set<string>();
  readonly #needed = new Set<string>();

  constructor(private readonly state: State) {}

  include(slot: string): this {
    const { sets, ledger, cache } = this.state;
    const name = (set: string, id: RowId): string => `${set} ${id}`;
    for (const change of ledger.contents(slot)) {
      const { set: own, id, op, values } = change;
      const anyVersion = (set: string, of: RowId): Row | undefined => {
        const first = ledger.stack(set, of)?.changes[0];
        return identifyingRow(first) ?? cache.get(sets.get(set) as SetModel, of);
      };
      this.#touched.add(name(own, id));
      if (op === "insert") this.#added.add(name(own, id));
      for (const [, key] of ownTemporaryKeys(change)) this.#added.add(`${valueId(key)}`);
      for (const key of usedTemporaryKeys(change)) this.#needed.add(`${valueId(key)}`);
      let set = sets.get(own);
      let row = set && anyVersion(own, id);
      for (const { set: target, from, to } of set?.description.references ?? []) {
        const key = from.some((field) => field in values) && follow({ ...row, ...values }, from, to);
        if (key) this.#needed.add(name(target, rowId(sets.get(target)?.key ?? to, key)));
      }
      while (set?.parent && row) {
        const above = parentId(set, row);
        set = set.parent.set;
        if (above !== undefined) this.#touched.add(name(set.name, above));
        row = above === undefined ? undefined : anyVersion(set.name, above);
      }
    }
    return this;
  }

  /** Whether this has to wait for `earlier`. */
  dependsOn(earlier: Footprint): boolean {
    return overlaps(this.#touched, earlier.#touched) || this.needsRowOf(earlier);
  }

  needsRowOf(other: Footprint): boolean {
    return overlaps(this.#needed, other.#added);
  }
}

function overlaps(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  const [small, large] = a.size < b.size ? [a, b] : [b, a];
  for (const name of small) if (large.has(name)) return true;
  return false;
}

/** The sealed changesets in order, each with whether it is held: parked, or waiting for one that is. */
export function* schedule(state: State): Generator<{ changeset: SealedChangeset; isHeld: boolean }> {
  let held: Footprint | undefined;
  for (const changeset of state.ledger.changesets) {
    if (changeset.state === "open") return;
    const { slot, state: stage } = changeset;
    const isHeld =
      stage === "parked" || (stage === "queued" && !!held && new Footprint(state).include(slot).dependsOn(held));
    if (isHeld) held = (held ?? new Footprint(state)).include(slot);
    yield { changeset, isHeld };
  }
}

export function nextToSend(state: State): SealedChangeset | undefined {
  for (const { changeset, isHeld } of schedule(state)) if (!isHeld) return changeset;
  return undefined;
}
