import { ensure, follow, type Row, type RowId } from "#protocol";
import type { Scopes } from "../../call/call.js";
import { linkedId, parentLink, type SetModel } from "../../define/model.js";
import { type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type Change, groupBySet, hasReference } from "../changeset/change.js";
import type { SeenRows } from "../changeset/seen-rows.js";
import type { WantedRow } from "../changeset/wanted-row.js";

/** For each inserted child whose parent this changeset does not add: that parent's key. */
export function existingParents(changes: readonly Change[]): Map<Change, Row> {
  const parents = new Map<Change, Row>();
  const newChildren = changes.filter(({ op, set }) => op === "insert" && set.parent);
  if (newChildren.length === 0) return parents;
  const added = new Map<SetModel, Set<RowId>>();
  for (const { op, set, key } of changes)
    if (op === "insert" && set.children.length > 0)
      ensure(added, set, () => new Set()).add(linkedId(set, set.key, key));
  for (const change of newChildren) {
    const { set, from, to } = parentLink(change.set);
    const key = follow(change.values, from, to);
    if (key && !added.get(set)?.has(linkedId(set, to, key))) parents.set(change, key);
  }
  return parents;
}

interface WantedParent extends WantedRow {
  /** A row below it is written. Otherwise one is only checked, and needs it held since its token is there. */
  moves: boolean;
}

/** A row above one that is written, as it was locked. */
export interface MovedParent {
  readonly set: SetModel;
  readonly row: Row;
}

/** The rows above those that a changeset names. The pipeline locks them with its own, and fills in what it has `found`. */
export class Parents {
  readonly #bySet = new Map<SetModel, Map<RowId, WantedParent>>();
  readonly #joined = new Map<Change, WantedRow>();

  want(set: SetModel, key: Row, moves: boolean): WantedRow {
    const rows = ensure(this.#bySet, set, () => new Map<RowId, WantedParent>());
    const parent = ensure(rows, linkedId(set, set.key, key), () => ({
      key,
      change: undefined,
      found: undefined,
      moves,
    }));
    parent.moves ||= moves;
    return parent;
  }

  /** Notes that an insert adds a child to the parent with this key. A key that is yet to be generated finds no row. */
  join(insert: Change, key: Row): void {
    const parent = hasReference(key)
      ? { key, change: undefined, found: undefined }
      : this.want(parentLink(insert.set).set, key, true);
    this.#joined.set(insert, parent);
  }

  wantedIn(set: SetModel): WantedParent[] {
    return [...(this.#bySet.get(set)?.values() ?? [])];
  }

  /** The parent that an insert adds a child to, unless the changeset adds that too. */
  joinedBy(insert: Change): WantedRow | undefined {
    return this.#joined.get(insert);
  }

  /** Up to the root of each document. */
  moved(): MovedParent[] {
    return [...this.#bySet.keys()].flatMap((set) =>
      this.wantedIn(set).flatMap(({ found, moves }) => {
        const row = visible(found);
        return row && moves ? [{ set, row }] : [];
      }),
    );
  }
}

/**
 * Walks up from the changed rows. `sets` has each parent before its children. It takes no lock, and needs none, since a
 * child never changes parents. A plan has `seen` some of the rows, and guards that they are still there.
 */
export function* findParents(
  session: Session,
  changes: readonly Change[],
  sets: readonly SetModel[],
  scopes: Scopes,
  seen: SeenRows | undefined,
): Task<Parents> {
  const parents = new Parents();
  for (const [insert, key] of existingParents(changes)) parents.join(insert, key);
  const stored = groupBySet(changes.filter(({ op, set }) => op !== "insert" && set.parent));
  for (const set of sets.toReversed()) {
    const link = set.parent;
    if (!link) continue;
    const named = (stored.get(set) ?? []).map(({ key, op }) => ({ key, moves: op !== "check" }));
    const children = [...named, ...parents.wantedIn(set).filter(({ moves }) => moves)];
    if (children.length === 0) continue;
    const keys = children.map(({ key }) => key);
    // The children of a row that this changeset restores are still hidden.
    const scope = changes.some(({ isRestore }) => isRestore) ? scopes.accessTo(set) : scopes.get(set);
    const found = seen?.all(set, keys) ?? (yield* session.find(set, keys, { scope, only: link.from }));
    for (const [at, { moves }] of children.entries()) {
      const key = follow(visible(found[at]) ?? {}, link.from, link.to);
      if (key) parents.want(link.set, key, moves);
    }
  }
  return parents;
}
