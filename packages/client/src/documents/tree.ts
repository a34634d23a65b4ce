import { type Row, type RowId, sameValue } from "#protocol";
import type { Change, ChangeConflict } from "../ledger/change.js";
import { expectedRow, identifyingRow } from "../ledger/expected-row.js";
import { nameOf, sameState } from "../model/rows.js";
import { parentId, type SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import type { Sides } from "./sides.js";
import { standsApart } from "./stands-apart.js";
import type { EditedPlace } from "./survey.js";

/** A row of a conflicted document that either side has changed, or that lies above one. */
export interface Node {
  readonly set: SetModel;
  readonly id: RowId;
  readonly parent: Node | undefined;
  readonly below: Node[];
  readonly original: Row | null;
  /** Where the server has not said, it is taken to be as the user had it. */
  store: Row | null;
  readonly isUnseen: boolean;
  /** The editor's own, in order. */
  readonly changes: readonly Change[];
}

export const flatten = (node: Node): Node[] => [node, ...node.below.flatMap(flatten)];

/** Joins what the other side did with the editor's changes as they are now. */
export function buildTree(
  writer: Writer,
  rootSet: SetModel,
  rootId: RowId,
  sides: Sides,
  edited: readonly EditedPlace[],
): Node {
  const { ledger, cache, sets } = writer.state;
  const noted = new Map(sides.rows.map((row) => [nameOf(row.set, row.id), row]));
  const nodes = new Map<string, Node | undefined>();

  /** Undefined for a row of another document. */
  const nodeAt = (set: SetModel, id: RowId): Node | undefined => {
    const name = nameOf(set.name, id);
    if (nodes.has(name)) return nodes.get(name);
    const known = noted.get(name);
    const all = writer.ownChanges(set.name, id);
    // A save that is on its way cannot be altered.
    const isOutside = (!!all[0] && standsApart(sets, all[0])) || all.some(({ slot }) => ledger.isIn(slot, "sent"));
    const changes = isOutside ? [] : all;
    const [first] = changes;
    const had = first ? expectedRow(first) : (cache.get(set, id) ?? null);
    const original = known && !first ? known.original : had;
    const reported = first?.conflict?.set === set.name ? first.conflict.store : had;
    // The row's own conflict has the lazy fields that its change sets, which the document lacks.
    const store = known && !sameState(set, known.store ?? undefined, reported ?? undefined) ? known.store : reported;
    const row = identifyingRow(first) ?? original ?? store ?? identifyingRow(ledger.changesTo(set.name, id)[0]);
    const above = row && parentId(set, row);
    const parent = set.parent && above !== undefined && above !== null ? nodeAt(set.parent.set, above) : undefined;
    const isInside = set.parent ? !!parent : id === rootId;
    const node = isInside
      ? { set, id, parent, below: [], original, store, isUnseen: !!known?.isUnseen, changes }
      : undefined;
    nodes.set(name, node);
    if (node) parent?.below.push(node);
    if (parent && first?.conflict && sides.isPartial) takeParentFrom(first.conflict, parent);
    return node;
  };

  const root = nodeAt(rootSet, rootId) as Node;
  for (const { set, id } of sides.rows) if (sets.has(set)) nodeAt(sets.get(set) as SetModel, id);
  for (const [set, id] of edited) nodeAt(set, id);
  return root;
}

/** A new child's conflict has its parent as it is stored. */
function takeParentFrom({ set, store }: ChangeConflict, parent: Node): void {
  if (set === parent.set.name && !sameValue(store, parent.store)) parent.store = store;
}
