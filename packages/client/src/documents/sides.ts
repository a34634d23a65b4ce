import { PARENT_VERSION, pick, type Row, type RowId, rowId, sameValue } from "#protocol";
import { contentFieldsOf } from "../edit/new-children.js";
import type { Change, ConflictedDocument, DocumentRow } from "../ledger/change.js";
import { expectedRow } from "../ledger/expected-row.js";
import { differsIn, stoodAt } from "../model/rows.js";
import { parentId, type SetModel, versionField } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import { DocumentHistory, type Moment } from "./history.js";

export type Sides = NonNullable<ConflictedDocument["sides"]>;

/** The fields in which the stored row differs from the original, versions aside. */
export const changedFields = (set: SetModel, original: Row, store: Row): string[] =>
  contentFieldsOf(set).filter((field) => differsIn(field, original, store));

/**
 * Compares a document as the cache has it with the document as the user had it. That is how it was just before the cache
 * left the version that the `conflicted` changes began from. Gives the root, the rows that either side has changed, and
 * those above them.
 */
export function readSides(
  writer: Writer,
  root: SetModel,
  document: ConflictedDocument,
  conflicted: readonly Change[],
): Sides {
  const { state } = writer;
  const { cache } = state;
  const history = DocumentHistory.of(state);
  const rootId = rowId(root.key, document.key);
  const { whole } = document;
  const storedVersion = cache.get(root, rootId)?.[versionField(root)] ?? null;
  // To the cache, a document that these changes would restore is still gone.
  const isRestoring = conflicted.some(({ conflict }) => conflict?.isStoreDeleted);
  const isWhole = !!whole && sameValue(whole.version, storedVersion) && !isRestoring;
  const moments = conflicted.flatMap((change) => whenLeft(writer, history, change) ?? []);
  const moment = moments.sort((a, b) => a.tick - b.tick)[0];
  const before = (set: SetModel, id: RowId): Map<RowId, Row | undefined> =>
    moment ? history.before(set, id, moment) : new Map();
  const rows: DocumentRow[] = [];

  /** True if it has listed the row. `isNew` tells whether one that the user did not have was surely added since. */
  const visit = (set: SetModel, id: RowId, original: Row | undefined, isNew: (row: Row) => boolean): boolean => {
    const isListed = isWhole && (set === root || !!whole?.sets.includes(set.name));
    const store = cache.get(set, id) ?? (isListed ? undefined : original);
    const isAdded = !original && !!store && isNew(store);
    let isInvolved = !original || !store ? original !== store : changedFields(set, original, store).length > 0;
    for (const child of set.children) {
      const replaced = before(child, id);
      const ids = new Set([...cache.childrenOf(child, id), ...replaced.keys()]);
      const originalOf = (each: RowId): Row | undefined =>
        replaced.has(each) ? replaced.get(each) : cache.get(child, each);
      const hadAll =
        isAdded || hadEveryChild(writer, root, set, id, !child.hasStrays && [...ids].some(originalOf), rootId);
      const wasAbsent = (row: Row): boolean => hadAll || wasKnownAbsent(writer, child, row, moment);
      for (const each of ids) isInvolved = visit(child, each, originalOf(each), wasAbsent) || isInvolved;
    }
    // Short of the whole document, an edited row is known by its own conflict.
    const isEdited = writer.ownChanges(set.name, id).length > 0;
    if (isEdited ? !isListed : !isInvolved && set !== root) return isEdited;
    if (!original && !store && !isEdited && !isListed) return false;
    const isUnseen = !original && !!store && !isAdded;
    rows.push({ set: set.name, id, original: original ?? null, store: store ?? null, ...(isUnseen && { isUnseen }) });
    return true;
  };
  const replacedRoot = before(root, rootId);
  visit(root, rootId, replacedRoot.has(rootId) ? replacedRoot.get(rootId) : cache.get(root, rootId), () => false);
  return { rows, isPartial: !isWhole || !moment };
}

/** When the cache left the row that a change expects. A new child expects its parent. */
function whenLeft({ state }: Writer, history: DocumentHistory, change: Change): Moment | undefined {
  const set = state.sets.get(change.set) as SetModel;
  const expected = expectedRow(change);
  if (expected)
    return history.whenReplaced(set, change.id, expected, (old) => stoodAt(old, pick(set.roles.tokens, expected)));
  if (change.op !== "insert" || !set.parent) return undefined;
  const parent = set.parent.set;
  const id = parentId(set, change.draft) as RowId;
  const version = change.draft[PARENT_VERSION];
  const row = state.cache.get(parent, id) ?? {};
  return (
    history.whenReplaced(parent, id, row, (old) => sameValue(old[versionField(parent)], version)) ??
    history.whenChildLeft(set, id, version)
  );
}

/** The client has added the parent itself, or pulls have brought it, which is always with all of its children. */
function hadEveryChild(
  { state }: Writer,
  root: SetModel,
  set: SetModel,
  id: RowId,
  hadAny: boolean,
  rootId: RowId,
): boolean {
  for (const write of state.bases.lineage.writesSince(set, id, {})) if (write.isInsert) return true;
  const isInFeed = root.syncFilter?.matches(state.cache.get(root, rootId) ?? {}) ?? true;
  return hadAny && !!root.isPulled && !!state.feed.cursor?.isEstablished && isInFeed;
}

/** Before that moment, a load would have brought the row if it had been there. */
function wasKnownAbsent({ state }: Writer, set: SetModel, row: Row, moment: Moment | undefined): boolean {
  const count = moment?.regionCount ?? 0;
  return state.cache.knownRegions.some((region) => region.number < count && region.set === set && region.test(row));
}
