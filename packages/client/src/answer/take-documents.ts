import { PARENT_VERSION, type RowId, rowId, type StoredDocument, sameValue, unpackRows } from "#protocol";
import type { Source, Watches } from "../cache/admission.js";
import type { Cache } from "../cache/cache.js";
import type { ConflictedDocument } from "../ledger/change.js";
import { nameOf } from "../model/rows.js";
import { parentId, type SetModel, versionField, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";

/**
 * Puts the documents of a conflict or a restore in the cache. Gives those that it now has whole, by their roots' names.
 *
 * | The document                                 | The cache                                                    |
 * | -------------------------------------------- | ------------------------------------------------------------ |
 * | is older than a root that has come meanwhile | stays as it is                                               |
 * | has all of its rows                          | takes them, and drops the root's other children              |
 * | was too large, and has only its root         | takes that, and drops its children if they are out of date   |
 */
export function takeDocuments(
  state: State,
  documents: readonly StoredDocument[],
  watches: Watches,
): Map<string, ConflictedDocument["whole"]> {
  const { cache, sets } = state;
  const source: Source = { kind: "document", watches };
  const wholes = new Map<string, ConflictedDocument["whole"]>();
  for (const { rows, sets: listed } of documents) {
    const [root, ...below] = unpackRows(rows);
    const set = sets.get(root?.set ?? "");
    if (!root || !set) continue;
    const id = rowId(set.key, root.row);
    if (!cache.admit(source, set, id, root.gone ? undefined : root.row)) continue;
    const version = root.gone ? null : root.row[versionField(set)];
    if (!listed) {
      forgetOutdated(state, set, id, version);
      continue;
    }
    const absent = cachedBelow(cache, set, id);
    const parents = new Set([nameOf(set.name, id)]);
    let isWhole = true;
    for (const { set: name, row } of below) {
      const child = sets.get(name);
      if (!child) continue;
      const childId = rowId(child.key, row);
      absent.delete(nameOf(name, childId));
      parents.add(nameOf(name, childId));
      isWhole = cache.admit(source, child, childId, row) && isWhole;
    }
    for (const [child, childId] of absent.values())
      if (listed.includes(child.name)) isWhole = cache.admit(source, child, childId, undefined) && isWhole;
    if (!isWhole) continue;
    for (const child of withDescendants(set).filter(({ name }) => listed.includes(name)))
      cache.noteKnown(child, (row) => parents.has(nameOf(child.parent?.set.name ?? "", parentId(child, row))));
    wholes.set(nameOf(set.name, id), { version, sets: listed });
  }
  return wholes;
}

type Places = Map<string, [SetModel, RowId]>;

/** By their names. */
function cachedBelow(cache: Cache, set: SetModel, id: RowId, found: Places = new Map()): Places {
  for (const child of set.children) {
    for (const each of cache.childrenOf(child, id))
      cachedBelow(cache, child, each, found.set(nameOf(child.name, each), [child, each]));
  }
  return found;
}

/** As for a save with too many side effects: a row that may be wrong is not shown, and a synced client downloads afresh. */
function forgetOutdated(state: State, root: SetModel, id: RowId, version: unknown): void {
  const cached = cachedBelow(state.cache, root, id);
  const isOutdated = ([set, each]: [SetModel, RowId]): boolean =>
    set.parent?.set === root && !sameValue(state.cache.get(set, each)?.[PARENT_VERSION], version);
  if (![...cached.values()].some(isOutdated)) return;
  state.clearCache(withDescendants(root), (set, each) => !cached.has(nameOf(set.name, each)));
}
