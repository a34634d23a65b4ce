import type { Row, RowId } from "#protocol";
import type { SeenRow } from "../bases/seen-row.js";
import { baseShown, changesShown } from "../bases/shown.js";
import { isOrphaned } from "../compositions/family.js";
import type { Change } from "../ledger/change.js";
import { type Changeset, CLIENT, type OpenChangeset, ownedBy, type WriterId } from "../ledger/changeset.js";
import { isCheckOnly, type Stack } from "../ledger/stack.js";
import { idIn, isInComposition, rootOf, type SetModel } from "../model/sets.js";
import type { State } from "./state.js";

/** One author of edits, and the rows as it sees them: the cache, the sealed changesets, and its own open edits. */
export class Writer {
  /** By a composition's root, the ledger's last order when it last read one of its sets. */
  readonly #readAt = new Map<SetModel, number>();

  constructor(
    readonly state: State,
    readonly id: WriterId,
    /** The ledger's last order when it began. */
    private readonly beganAt: number = 0,
  ) {}

  /** The application reads rows of this set through it, and so can see what has been sealed so far. */
  noteRead(set: SetModel): void {
    if (isInComposition(set)) this.#readAt.set(rootOf(set), this.state.ledger.lastOrder);
  }

  /** A sealed changeset can have shown in its reads of this set's documents: it was sealed before one, or before it began. */
  hasRead(set: SetModel, { order }: Changeset): boolean {
    return order <= (this.#readAt.get(rootOf(set)) ?? this.beganAt);
  }

  /** What its open changeset has, beside what every changeset does. */
  protected get marks(): Pick<OpenChangeset, "writer" | "isVolatile"> {
    return ownedBy(this.id);
  }

  /** Begins its open changeset. */
  openIn(slot: string): OpenChangeset {
    const { ledger } = this.state;
    const open = { slot, order: 0, state: "open", user: ledger.user, id: null, attempts: 0, replaces: [] } as const;
    const changeset = { ...open, ...this.marks };
    ledger.putChangeset(slot, changeset);
    return changeset;
  }

  /** The changeset, or the one that this change is in, is its own. */
  readonly owns = (change: Pick<Change, "slot">): boolean => this.state.ledger.writerOf(change) === this.id;

  /** Its conflicts and errors come to this writer: it is its own or, for the client, was sealed by an editor that is closed. */
  readonly answersFor = (change: Pick<Change, "slot">): boolean => {
    const { ledger, editors, editorsElsewhere } = this.state;
    const writer = ledger.writerOf(change);
    if (writer === this.id || this.id !== CLIENT) return writer === this.id;
    return !editors.has(writer) && !editorsElsewhere.has(writer) && !ledger.isIn(change.slot, "open");
  };

  /** Called in the operation that parks one of its changesets. */
  onParked(_slot: string): void {}

  /** One of its conflicts has been resolved. */
  onResolved(): void {}

  /** Other tabs' writes are about to be taken in. What it gives is called once they are. */
  beforeOtherTabs(): (() => void) | undefined {
    return undefined;
  }

  /** Another tab has taken in answers, whose writes come after number `since` in the lineage. */
  onSavedElsewhere(_since: number): void {}

  /** Its edits that have not been sealed. Undefined if there are none. */
  get open(): OpenChangeset | undefined {
    return this.state.ledger.openOf(this.id);
  }

  /** The changesets that it sees, in order: the queue, and then its open one. */
  get changesets(): readonly Changeset[] {
    const { open, state } = this;
    return open ? [...state.ledger.queue, open] : state.ledger.queue;
  }

  stack(set: string, id: RowId): Stack | undefined {
    return this.state.ledger.stack(this.id, set, id);
  }

  /** Its own changes to a row. */
  ownChanges(set: string, id: RowId): readonly Change[] {
    return this.stack(set, id)?.changes.filter(this.owns) ?? [];
  }

  /** The rows of a set that it sees changes to. */
  stacks(set: string): Map<RowId, Stack> {
    const stacks = new Map<RowId, Stack>();
    for (const id of this.state.ledger.editedIds(set)) {
      const stack = this.stack(set, id);
      if (stack) stacks.set(id, stack);
    }
    return stacks;
  }

  /** The handle on a row object that the application has passed. */
  see(set: SetModel, row: Row): SeenRow {
    return this.state.bases.seenRows.handleOn(this.id, set, row);
  }

  /** Takes a row, a key, or the value of a key that has one field. */
  get(set: SetModel, target: unknown): Row | undefined {
    return this.rowAt(set, idIn(set, this.state.bases.keys.idOf(set, target)));
  }

  /** The row as the application sees it: its base and its edits, or else what the cache has. */
  rowAt(set: SetModel, id: RowId): Row | undefined {
    const { cache, ledger, bases } = this.state;
    const stack = this.stack(set.name, id);
    const isEdited = !!stack && !isCheckOnly(stack);
    const row = isEdited ? stack.view : cache.get(set, id);
    if (!row || (set.parent && isOrphaned(this, set, row))) return undefined;
    if (!isEdited) return row;
    const changes = changesShown(ledger, stack.changes);
    const isTopOpen = ledger.isIn((changes.at(-1) as Change).slot, "open");
    const shown = { changes, isTopOpen, at: bases.lineage.count };
    bases.seenRows.handOut(this.id, set, row, shown, () => baseShown(ledger, set, stack));
    return row;
  }

  /**
   * Visits the rows as the application sees them, in no order: those that are edited, and of the cached ones all, or
   * those with these `ids`. Gives the number that it looked at.
   */
  visitRows(set: SetModel, visit: (row: Row, id: RowId) => void, ids?: readonly RowId[]): number {
    const cached = this.state.cache.rows(set);
    const edited = this.stacks(set.name);
    const lookUp = (id: RowId): void => {
      const row = this.rowAt(set, id);
      if (row) visit(row, id);
    };
    for (const id of edited.keys()) lookUp(id);
    if (ids || set.parent) {
      for (const id of ids ?? cached.keys()) if (!edited.has(id)) lookUp(id);
    } else {
      // A row with no edits and no parent shows as it is cached.
      cached.forEach((row, id) => {
        if (!edited.has(id)) visit(row, id);
      });
    }
    return edited.size + (ids?.length ?? cached.size);
  }
}
