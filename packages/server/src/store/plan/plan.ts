import { SQL, sql } from "drizzle-orm";
import type { Row, WriteOperation } from "#protocol";
import type { SetLink, SetModel } from "../../define/model.js";
import { isSql } from "../../drizzle/fragments.js";
import type { FindOptions, Found, ReceiptKey, Violation } from "../store.js";
import type { Later, Task } from "../task.js";
import type { WriteWatch } from "../watch.js";

// A plan is a save as statements that need no answer from each other. Where the careful path would read something and
// then decide, a plan says what it expects, and a *guard* raises an error in the database if that is not so.
//
// | A session on the path | On a driver with transactions              | On a driver with only batches                 |
// | --------------------- | ------------------------------------------ | --------------------------------------------- |
// | `plan`                | Has a plan. Any failure is a `PlanFailed`. | The same                                      |
// | `careful`             | Has none, and waits for each answer        | Reads first, and has a plan that guards those |
//
// A statement whose answer is needed after all sends what the plan has so far, and the transaction goes on from there.

export type Path = "plan" | "careful";

/** The plan was rolled back. The careful path will find out why. */
export class PlanFailed extends Error {}

/** The database has refused a batch, and has not said for which of its writes. */
export class BatchRefused extends Error {
  constructor(
    readonly violation: Violation,
    readonly onlyBatches: string | undefined,
  ) {
    super(violation.message);
  }
}

/** A row as it was read with no lock. */
export interface Glimpse {
  readonly found: Found;
  /** Differs once the row has been written, or has entered or left the scope. Undefined if there is no row. */
  readonly mark: string | undefined;
}

/** One column of the keys that one statement generates. Rows that use keys of one origin can share a statement. */
export interface KeyOrigin {
  readonly name: string;
  /** SQL for the key of the row whose position in that statement is `row`. */
  at(row: SQL): SQL;
}

/** A key field that an insert of the plan will generate. It is SQL for that value, which later statements can use. */
export class NewKey extends SQL {
  constructor(
    readonly origin: KeyOrigin,
    readonly row: number,
    /** It costs a round trip, unless the insert has been sent. */
    readonly resolve: Later<unknown>,
  ) {
    // Built only if it is used. A large insert has a key for each row, and would fill the heap with their SQL.
    super([{ getSQL: () => origin.at(sql`${row}`) }]);
  }
}

/** `instanceof` will not do: in Drizzle 1.0 it takes any SQL for an instance of a subclass. */
export const isNewKey = (value: unknown): value is NewKey => isSql(value) && "origin" in value;

export type Holding = Pick<FindOptions, "scope" | "lock">;

/** What the user is told if a guard fails and no careful path can say more. `at` is the position of the row at fault. */
export type Refusal = (at: number) => Error;

/** Rows that are read back, and that a receipt keeps in one layout. */
export interface RowsToAnswer {
  readonly set: SetModel;
  readonly scope: SQL | undefined;
  /** Each one's position in the answer. */
  readonly rows: readonly { readonly at: number; readonly key: Row }[];
  readonly read: readonly string[] | undefined;
  readonly layout: number;
  readonly kept: readonly string[];
}

/** How a plan ends: what it reads back and checks, and the receipt that the database puts together. */
export interface Ending {
  readonly groups: readonly RowsToAnswer[];
  /** The answer's other rows, by position, as JSON. */
  readonly knownRows: ReadonlyMap<number, string>;
  /** The body is `opening`, the rows with commas between them, and `closing`. */
  readonly receipt:
    | { readonly key: ReceiptKey; readonly digest: string | null; readonly opening: string; readonly closing: string }
    | undefined;
  /** A watch that is running, with the sets that the caller may hear of, and how many rows of each are no side effects. */
  readonly watched: { readonly watch: WriteWatch; readonly own: ReadonlyMap<SetModel, number> } | undefined;
  readonly outOfScope: Refusal;
}

export interface Ended {
  /** By position. Reading them may fail, and the changeset is saved all the same. */
  rows(): Found[];
  /** The sets in which the changeset had side effects. Only a driver with only batches commits with any. */
  readonly stale: readonly string[];
}

/** A write that waits for the commit. Its values include those that Drizzle's `$default` and `$onUpdate` have made. */
export interface HeldWrite {
  readonly set: SetModel;
  readonly op: WriteOperation;
  readonly key: Row;
  readonly values: Row;
}

/** A row as a plan's writes should leave it. */
export interface ForetoldRow {
  readonly key: Row;
  readonly values: Row;
  readonly counts: readonly number[];
}

/** What is compared of such rows. Each of `counts` is a query for a number, which may name the row's columns. */
export interface ForetoldParts {
  readonly fields: readonly string[];
  readonly counts: readonly SQL[];
  readonly scope: SQL | undefined;
}

export interface Plan {
  readonly path: Path;
  /** Its statements wait for a round trip. Otherwise each runs at once, and there is nothing to gain from `end`. */
  readonly isDistant: boolean;
  /** The driver's name, if it has no interactive transactions. */
  readonly onlyBatches: string | undefined;
  /**
   * Locks rows that must have the values which they have here, in the key and in `tokens`. `onlyUpdates` promises that
   * each will be updated with this as its `store`, and says if no other row is locked. The update can then be its guard.
   */
  expectTokens(
    set: SetModel,
    rows: readonly Row[],
    tokens: readonly string[],
    options: Holding & { readonly onlyUpdates: "alone" | "among others" | undefined },
  ): Task<void>;
  /** Locks rows that must be as they were glimpsed. */
  expectMarks(set: SetModel, keys: readonly Row[], marks: readonly string[], options: Holding): Task<void>;
  /** For keys that are about to be inserted. */
  expectAbsent(set: SetModel, keys: readonly Row[]): Task<void>;
  /** None of these rows has its timestamp any more. */
  expectMoved(set: SetModel, rows: readonly Row[], refusal: Refusal): Task<void>;
  /** Each of these distinct rows, which have the fields that the links lead to, is in the scope of one of the links' sets. */
  expectTargets(
    links: readonly (SetLink & { readonly scope: SQL | undefined })[],
    targets: readonly Row[],
    refusal: Refusal,
  ): Task<void>;
  /** With only batches, the writes so far, in order. No read shows them. */
  readonly heldWrites: readonly HeldWrite[];
  /** After the writes: each of these rows is in the scope, and has its values and its counts. */
  expectForetold(set: SetModel, rows: readonly ForetoldRow[], parts: ForetoldParts, refusal: Refusal): Task<void>;
  /** A guard that fails in any case, unless an earlier statement has. */
  refuse(refusal: Refusal): Task<void>;
  /** Whether SQL can put this field in a receipt. */
  canKeep(set: SetModel, field: string): boolean;
  /** Sends the plan, with the commit. */
  end(ending: Ending): Task<Ended>;
  /** Nothing is to be written after all. */
  abandon(): void;
}
