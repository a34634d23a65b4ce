import { type Row, valueId } from "#protocol";
import { ancestorsOf } from "../compositions/family.js";
import type { Change } from "../ledger/change.js";
import { identifyingRow } from "../ledger/expected-row.js";
import { ownTemporaryKeys, usedTemporaryKeys } from "../ledger/temporary-keys.js";
import { nameOf } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { Ancestry } from "./ancestors.js";

/** What a changeset has to do with rows, as names that can be compared between changesets. */
export class Footprint {
  /** Rows that it writes or checks, and the composition parents whose versions it depends on. */
  readonly #touched = new Set<string>();
  readonly #added = new Set<string>();
  readonly #needed = new Set<string>();
  readonly #removed = new Set<string>();
  /** Rows whose removal could take one of its rows along, from where that is or from where it is going. */
  readonly #above = new Set<string>();
  /** Those of them that it puts a row under. */
  readonly #entered = new Set<string>();

  constructor(private readonly ancestry: Ancestry) {}

  include(slot: string): this {
    for (const change of this.ancestry.state.ledger.contents(slot)) {
      const { set: name, id, op } = change;
      this.#touched.add(nameOf(name, id));
      if (op === "insert") this.#added.add(nameOf(name, id));
      if (op === "delete" || (op === "insert" && change.replacedRow))
        this.#removed.add(nameOf(name, id)).add(nameOf(name));
      for (const [, key] of ownTemporaryKeys(change)) this.#added.add(`${valueId(key)}`);
      for (const key of usedTemporaryKeys(change)) this.#needed.add(`${valueId(key)}`);
      this.ancestry.addWithAncestors(this.#above, name, id);
      const set = this.ancestry.state.sets.get(name);
      if (set) this.#includeParents(set, change);
    }
    return this;
  }

  #includeParents(set: SetModel, change: Change): void {
    const { ancestry } = this;
    const row: Row = {
      ...ancestry.versionsOf(set, change.id).at(-1),
      ...identifyingRow(change),
      ...change.values,
    };
    for (const link of set.description.references ?? []) {
      if (change.op !== "insert" && !link.from.some((field) => field in change.values)) continue;
      for (const target of ancestry.targetsOf(link, row)) {
        this.#needed.add(nameOf(link.set, target));
        ancestry.addWithAncestors(this.#entered, link.set, target);
      }
    }
    for (const parent of ancestorsOf(set, row, (owner, id) => ancestry.versionsOf(owner, id)[0]))
      this.#touched.add(nameOf(parent.set.name, parent.id));
  }

  /**
   * Whether this has to wait for `earlier`:
   *
   * | This                                           | If it went first                                   |
   * | ---------------------------------------------- | -------------------------------------------------- |
   * | builds on it                                   | it would not find its rows as it expects them      |
   * | removes a row above one of `earlier`'s         | the cascade would take a row that was to move away |
   * | puts a row under one that `earlier` removes    | the cascade would take a row that was to stay away |
   */
  dependsOn(earlier: Footprint): boolean {
    return this.buildsOn(earlier) || overlaps(this.#removed, earlier.#above) || this.entersRowRemovedBy(earlier);
  }

  buildsOn(other: Footprint): boolean {
    return overlaps(this.#touched, other.#touched) || overlaps(this.#needed, other.#added);
  }

  entersRowRemovedBy(other: Footprint): boolean {
    return overlaps(this.#entered, other.#removed);
  }
}

function overlaps(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  const [small, large] = a.size < b.size ? [a, b] : [b, a];
  for (const name of small) if (large.has(name)) return true;
  return false;
}
