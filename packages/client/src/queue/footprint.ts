import { ensure, type Row, type RowId, valueId } from "#protocol";
import { ancestorsOf } from "../compositions/family.js";
import type { Change } from "../ledger/change.js";
import type { WriterId } from "../ledger/changeset.js";
import { expectedRow, identifyingRow } from "../ledger/expected-row.js";
import { ownTemporaryKeys, usedTemporaryKeys } from "../ledger/temporary-keys.js";
import { nameOf } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { Ancestry } from "./ancestors.js";

/**
 * What a changeset has to do with rows, as names that can be compared between changesets. Different writers' changesets
 * meet only in `#added` and `#needed`: one never waits for another's, unless it was built on that.
 */
export class Footprint {
  /** Rows that it writes or checks, and the composition parents whose versions it depends on. */
  readonly #touched = new NamesByWriter();
  /** What it brings into being: its own slot, its new rows and their temporary keys. */
  readonly #added = new Set<string>();
  readonly #needed = new Set<string>();
  readonly #removed = new NamesByWriter();
  /** Rows whose removal could take one of its rows along, from where that is or from where it is going. */
  readonly #above = new NamesByWriter();
  /** Its rows that `#above` has yet to take in. Only a removal asks, and most changesets have none. */
  readonly #unclimbed: [WriterId, string, RowId][] = [];
  /** Those of the rows above that it puts a row under. */
  readonly #entered = new NamesByWriter();

  constructor(private readonly ancestry: Ancestry) {}

  include(slot: string): this {
    const { ledger, sets } = this.ancestry.state;
    const writer = ledger.writerOf({ slot });
    for (const each of [slot, ...(ledger.changeset(slot)?.absorbed ?? [])]) this.#added.add(each);
    for (const change of ledger.contents(slot)) {
      const { set: name, id, op } = change;
      this.#touched.of(writer).add(nameOf(name, id));
      if (op === "insert") this.#added.add(nameOf(name, id));
      if (op === "delete" || (op === "insert" && change.replacedRow))
        this.#removed.of(writer).add(nameOf(name, id)).add(nameOf(name));
      for (const [, key] of ownTemporaryKeys(change)) this.#added.add(`${valueId(key)}`);
      for (const key of usedTemporaryKeys(change)) this.#needed.add(`${valueId(key)}`);
      for (const earlier of change.builtOn ?? []) this.#needed.add(earlier);
      // The draft's changeset may since have been joined into another.
      if (change.builtOn && op !== "insert" && isOfDraft(change)) this.#needed.add(nameOf(name, id));
      this.#unclimbed.push([writer, name, id]);
      const set = sets.get(name);
      if (set) this.#includeParents(writer, set, change);
    }
    return this;
  }

  #includeParents(writer: WriterId, set: SetModel, change: Change): void {
    const { ancestry } = this;
    const own: Row = { ...identifyingRow(change), ...change.values };
    const isWhole = set.roles.names.every((field) => field in own);
    const row = isWhole ? own : { ...ancestry.versionsOf(set, change.id).at(-1), ...own };
    for (const link of set.description.references ?? []) {
      if (change.op !== "insert" && !link.from.some((field) => field in change.values)) continue;
      for (const target of ancestry.targetsOf(link, row)) {
        this.#needed.add(nameOf(link.set, target));
        ancestry.addWithAncestors(this.#entered.of(writer), link.set, target);
      }
    }
    for (const parent of ancestorsOf(set, row, (owner, id) => ancestry.versionsOf(owner, id)[0]))
      this.#touched.of(writer).add(nameOf(parent.set.name, parent.id));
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
    return this.buildsOn(earlier) || this.#removesRowAbove(earlier) || this.entersRowRemovedBy(earlier);
  }

  /** The same rule, for an index: this `dependsOn` another just if one of its demands is among that one's `claims`. */
  demands(): string[] {
    return [...this.#needed, ...this.#touched.as("row"), ...this.#removed.as("above"), ...this.#entered.as("removed")];
  }

  claims(): string[] {
    return [...this.#added, ...this.#touched.as("row"), ...this.#climb().as("above"), ...this.#removed.as("removed")];
  }

  #removesRowAbove(other: Footprint): boolean {
    return !this.#removed.isEmpty && this.#removed.meets(other.#climb());
  }

  #climb(): NamesByWriter {
    for (const [writer, set, id] of this.#unclimbed.splice(0))
      this.ancestry.addWithAncestors(this.#above.of(writer), set, id);
    return this.#above;
  }

  buildsOn(other: Footprint): boolean {
    return this.#touched.meets(other.#touched) || overlaps(this.#needed, other.#added);
  }

  entersRowRemovedBy(other: Footprint): boolean {
    return this.#entered.meets(other.#removed);
  }
}

function isOfDraft(change: Change): boolean {
  const expected = expectedRow(change);
  return !expected || Object.values(expected).some(isTemporary);
}

class NamesByWriter {
  readonly #names = new Map<WriterId, Set<string>>();

  get isEmpty(): boolean {
    return this.#names.size === 0;
  }

  of(writer: WriterId): Set<string> {
    return ensure(this.#names, writer, () => new Set());
  }

  /** Each name, marked with its writer and with the part that it plays. */
  as(role: string): string[] {
    return [...this.#names].flatMap(([writer, names]) => [...names].map((name) => `${role}\0${writer}\0${name}`));
  }

  /** Some writer has a name in both. */
  meets(other: NamesByWriter): boolean {
    for (const [writer, names] of this.#names) {
      const others = other.#names.get(writer);
      if (others && overlaps(names, others)) return true;
    }
    return false;
  }
}

function overlaps(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  const [small, large] = a.size < b.size ? [a, b] : [b, a];
  for (const name of small) if (large.has(name)) return true;
  return false;
}
