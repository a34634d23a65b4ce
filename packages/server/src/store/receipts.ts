import type { Cells, Query } from "./driver.js";
import type { Receipt, ReceiptKey, Receipts } from "./store.js";
import { type Later, type Task, wait } from "./task.js";

/** `whole_since` is null once there is nothing left to prune, so its index holds only the recent receipts. */
export const RECEIPTS_DDL: readonly string[] = [
  `create table if not exists _ifmatch_receipts (
  service text not null,
  user_id text not null,
  id text not null,
  whole_since bigint,
  digest text,
  body text,
  primary key (service, user_id, id)
)`,
  "create index if not exists _ifmatch_receipts_whole on _ifmatch_receipts (whole_since) where whole_since is not null",
];

/** For a database whose transactions run side by side, and whose statements are round trips. */
export interface ServerAccess {
  lock(name: string): Task<void>;
  queryLater(text: string, params: readonly unknown[]): Task<Later<Cells[]>>;
}

const receiptIn = ([row]: readonly Cells[]): Receipt | undefined =>
  row && { body: row[0] as string | null, digest: row[1] as string | null };

export class SqlReceipts implements Receipts {
  constructor(
    private readonly service: string,
    private readonly query: Query,
    /** The placeholder for the nth parameter. */
    private readonly mark: (n: number) => string,
    private readonly server?: ServerAccess,
  ) {}

  #byKey(first: number): string {
    return `service = ${this.mark(first)} and user_id = ${this.mark(first + 1)} and id = ${this.mark(first + 2)}`;
  }

  get #select(): string {
    return `select body, digest from _ifmatch_receipts where ${this.#byKey(1)}`;
  }

  *#queryLater(text: string, params: readonly unknown[]): Task<Later<Cells[]>> {
    if (this.server) return yield* this.server.queryLater(text, params);
    const rows = yield* this.query(text, params);
    return () => wait(rows);
  }

  *find({ user, id }: ReceiptKey): Task<Receipt | undefined> {
    return receiptIn(yield* this.query(this.#select, [this.service, user, id]));
  }

  *claim({ user, id }: ReceiptKey): Task<Later<Receipt | undefined>> {
    const key = [this.service, user, id];
    // Two statements: one that had waited for the lock would not see the receipt of the transaction that it waited for.
    if (this.server) yield* this.server.lock(JSON.stringify(key));
    const rows = yield* this.#queryLater(this.#select, key);
    return function* () {
      return receiptIn(yield* rows());
    };
  }

  *add({ user, id }: ReceiptKey, { body, digest }: Receipt): Task<void> {
    const marks = [1, 2, 3, 4, 5, 6].map(this.mark).join(", ");
    yield* this.#queryLater(
      `insert into _ifmatch_receipts (service, user_id, id, whole_since, digest, body) values (${marks})`,
      [this.service, user, id, Date.now(), digest, body],
    );
  }

  *prune(before: number, limit: number, shrink: (body: string) => string | undefined): Task<number> {
    const { mark, service } = this;
    const expired = yield* this.query(
      `select user_id, id from _ifmatch_receipts where whole_since <= ${mark(1)} and service = ${mark(2)} and body is not null
       order by whole_since limit ${limit}`,
      [before, service],
    );
    // One body at a time, since each can be as large as a reply.
    for (const [user, id] of expired as [string, string][]) {
      const { body } = (yield* this.find({ user, id })) ?? {};
      const kept = body && shrink(body);
      const text = kept
        ? `update _ifmatch_receipts set whole_since = null, body = ${mark(1)} where ${this.#byKey(2)}`
        : `delete from _ifmatch_receipts where ${this.#byKey(1)}`;
      yield* this.query(text, [...(kept ? [kept] : []), service, user, id]);
    }
    return expired.length;
  }

  *forgetSpent(before: number, limit: number): Task<number> {
    const expired = `select service, user_id, id from _ifmatch_receipts
      where whole_since <= ${this.mark(1)} and service = ${this.mark(2)} and body is null limit ${limit}`;
    const text = `delete from _ifmatch_receipts where (service, user_id, id) in (${expired}) returning 1`;
    return (yield* this.query(text, [before, this.service])).length;
  }
}
