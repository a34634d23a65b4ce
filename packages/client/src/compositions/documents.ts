import { ensure, pick, type Row, type RowId, rowId } from "#protocol";
import type { Bases } from "../bases/bases.js";
import { isVisible } from "../bases/shown.js";
import type { SealedChangeset } from "../ledger/changeset.js";
import { identifyingRow } from "../ledger/expected-row.js";
import { nameOf } from "../model/rows.js";
import { isInComposition, type SetModel, type Sets } from "../model/sets.js";
import { ancestorsOf } from "./family.js";

/**
 * Which sealed changesets write to each document: a composition's root with all below it. Any of those writes moves the
 * versions that the document's other rows are checked by.
 */
export class SealedDocuments {
  #queue: readonly SealedChangeset[] | undefined;
  /** By the name of the root, as of that queue. */
  #slots = new Map<string, Set<string>>();
  /** The changesets that `#slots` has taken in, and the revision that it took them in at. */
  readonly #indexed = new Set<string>();
  #revision: number | undefined;

  constructor(
    private readonly sets: Sets,
    private readonly bases: Bases,
  ) {}

  /** The slots of those that write to this row's document, in a way that shows. */
  slotsAround(set: SetModel, row: Row): readonly string[] {
    if (!isInComposition(set)) return [];
    const { queue } = this.bases.ledger;
    if (queue !== this.#queue) this.#index(queue);
    return [...(this.#slots.get(this.#rootOf(set, row)) ?? [])];
  }

  #index(queue: readonly SealedChangeset[]): void {
    this.#queue = queue;
    const { ledger } = this.bases;
    const revision = this.bases.sealedRevision;
    if (revision !== this.#revision) {
      this.#slots = new Map();
      this.#indexed.clear();
    }
    this.#revision = revision;
    const added = queue.filter(({ slot }) => !this.#indexed.has(slot));
    for (const { slot } of added) this.#indexed.add(slot);
    for (const change of added.flatMap(({ slot }) => [...ledger.contents(slot)])) {
      const set = this.sets.get(change.set);
      const row = set && isInComposition(set) && isVisible(change) && this.#find(set, change.id);
      if (row) ensure(this.#slots, this.#rootOf(set, row), () => new Set()).add(change.slot);
    }
  }

  readonly #find = (set: SetModel, id: RowId): Row | undefined =>
    identifyingRow(this.bases.ledger.changesTo(set.name, id)[0]) ?? this.bases.cache.get(set, id);

  #rootOf(set: SetModel, given: Row): string {
    const row = pick([...set.key, ...(set.parent?.from ?? [])], given);
    const real = this.bases.keys.within(row);
    const root = [...ancestorsOf(set, real, this.#find)].at(-1) ?? { set, id: rowId(set.key, real) };
    return nameOf(root.set.name, root.id);
  }
}
