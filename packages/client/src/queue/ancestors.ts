import { ensure, follow, type Link, type Row, type RowId, rowId, sameFields } from "#protocol";
import { type Change, draftOf } from "../ledger/change.js";
import { expectedRow } from "../ledger/expected-row.js";
import { nameOf } from "../model/rows.js";
import { idIn, type SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";

type Target = readonly [set: string, id: RowId | undefined];

/**
 * What rows point at, by all that the client knows of them. It remembers its answers, since a long queue asks of one row
 * again and again, and so serves only while the state stands still.
 */
export class Ancestry {
  readonly #versions = new Map<string, Row[]>();
  readonly #parents = new Map<string, Target[]>();

  constructor(readonly state: State) {}

  /** Every state of a row: as cached, as each change expects it, and as each leaves it. */
  versionsOf(set: SetModel, id: RowId): readonly Row[] {
    return ensure(this.#versions, nameOf(set.name, id), () => {
      const versions = [this.state.cache.get(set, id)];
      let edited: Row | undefined;
      for (const change of this.state.ledger.changesTo(set.name, id)) {
        edited = { ...(draftOf(change) ?? edited ?? expectedRow(change)), ...change.values };
        const stored = change.conflict?.set === set.name ? change.conflict.store : null;
        versions.push(...[expectedRow(change), stored].filter((row) => !!row), edited);
      }
      return versions.filter((row) => !!row);
    });
  }

  /** Whether a change gives other parents to a row that it has answered for. */
  isOutdatedBy({ set, id, op, values }: Change): boolean {
    const links = this.state.sets.get(set)?.description.references ?? [];
    const setsLink = links.some(({ from }) => from.some((field) => field in values));
    return (op === "insert" || setsLink) && this.#versions.has(nameOf(set, id));
  }

  /** The ids of the rows that `row` points at. Undefined stands for one that the client cannot name. */
  targetsOf({ set: name, from, to }: Link, row: Row): (RowId | undefined)[] {
    const { sets, cache, ledger } = this.state;
    const [set, target] = [sets.get(name) as SetModel, follow(row, from, to)];
    if (!target) return [];
    if (set.key.every((field) => field in target)) return [idIn(set, rowId(set.key, target))];
    // The foreign key names its row by another unique value.
    const ids = cache.find(set, to, rowId(to, target));
    for (const id of ledger.editedIds(name))
      if (this.versionsOf(set, id).some((each) => sameFields(to, each, target))) ids.push(id);
    return ids.length > 0 ? ids : [undefined];
  }

  /**
   * Adds a row to `names`, with every row from which a delete could cascade to it. A client is not told which foreign
   * keys cascade, so it follows them all. A row that it does not have may lie under any row of the sets above.
   */
  addWithAncestors(names: Set<string>, ...first: Target): void {
    const waiting = [first];
    for (const [name, id] of waiting) {
      const set = this.state.sets.get(name);
      if (!set || names.has(nameOf(name, id))) continue;
      names.add(nameOf(name, id));
      waiting.push(...this.#parentsOf(set, id));
    }
  }

  #parentsOf(set: SetModel, id: RowId | undefined): readonly Target[] {
    return ensure(this.#parents, nameOf(set.name, id), () => {
      const versions = id === undefined ? [] : this.versionsOf(set, id);
      return (set.description.references ?? []).flatMap((link) => {
        const targets = versions.length > 0 ? versions.flatMap((row) => this.targetsOf(link, row)) : [undefined];
        return [...new Set(targets)].map((target): Target => [link.set, target]);
      });
    });
  }
}
