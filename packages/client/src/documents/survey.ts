import { ensure, type RowId, rowId } from "#protocol";
import { topOf } from "../compositions/top.js";
import { type Conflicted, type ConflictedDocument, isConflicted } from "../ledger/change.js";
import { nameOf } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import { standsApart } from "./stands-apart.js";

/** The changes of one parked changeset that conflict in one document. */
export interface Group {
  /** The root's set. */
  readonly set: SetModel;
  readonly document: ConflictedDocument;
  readonly conflicted: Conflicted[];
}

export type EditedPlace = readonly [set: SetModel, id: RowId];

/** Stands for the root of a row whose way up the client no longer knows. */
const UNKNOWN = "";

/** An editor's changes, sorted by document once, so that a save of many documents does not read them all for each. */
export class Survey {
  /** The ledger's, for which this holds. */
  revision: number;
  readonly #groups = new Map<string, Map<string, Group>>();
  #edited: Map<string, EditedPlace[]> | undefined;

  constructor(private readonly writer: Writer) {
    this.revision = writer.state.ledger.revision;
  }

  /** By the name of the root. */
  groupsIn(slot: string): Map<string, Group> {
    const { ledger, sets } = this.writer.state;
    return ensure(this.#groups, slot, () => {
      const groups = new Map<string, Group>();
      for (const change of this.writer.owns({ slot }) ? ledger.changesOf(slot).filter(isConflicted) : []) {
        const { document } = change.conflict;
        const set = document && sets.get(document.set);
        if (!set || standsApart(sets, change)) continue;
        const name = nameOf(set.name, rowId(set.key, document.key));
        ensure(groups, name, (): Group => ({ set, document, conflicted: [] })).conflicted.push(change);
      }
      return groups;
    });
  }

  /** The rows that the editor has changed, and that may be in the document with this name. */
  editedIn(name: string): EditedPlace[] {
    this.#edited ??= this.#sortEdits();
    return [name, UNKNOWN].flatMap((each) => this.#edited?.get(each) ?? []);
  }

  /** A resolution alters only its own document, so the rest of the survey still holds after it. */
  noteResolved(slot: string, name: string): void {
    this.#groups.get(slot)?.delete(name);
    this.revision = this.writer.state.ledger.revision;
  }

  #sortEdits(): Map<string, EditedPlace[]> {
    const { writer } = this;
    const { ledger, sets, bases } = writer.state;
    const edited = new Map<string, EditedPlace[]>();
    for (const { slot } of writer.changesets.filter(writer.owns)) {
      for (const change of ledger.contents(slot)) {
        const set = sets.get(change.set);
        if (!set?.parent) continue;
        const top = topOf(bases, set, change);
        const name = top.set.parent ? UNKNOWN : nameOf(top.set.name, rowId(top.set.key, top.key));
        ensure(edited, name, () => []).push([set, change.id]);
      }
    }
    return edited;
  }
}
