import { follow, pick, type Row, rowId, sameFields } from "#protocol";
import { noteDiscarded } from "../bases/entered.js";
import { onParent } from "../compositions/parent-version.js";
import type { ResolutionOrRestore } from "../edit/conflict.js";
import { copiedOrigins, insertedAgain } from "../edit/copied-values.js";
import { dropLooseLinks } from "../edit/reject.js";
import { resolveChanges } from "../edit/resolve.js";
import { restore } from "../edit/restore.js";
import { seenWith } from "../edit/seen-values.js";
import { baseOn } from "../ledger/base.js";
import { type Change, type Effect, isConflicted, makeChange } from "../ledger/change.js";
import type { Changeset } from "../ledger/changeset.js";
import { expectedBase, expectedRow } from "../ledger/expected-row.js";
import { differing } from "../ledger/fold.js";
import type { Origins } from "../ledger/origins.js";
import { draftFor } from "../model/draft.js";
import { lazyFields, without } from "../model/rows.js";
import type { Writer } from "../state/writer.js";
import { addsRow, canRestoreRow, compareRow, isContested, mineOf, rowConflict, theirsOf } from "./compare-rows.js";
import { flatten, type Node } from "./tree.js";

// What a resolution does to each row of a document. `"StoreWins"` drops every change of the editor's in it. Otherwise:
//
// | The user   | The other side | `"Merge"`               | `"ClientWins"`                |
// | ---------- | -------------- | ----------------------- | ----------------------------- |
// | added      | nothing        | is added                | is added                      |
// | changed    | changed, or no | has both sides' edits   | is the user's whole row       |
// | changed    | removed        | as `keep` says          | is added again                |
// | removed    | changed        | as `keep` says          | is removed                    |
// | removed    | removed, or no | is removed              | is removed                    |
// | nothing    | added          | stays                   | is removed                    |
// | nothing    | changed        | stays                   | gets its original values back |
// | nothing    | removed        | stays removed           | is added again                |
//
// A row that the user had never loaded always stays. What a resolution adds joins the parked changeset, so that the
// document is still saved as one.

/** What the application has chosen for one row. */
export interface Decision {
  readonly values: Row;
  readonly keep?: "mine" | "theirs" | undefined;
}

const isRemovedByBoth = (node: Node): boolean => mineOf(node) === "removed" && theirsOf(node) === "removed";

export class DocumentResolver {
  constructor(
    private readonly writer: Writer,
    private readonly parked: Changeset,
    private readonly decisions: ReadonlyMap<Node, Decision>,
  ) {}

  resolve(root: Node, resolution: ResolutionOrRestore): void {
    if (resolution === "StoreWins") this.#giveUp(root);
    else if (!root.store && resolution === "Restore") this.#restore(root);
    else if (!root.store) this.#resolveDeleted(root, resolution as "Merge" | "ClientWins");
    else if (resolution === "ClientWins") this.#impose(root);
    else this.#merge(root);
  }

  #giveUp(top: Node): void {
    const { ledger, bases } = this.writer.state;
    for (const { set, changes } of flatten(top)) {
      for (const change of changes) noteDiscarded(bases, set, change);
      for (const change of changes) ledger.replace(change, undefined);
      for (const change of changes) dropLooseLinks(this.writer, change);
    }
  }

  #merge(node: Node): void {
    const { values = {}, keep } = this.decisions.get(node) ?? {};
    if (isRemovedByBoth(node)) {
      this.#giveUp(node);
      return;
    }
    if (node.parent && isContested(node)) {
      if (keep === "theirs") this.#giveUp(node);
      else this.#keepMine(node);
      return;
    }
    // Only a child's removal is known here to meet no change of theirs. The root's keeps what it saw, and conflicts next.
    const isRemovedChild = !!node.parent && mineOf(node) === "removed";
    const [first] = node.changes;
    if (!first) this.#update(node, values);
    else if (isRemovedChild) this.#rebase(node, "ClientWins", values);
    else if (first.op !== "delete" || first.conflict) this.#rebase(node, "Merge", values);
    for (const each of node.below) this.#merge(each);
  }

  #keepMine(node: Node): void {
    if (canRestoreRow(node)) this.#restore(node);
    else this.#impose(node);
  }

  #impose(node: Node): void {
    const { set, original, store, changes } = node;
    const [mine, theirs] = [mineOf(node), theirsOf(node)];
    const allows = set.description.allow;
    if (theirs === "removed") {
      if (mine === "removed") this.#giveUp(node);
      else if (mine || allows.includes("insert")) this.#addAgain(node, node.parent?.store ?? undefined);
      return;
    }
    if (changes.length > 0) this.#rebase(node, "ClientWins", {});
    else if (theirs === "added" && !mine && node.parent) {
      if (allows.includes("delete")) this.#add(node, { op: "delete", removedRow: store, values: {}, actions: [] });
      return;
    } else if (original && allows.includes("update"))
      this.#update(node, pick([...set.roles.updatable], original), copiedOrigins(original));
    // The rows below one that the user has removed go with it.
    for (const each of node.below) mine === "removed" ? this.#giveUp(each) : this.#impose(each);
  }

  /** A row's own conflict brings all that its restore needs. A change without one is judged again by the next save. */
  #restore(top: Node): void {
    const { ledger } = this.writer.state;
    for (const { set, id, changes } of flatten(top)) {
      const change = changes[0] && ledger.changeAt(changes[0].slot, set.name, id);
      if (!change || !isConflicted(change)) continue;
      if (change.op === "delete" && !change.conflict.restorable) ledger.replace(change, undefined);
      else restore(this.writer, change);
    }
  }

  /** The root is gone, and is either deleted by the user too, or inserted again. */
  #resolveDeleted(root: Node, resolution: "Merge" | "ClientWins"): void {
    const { ledger } = this.writer.state;
    if (mineOf(root) === "removed") {
      this.#giveUp(root);
      return;
    }
    this.#rebase(root, resolution, {});
    if (!root.set.description.softDelete) {
      for (const each of root.below) this.#addAgain(each, compareRow(root).current ?? undefined);
      return;
    }
    // The children of a soft-deleted row are still stored, and come back with it. An edited one is written over.
    for (const node of flatten(root).slice(1)) {
      const [first] = node.changes;
      if (first?.op === "update") this.#rebase(node, resolution, {});
      else if (first?.conflict) ledger.replace(first, { ...first, conflict: undefined });
      else if (!first && mineOf(node)) this.#insertAsLink(node);
    }
  }

  /** The server finds a deleted row's changed children only if the changeset brings back each row on the way to them. */
  #insertAsLink(node: Node): void {
    const { set, original } = node;
    if (!original) return;
    const copied = insertedAgain(set, without(lazyFields(set), original));
    this.#add(node, { op: "insert", draft: original, replacedRow: null, ...copied, actions: [] });
  }

  /** Moves the row's changes onto the stored row, and a new one onto its stored parent. */
  #rebase(node: Node, resolution: "Merge" | "ClientWins", values: Row): void {
    const { set, id, store, changes, parent } = node;
    const { ledger } = this.writer.state;
    const first = changes[0] as Change;
    if (addsRow(first) && !store) ledger.replace(first, { ...first, conflict: undefined });
    else if (first.conflict || this.#isBehind(node, first)) {
      const { merged } = compareRow(node);
      for (const { from, to } of resolveChanges(
        this.writer,
        set,
        changes,
        rowConflict(node),
        resolution,
        values,
        merged,
      ))
        ledger.replace(from, to);
    }
    if (!parent?.store) return;
    for (const change of this.writer.ownChanges(set.name, id))
      if (change.op === "insert")
        ledger.replace(change, { ...change, draft: onParent(set, change.draft, parent.store) });
  }

  /** A change that waited behind the refused one is as stale, unless it was made since, of the row that the cache now has. */
  #isBehind({ set, id, store }: Node, change: Change): boolean {
    const expected = expectedRow(change);
    const isAt = (row: Row | null | undefined): boolean =>
      !!row && !!expected && sameFields(set.roles.tokens, expected, row);
    return !!expected && !isAt(store) && !isAt(this.writer.state.cache.get(set, id));
  }

  /** For a row that the editor has not changed. */
  #update(node: Node, wanted: Row, origins?: Origins): void {
    // A lazy field that the document has not brought is left to the other side.
    const values = differing(pick(Object.keys(node.store ?? {}), wanted), node.store);
    if (node.store && Object.keys(values).length > 0)
      this.#add(node, {
        op: "update",
        base: baseOn(node.store),
        values,
        origins,
        seen: seenWith(node.set, node.original),
        actions: [],
      });
  }

  /** Inserts a row that the other side has removed, as the user has it, with all that the user has below it. */
  #addAgain(node: Node, parent: Row | undefined): void {
    const { set, changes } = node;
    const { ledger } = this.writer.state;
    const { current } = compareRow(node);
    if (!current) {
      this.#giveUp(node);
      return;
    }
    const link = set.parent && parent && follow(parent, set.parent.set.key, set.parent.from);
    const [first] = changes;
    if (first && addsRow(first) && sameFields(Object.keys(link ?? {}), current, link ?? {})) {
      ledger.replace(first, { ...first, conflict: undefined });
      for (const each of node.below) this.#addAgain(each, current);
      return;
    }
    // A key that only the database sets is a new one, and the rows below must then name that.
    const entered: Row = Object.assign({}, ...changes.map(({ values }) => values));
    const standIns = (first && expectedBase(first)?.standIns?.filter((field) => !(field in entered))) ?? [];
    const stored = isSoftDeleted(node) ? lazyFields(set).filter((field) => !(field in entered)) : [];
    const given = first && addsRow(first) ? entered : without([...standIns, ...stored], current);
    const { values, origins } = insertedAgain(set, { ...given, ...link }, changes);
    const draft = onParent(set, draftFor(set, values), parent);
    for (const change of changes) ledger.replace(change, undefined);
    const actions = changes.flatMap((change) => change.actions);
    const seen = seenWith(set, node.original, ...changes);
    this.#add(
      { set, id: rowId(set.key, draft) },
      { op: "insert", draft, replacedRow: null, values, seen, origins, actions },
    );
    for (const each of node.below) this.#addAgain(each, draft);
  }

  #add({ set, id }: Pick<Node, "set" | "id">, effect: Effect): void {
    const { slot } = this.parked;
    const { ledger } = this.writer.state;
    // The row may be there as one that was only read.
    if (ledger.changeAt(slot, set.name, id)) return;
    // A changeset goes with its last change, which this resolution may just have dropped.
    if (!ledger.changeset(slot)) ledger.putChangeset(slot, this.parked);
    ledger.putChange(slot, set.name, id, makeChange({ slot, set: set.name, id, order: ledger.nextOrder() }, effect));
  }
}

/** The store still has the row, hidden, and with it the lazy fields that an insert leaves out. */
const isSoftDeleted = (node: Node): boolean =>
  !node.store && (canRestoreRow(node) || (!!node.parent && isSoftDeleted(node.parent)));
