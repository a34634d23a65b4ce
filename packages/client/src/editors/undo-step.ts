import { ensure, type Row, type RowId, sameValue } from "#protocol";
import type { Origin } from "../bases/seen-row.js";
import { openChangeOf } from "../edit/record-edit.js";
import type { Change } from "../ledger/change.js";
import type { Ledger } from "../ledger/ledger.js";
import { overlaid } from "../ledger/stack.js";
import { nameOf } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";

/** The edits between two seals of an editor. Until they are sealed, a step among them can simply be taken out again. */
export interface Sitting {
  /** The slot that it was sealed in, if it went alone. */
  slot?: string | undefined;
}

/** What one step did to one row. */
export interface RowEdit {
  readonly set: SetModel;
  readonly id: RowId;
  /** The editor's open change. */
  before: Change | undefined;
  after: Change | undefined;
  /** Its parked change, if the step took that away. */
  parked: Change | undefined;
  /** The row before and after the step, both on the base that its change has. The cache's row may be newer. */
  viewBefore: Row | undefined;
  viewAfter: Row | undefined;
  /** What lay behind `viewAfter`. */
  origin: Origin | undefined;
}

/** What one call of `undo` or `redo` takes back. */
export interface UndoStep {
  readonly rows: readonly RowEdit[];
  /** Undefined if it changed a parked changeset, which cannot be put back as it was. */
  readonly sitting: Sitting | undefined;
  /** The lineage's count when it began. */
  readonly at: number;
}

/** Notes every change of the ledger from now until `finish`, whichever rows an edit turns out to reach. */
export class StepRecorder {
  readonly #rows = new Map<string, RowEdit>();
  readonly #at: number;
  readonly #outerTap: Ledger["tap"];
  /** Nothing but the editor's open edits has changed. */
  isPrivate: boolean = true;

  constructor(private readonly writer: Writer) {
    const { ledger, bases } = writer.state;
    this.#at = bases.lineage.count;
    this.#outerTap = ledger.tap;
    ledger.tap = (old, change) => {
      this.#outerTap?.(old, change);
      this.#note(old, change);
    };
  }

  #note(old: Change | undefined, change: Change | undefined): void {
    const { writer } = this;
    const { ledger, sets, cache } = writer.state;
    const either = (change ?? old) as Change;
    const { slot, id } = either;
    const set = sets.get(either.set);
    const isOwn = writer.owns(either);
    const isOpen = ledger.isIn(slot, "open");
    this.isPrivate &&= isOwn && isOpen;
    if (!set || !isOwn) return;
    const row = ensure(this.#rows, nameOf(set.name, id), (): RowEdit => {
      const stack = writer.stack(set.name, id);
      const open = openChangeOf(writer, { set, id, changes: stack?.changes ?? [] });
      const viewBefore = stack ? stack.view : cache.get(set, id);
      return {
        set,
        id,
        before: open,
        after: open,
        parked: undefined,
        viewBefore,
        viewAfter: undefined,
        origin: undefined,
      };
    });
    if (isOpen) row.after = change;
    else row.parked ??= old;
  }

  /** Undefined if nothing has changed. */
  finish(sitting: Sitting): UndoStep | undefined {
    const { writer } = this;
    writer.state.ledger.tap = this.#outerTap;
    const rows = [...this.#rows.values()].filter((row) => row.parked || !sameEdit(row.before, row.after));
    for (const row of rows) {
      row.viewAfter = writer.rowAt(row.set, row.id);
      row.origin = row.viewAfter && writer.see(row.set, row.viewAfter).origin;
      this.#keepToOneBase(row);
    }
    if (rows.length === 0) return undefined;
    return { rows, sitting: rows.some(({ parked }) => parked) ? undefined : sitting, at: this.#at };
  }

  /** On the side of the step that has no change, the row is what lay beneath the other side's. */
  #keepToOneBase(row: RowEdit): void {
    const { ledger } = this.writer.state;
    const earlier = row.parked ?? row.before;
    const only = earlier && row.after ? undefined : (earlier ?? row.after);
    if (only?.op !== "update" || !only.base || only.isRestore) return;
    const { base } = only;
    const standpoint = { writer: this.writer.id, builtOn: only.builtOn };
    const stacked = this.writer.stack(row.set.name, row.id)?.changes ?? [];
    const sealed = ledger.standingUnder(standpoint, stacked).filter(({ slot }) => !ledger.isIn(slot, "open"));
    const beneath = Object.freeze(sealed.reduce((view, { values }) => overlaid(view, values), base.row));
    if (!earlier) row.viewBefore = beneath;
    else if (row.viewAfter) {
      // Another writer's later change may have hidden the parked one.
      if (row.parked) row.viewBefore = Object.freeze(overlaid(beneath, only.values, row.before?.values));
      row.viewAfter = beneath;
      row.origin = { base, at: this.#at, beneath: base.row, changes: sealed, isTopOpen: false };
    }
  }
}

/** `current` is what the editor's `earlier` open change has become by no act of its user's. */
export function isStill({ state }: Writer, current: Change | undefined, earlier: Change | undefined): boolean {
  if (current === earlier) return true;
  const { keys } = state.bases;
  return sameEdit(current, earlier && { ...earlier, ...keys.withinEdit(earlier) });
}

export function openChangeAt(writer: Writer, set: SetModel, id: RowId): Change | undefined {
  const { ledger, bases } = writer.state;
  return writer.open && ledger.changeAt(writer.open.slot, set.name, bases.keys.idAfter(set, id));
}

/** The two do the same to their row, whatever their bases and their errors. */
export function sameEdit(a: Change | undefined, b: Change | undefined): boolean {
  if (!a || !b) return a === b;
  return (
    a.op === b.op &&
    !a.isGuarded === !b.isGuarded &&
    !a.isRestore === !b.isRestore &&
    sameValue(a.values, b.values) &&
    sameValue(a.actions, b.actions)
  );
}

/** The fields that the step has given other values. */
export function changedFields({ before, after, parked, viewBefore, viewAfter }: RowEdit): string[] {
  const fields = new Set([before, after, parked].flatMap((change) => Object.keys(change?.values ?? {})));
  return [...fields].filter((field) => !sameValue(viewBefore?.[field], viewAfter?.[field]));
}

/** The step neither adds nor removes the row, and queues no action on it. */
export function setsOnlyValues({ before, after, parked, viewBefore, viewAfter }: RowEdit): boolean {
  const actionsOf = (change: Change | undefined): number => change?.actions.length ?? 0;
  const staysNew = (before?.op === "insert") === (after?.op === "insert");
  return !!viewBefore && !!viewAfter && staysNew && actionsOf(before) + actionsOf(parked) === actionsOf(after);
}
