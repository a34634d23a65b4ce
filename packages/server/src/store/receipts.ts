import { TIME_MARK } from "#protocol";
import type { Cells, Fragment, Query, QueryLater } from "./driver.js";
import type { Path } from "./plan/plan.js";
import type { Receipt, ReceiptKey, Receipts } from "./store.js";
import { type Later, type Task, wait } from "./task.js";

/**
 * | `whole_since` | The receipt                                                                            |
 * | ------------- | -------------------------------------------------------------------------------------- |
 * | a time        | is whole, and was written then. Its body opens with `sealedAt`, if its request had one |
 * | minus a time  | is shrunk, and was sealed then                                                         |
 * | null          | is shrunk, and is kept for good                                                        |
 *
 * `_ifmatch_meta` has the horizon: the latest `sealedAt` of a deleted receipt. No clock or option can move it back, so
 * every host knows of every request whose receipt may be gone.
 */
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

/** How a session runs statements on ifmatch's own tables. */
export interface ReceiptAccess {
  readonly query: Query;
  readonly queryLater: QueryLater;
  readonly writeLater: QueryLater;
  /** For a session that holds its writes back. Its claim must still hold when they are sent. */
  readonly guarding?: { readonly path: Path; claim(name: string, isNew: Fragment): Task<unknown> } | undefined;
  /** For a database whose transactions run side by side. */
  lock?(name: string): Task<void>;
}

/** Bodies up to this length are read, and written, many at a time. */
const SHORT_BODY = 10_000;

const SEALED_AT = '{"sealedAt":';

const withTime = (body: string, sealedAt: number): string => `${SEALED_AT}${sealedAt},${body.slice(1)}`;

function takeTime(stored: string): { body: string; sealedAt?: number } {
  if (!stored.startsWith(SEALED_AT)) return { body: stored };
  const end = stored.indexOf(",");
  return { body: `{${stored.slice(end + 1)}`, sealedAt: Number(stored.slice(SEALED_AT.length, end)) };
}

/** Each row is a receipt's body and digest, or else has the horizon in a third cell. */
function receiptIn(rows: readonly Cells[], { sealedAt }: ReceiptKey): Receipt | undefined {
  const [body, digest] = (rows.find((row) => !row[2]) ?? []) as (string | null)[];
  if (body) return { body: takeTime(body).body, digest: digest ?? null };
  // A spent id proves nothing here: it may have been spent after its receipt had gone.
  if (sealedAt !== undefined && rows.some((row) => sealedAt <= Number(row[2])))
    return { body: null, digest: null, mayBeDeleted: true };
  return body === null ? { body, digest: null } : undefined;
}

export class SqlReceipts implements Receipts {
  private readonly query: Query;

  constructor(
    private readonly service: string,
    /** The placeholder for the nth parameter. */
    private readonly mark: (n: number) => string,
    private readonly access: ReceiptAccess,
  ) {
    this.query = access.query;
  }

  #byKey(first: number): string {
    return `service = ${this.mark(first)} and user_id = ${this.mark(first + 1)} and id = ${this.mark(first + 2)}`;
  }

  get #horizon(): string {
    return `receipts-deleted:${this.service}`;
  }

  /** One statement, so that it sees a receipt or else the horizon that its deletion has left. */
  #select({ user, id, sealedAt }: ReceiptKey): [text: string, params: unknown[]] {
    const from = `from _ifmatch_receipts where ${this.#byKey(1)}`;
    if (sealedAt === undefined) return [`select body, digest ${from}`, [this.service, user, id]];
    return [
      `select body, digest, null ${from} union all select null, null, value from _ifmatch_meta where name = ${this.mark(4)}`,
      [this.service, user, id, this.#horizon],
    ];
  }

  *find(key: ReceiptKey): Task<Receipt | undefined> {
    return receiptIn(yield* this.query(...this.#select(key)), key);
  }

  *claim(key: ReceiptKey): Task<Later<Receipt | undefined>> {
    const { guarding, lock } = this.access;
    const name = JSON.stringify([this.service, key.user, key.id]);
    if (guarding) yield* guarding.claim(name, this.#isNew(key));
    // Two statements: one that had waited for the lock would not see the receipt of the transaction that it waited for.
    else if (lock) yield* lock(name);
    if (guarding?.path === "plan") return () => wait(undefined);
    const rows = yield* this.access.queryLater(...this.#select(key));
    return function* () {
      return receiptIn(yield* rows(), key);
    };
  }

  /** True if there is no receipt, and none can have been deleted. */
  #isNew({ user, id, sealedAt }: ReceiptKey): Fragment {
    return (params) => {
      const hasNone = `not exists (select 1 from _ifmatch_receipts where ${this.#byKey(params.push(this.service, user, id) - 2)})`;
      if (sealedAt === undefined) return hasNone;
      const [horizon, time] = [this.#horizon, sealedAt].map((value) => this.mark(params.push(value)));
      return `${hasNone} and not exists (select 1 from _ifmatch_meta where name = ${horizon} and cast(value as bigint) >= ${time})`;
    };
  }

  *add(key: ReceiptKey, { body, digest }: Receipt): Task<void> {
    const stored = body && key.sealedAt ? withTime(body, key.sealedAt) : body;
    yield* this.#insert(key, digest, (params) => this.mark(params.push(stored)));
  }

  /** `members` gives SQL for the body after its first brace. `text` binds a part of that. */
  addFromSql(
    key: ReceiptKey,
    digest: string | null,
    members: (params: unknown[], text: (part: string) => string) => string,
  ): Task<unknown> {
    return this.#insert(key, digest, (params) => {
      const text = (part: string): string => `cast(${this.mark(params.push(part))} as text)`;
      return `${text(key.sealedAt ? withTime("{", key.sealedAt) : "{")} || ${members(params, text)}`;
    });
  }

  #insert({ user, id }: ReceiptKey, digest: string | null, body: (params: unknown[]) => string): Task<unknown> {
    const params: unknown[] = [this.service, user, id, Date.now(), digest];
    const cells = [...params.map((_, at) => this.mark(at + 1)), body(params)];
    return this.access.writeLater(
      `insert into _ifmatch_receipts (service, user_id, id, whole_since, digest, body) values (${cells.join(", ")})`,
      params,
    );
  }

  *prune(before: number, limit: number, shrink: (body: string) => string | undefined): Task<number> {
    const { mark, service } = this;
    const expired = yield* this.query(
      `select user_id, id, case when length(body) <= ${SHORT_BODY} then body end from _ifmatch_receipts
       where whole_since between 0 and ${mark(1)} and service = ${mark(2)} and body is not null order by whole_since limit ${limit}`,
      [before, service],
    );
    // Another host may have been first.
    const ifWhole = (first: number): string => `${this.#byKey(first)} and whole_since >= 0 and body is not null`;
    for (const [user, id, short] of expired as [string, string, string | null][]) {
      const key = [service, user, id];
      // One long body at a time, since each can be as large as a reply.
      const stored =
        short ?? (yield* this.query(`select body from _ifmatch_receipts where ${ifWhole(1)}`, key))[0]?.[0];
      if (!stored) continue;
      const { body, sealedAt } = takeTime(stored as string);
      const kept = shrink(body);
      const text = kept
        ? `update _ifmatch_receipts set whole_since = ${mark(1)}, body = ${mark(2)} where ${ifWhole(3)}`
        : `delete from _ifmatch_receipts where ${ifWhole(1)}`;
      // A long one is not held back, for the same reason.
      const write = short ? this.access.writeLater : this.query;
      yield* write(text, [...(kept ? [sealedAt ? -sealedAt : null, kept] : []), ...key]);
    }
    return expired.length;
  }

  *forgetSpent(before: number, limit: number): Task<number> {
    const expired = `select service, user_id, id from _ifmatch_receipts
      where whole_since <= ${this.mark(1)} and service = ${this.mark(2)} and body is null limit ${limit}`;
    const text = `delete from _ifmatch_receipts where (service, user_id, id) in (${expired}) returning 1`;
    return (yield* this.query(text, [before, this.service])).length;
  }

  *forgetSealed(before: number, limit: number): Task<number> {
    const { mark } = this;
    const expired = (columns: string): string => `select ${columns} from _ifmatch_receipts
      where whole_since between ${mark(1)} and -1 and service = ${mark(2)} order by whole_since desc limit ${limit}`;
    const [[latest] = []] = yield* this.query(`select -min(whole_since) from (${expired("whole_since")}) expired`, [
      -before,
      this.service,
    ]);
    if (latest === null) return 0;
    // The horizon moves first. With only batches each statement commits by itself, and no receipt may go before that.
    yield* this.query(
      `insert into _ifmatch_meta (name, value) values (${mark(1)}, ${mark(2)}) on conflict (name) do update
       set value = excluded.value where cast(_ifmatch_meta.value as bigint) < cast(excluded.value as bigint)`,
      [this.#horizon, String(latest)],
    );
    const text = `delete from _ifmatch_receipts where (service, user_id, id) in (${expired("service, user_id, id")}) returning 1`;
    return (yield* this.query(text, [-Number(latest), this.service])).length;
  }

  *showOlderServer(since: number): Task<boolean> {
    const text = `select 1 from _ifmatch_receipts where whole_since > ${this.mark(1)} and service = ${this.mark(2)}
      and substr(id, 33, 1) = '${TIME_MARK}' and substr(body, 1, ${SEALED_AT.length}) <> '${SEALED_AT}' limit 1`;
    return (yield* this.query(text, [since, this.service])).length > 0;
  }
}
