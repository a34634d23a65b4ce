import { ensure, type Row, type RowId } from "#protocol";

/** A value that a patch gave a field. */
export interface Entered {
  /** The row's id then. A draft gets another when it is saved. */
  readonly id: RowId;
  readonly field: string;
  readonly value: unknown;
  /** The `order` of the change that held the field then, or 0 if there was none. */
  readonly order: number;
  /** The number of the lineage's last step then. */
  readonly step: number;
}

/** The orders of some changes of one row. A joined change has the order of its first part, and so stands for a range. */
type Orders = readonly [from: number, before: number];

/** What each form has entered in the fields that merge. A form is known by the row object that it passes to `update`. */
export class EnteredValues {
  readonly #byForm = new WeakMap<Row, readonly Entered[]>();
  readonly #discarded = new Map<string, Orders[]>();

  /** It takes the place of one that the same change held. */
  note(form: Row, entered: Entered): void {
    const others = this.#byForm
      .get(form)
      ?.filter(({ field, order }) => field !== entered.field || order !== entered.order);
    this.#byForm.set(form, [...(others ?? []), entered]);
  }

  discard(set: string, id: RowId, orders: Orders): void {
    ensure(this.#discarded, `${set} ${id}`, () => []).push(orders);
  }

  /** What the form has entered and the user has not discarded in this tab, oldest first. */
  keptBy(form: Row, set: string, id: RowId): Entered[] {
    const isKept = ({ id: then, order }: Entered): boolean =>
      ![id, then].some((each) =>
        this.#discarded.get(`${set} ${each}`)?.some(([from, before]) => from <= order && order < before),
      );
    return this.#byForm.get(form)?.filter(isKept) ?? [];
  }
}
