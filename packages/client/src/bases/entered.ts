import { ensure, type Row, type RowId } from "#protocol";
import type { Change } from "../ledger/change.js";
import { nameOf } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { Bases, EditedRow } from "./bases.js";

/** A value that a form has given a field that merges. `merges/count-once.ts` says why that must be remembered. */
export interface Entered {
  /** The row's id then. A draft gets another when it is saved. */
  readonly id: RowId;
  readonly field: string;
  readonly value: unknown;
  /** The `order` of the change that held the field then, or 0 if there was none. */
  readonly order: number;
  /** The lineage's count then. */
  readonly at: number;
}

/** Notes what a form has just entered in a field. It takes the place of a value that the same change held. */
export function noteEntered({ lineage }: Bases, { seen, id, changes }: EditedRow, field: string, value: unknown): void {
  const order = changes.findLast(({ values }) => field in values)?.order ?? 0;
  const others = seen.entered.filter((each) => each.field !== field || each.order !== order);
  seen.remember({ entered: [...others, { id, field, value, order, at: lineage.count }] });
}

/**
 * The last value that the form has entered in each field, of those that still stand. One that is neither pending nor
 * saved since has been discarded by another tab.
 */
export function standingValues({ ledger, lineage, discards }: Bases, { seen, set, id, changes }: EditedRow): Row {
  const standing: Record<string, unknown> = {};
  for (const { id: idThen, field, value, order, at } of seen.entered) {
    if (discards.has(set.name, id, order) || discards.has(set.name, idThen, order)) continue;
    const isPending = changes.some((change) => field in change.values && ledger.writerOf(change) === seen.writer);
    if (isPending || at < lineage.lastSaveOf(seen.writer, set, id, field)) standing[field] = value;
  }
  return standing;
}

/** Notes that the user gives up a change, which is still in the ledger. */
export function noteDiscarded({ ledger, discards }: Bases, set: SetModel | undefined, change: Change): void {
  if (!set?.merges.size) return;
  const { id, order } = change;
  const next = ledger.stack(ledger.writerOf(change), set.name, id)?.changes.find((each) => each.order > order);
  discards.add(set.name, id, { from: order, before: next?.order ?? ledger.nextOrder() });
}

/** The orders of some changes of one row. A joined change has the order of its first part, and so stands for a range. */
interface Orders {
  readonly from: number;
  readonly before: number;
}

/** At least so many of the latest discards are remembered, and at most twice as many. It is as large as one save. */
const KEPT_DISCARDS = 50_000;

/** The changes that the user has given up in this tab, or in an editor that it shares. */
export class Discards {
  #newer = new Map<string, Orders[]>();
  #older = new Map<string, Orders[]>();
  #newerCount = 0;

  add(set: string, id: RowId, orders: Orders): void {
    if (this.#newerCount++ === KEPT_DISCARDS)
      [this.#older, this.#newer, this.#newerCount] = [this.#newer, new Map(), 1];
    ensure(this.#newer, nameOf(set, id), () => []).push(orders);
  }

  has(set: string, id: RowId, order: number): boolean {
    const covers = ({ from, before }: Orders): boolean => from <= order && order < before;
    return [this.#newer, this.#older].some((discards) => discards.get(nameOf(set, id))?.some(covers));
  }
}
