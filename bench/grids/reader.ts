export const PAGE = 50;

/** What a grid shows of an invoice. */
export interface GridRow {
  readonly id: number;
  readonly issued: Date;
  readonly total: string;
  readonly lastName: string | undefined;
  readonly lines: number | undefined;
}

/** A group's value, and its sum. */
export type Sum = readonly [group: string | number, sum: string | number | null];

/** The reads that are timed. Each contender's `connect` gives these. */
export interface Reader {
  /** The invoices below an id, newest first. */
  newest(below: number): Promise<GridRow[]>;
  /** The first invoices by their customers' last names. */
  byCustomer(): Promise<GridRow[]>;
  byCountry(field: "total" | "items"): Promise<Sum[]>;
  topTenCustomers(): Promise<Sum[]>;
}
