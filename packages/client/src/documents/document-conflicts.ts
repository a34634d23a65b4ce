import { ensure, type Resolution, type RowId, rowId, sameValue } from "#protocol";
import type { Conflict } from "../edit/conflict.js";
import { checkResolution, conflictOf } from "../edit/open-conflicts.js";
import { type Change, type Conflicted, isConflicted } from "../ledger/change.js";
import type { Changeset } from "../ledger/changeset.js";
import { misuse } from "../model/misuse.js";
import { nameOf } from "../model/rows.js";
import { sameItems } from "../model/same-items.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import { canRestoreRow, compareRow, describeChild } from "./compare-rows.js";
import { readDecisions } from "./decisions.js";
import { DocumentHistory } from "./history.js";
import { DocumentResolver } from "./resolve-document.js";
import { readSides, type Sides } from "./sides.js";
import { type Group, Survey } from "./survey.js";
import { buildTree, flatten, type Node } from "./tree.js";

// In an editor, all of a changeset's conflicts in one composition are one conflict, on its root. Only editors import this
// folder. In order: history.ts remembers the rows that the user had, sides.ts compares them with the stored ones, tree.ts
// adds the editor's changes (survey.ts finds them), compare-rows.ts says who did what, and resolve-document.ts
// carries out a resolution.

/** What was made of a group, under the id that its changeset was refused with. */
interface Made {
  readonly refusal: Changeset["id"];
  readonly sides: Sides;
  readonly changes: readonly Change[];
  readonly conflict: Conflict;
}

export class DocumentConflicts {
  /** By slot, and then by the root's name. It gives each conflict a stable identity. */
  readonly #made = new Map<string, Map<string, Made>>();
  /** The same conflicts by their roots alone, for a list that asks for each row's entry. */
  #roots: { readonly revision: number; readonly conflicts: ReadonlyMap<string, Conflict> } | undefined;
  #lastSurvey: Survey | undefined;

  constructor(private readonly writer: Writer) {}

  /** From now on, the rows that other writers replace are remembered. */
  begin(): void {
    DocumentHistory.of(this.writer.state);
  }

  /** Notes what the other side did, with the changeset, while the cache and its history still show it. */
  onParked(slot: string): void {
    for (const { set, document, conflicted } of this.#survey.groupsIn(slot).values()) {
      const first = conflicted[0] as Conflicted;
      const sides = readSides(this.writer, set, document, conflicted);
      this.writer.state.ledger.replace(first, {
        ...first,
        conflict: { ...first.conflict, document: { ...document, sides } },
      });
    }
  }

  /** In the order of their first changes. */
  conflictsIn(slots: readonly string[]): Conflict[] {
    const { state } = this.writer;
    for (const slot of this.#made.keys()) if (!state.ledger.isIn(slot, "parked")) this.#made.delete(slot);
    return slots.flatMap((slot) => {
      const documents = new Map<Change, Conflict>();
      for (const [name, group] of this.#survey.groupsIn(slot)) {
        const { changes, conflict } = this.#make(slot, name, group);
        for (const change of changes) documents.set(change, conflict);
      }
      const conflicted = state.ledger.changesOf(slot).filter(isConflicted);
      return [...new Set(conflicted.flatMap((change) => documents.get(change) ?? conflictOf(state, change) ?? []))];
    });
  }

  /** Undefined unless the row is the root of a document that conflicts. */
  conflictOn(set: SetModel, id: RowId): Conflict | undefined {
    if (set.parent || set.children.length === 0) return undefined;
    const { ledger } = this.writer.state;
    if (this.#roots?.revision !== ledger.revision) {
      const all = this.conflictsIn(ledger.parked.filter(this.writer.owns).map(({ slot }) => slot));
      const named = all.flatMap((each) => (each.children ? [[nameOfRoot(this.writer, each), each] as const] : []));
      this.#roots = { revision: ledger.revision, conflicts: new Map(named) };
    }
    return this.#roots.conflicts.get(nameOf(set.name, id));
  }

  get #survey(): Survey {
    const { writer } = this;
    if (this.#lastSurvey?.revision !== writer.state.ledger.revision) this.#lastSurvey = new Survey(writer);
    return this.#lastSurvey;
  }

  #make(slot: string, name: string, group: Group): Made & { readonly root: Node } {
    const { writer } = this;
    const { set, document, conflicted } = group;
    const refusal = writer.state.ledger.changeset(slot)?.id ?? null;
    const made = ensure(this.#made, slot, () => new Map<string, Made>());
    const known = made.get(name)?.refusal === refusal ? made.get(name) : undefined;
    // Another tab may have parked the changeset. This one's cache has then followed, and its history shows the same.
    const sides = document.sides ?? known?.sides ?? readSides(writer, set, document, conflicted);
    const root = buildTree(writer, set, rowId(set.key, document.key), sides, this.#survey.editedIn(name));
    const changes = flatten(root).flatMap((node) => node.changes);
    if (known && sameItems(known.changes, changes)) return { ...known, root };
    const key = known?.conflict.key ?? document.key;
    const conflict = Object.freeze(this.#describe(slot, name, { ...outlineOf(root, sides), key }));
    made.set(name, { refusal, sides, changes, conflict });
    return { refusal, sides, changes, conflict, root };
  }

  #describe(slot: string, name: string, outline: Omit<Conflict, "resolve">): Conflict {
    const { writer } = this;
    const { state } = writer;
    return {
      ...outline,
      resolve: (resolution, values = {}, choices = []) => {
        if (!Array.isArray(choices))
          throw misuse("The choices for a document's children are a list of { set, key, values, keep }.");
        checkResolution(outline, resolution, Object.keys(values).length + choices.length > 0);
        state.run((foreign) => {
          const group = this.#survey.groupsIn(slot).get(name);
          const now = group && this.#make(slot, name, group);
          if (!now || !sameValue(now.conflict.store, outline.store)) {
            if (foreign) return;
            throw misuse(
              `This conflict on ${outline.set} is no longer open. The open ones are in the editor's "conflicts".`,
            );
          }
          const decisions = readDecisions(now.root, resolution, values, choices);
          const parked = state.ledger.changeset(slot) as Changeset;
          const survey = this.#survey;
          new DocumentResolver(writer, parked, decisions).resolve(now.root, resolution);
          survey.noteResolved(slot, name);
          writer.onResolved();
        });
      },
    };
  }
}

const nameOfRoot = ({ state }: Writer, { set, key }: Pick<Conflict, "set" | "key">): string =>
  nameOf(set, rowId(state.sets.get(set)?.key ?? [], key));

const EVERY_OPTION: readonly Resolution[] = ["ClientWins", "StoreWins", "Merge"];

function outlineOf(root: Node, { isPartial }: Sides): Omit<Conflict, "resolve" | "key"> {
  const { set, store } = root;
  const nodes = flatten(root);
  const [first] = root.changes;
  // The root's own conflict decides, unless it is only an edit that has met another.
  const own = first?.conflict && !!first.conflict.store === !!store ? first.conflict : undefined;
  const options = own?.options ?? (store ? EVERY_OPTION : ["StoreWins" as const]);
  const isReplaced = first?.op === "insert" && !!first.replacedRow;
  const comparison = compareRow(root);
  return {
    set: set.name,
    kind: own?.kind ?? (store ? "update-update" : "update-delete"),
    store,
    isDeleted: !store,
    isDependency: false,
    options: options.filter((option) => option !== "Merge" || !isReplaced),
    canRestore: nodes.some(canRestoreRow),
    ...comparison,
    // The user may have loaded the children alone.
    ...(!first && !comparison.original && { original: store, current: store }),
    children: Object.freeze(nodes.slice(1).flatMap((node) => describeChild(node, !store) ?? [])),
    isPartial: isPartial && !!store,
  };
}
