import { clientOf, partsOf } from "../drizzle/instance.js";
import { type Cells, type Driver, findCause, type HandlerAccess, type Reply } from "../store/driver.js";
import { BYTEA, inHex, KEPT_AS_TEXT, parseArray, toText } from "../store/postgres-text.js";
import { unavailable } from "../store/store.js";
import { type Task, wait } from "../store/task.js";
import { type HeldTransaction, holdTransaction } from "./held-transaction.js";
import { Loan } from "./loan.js";

interface Queryable {
  query(text: string, params: readonly unknown[], options?: object): Promise<{ rows: Cells[]; affectedRows?: number }>;
}

/** As much of PGlite as is used here. */
interface PGlite extends Queryable {
  readonly closed: boolean;
  transaction(body: (tx: Queryable) => Promise<void>): Promise<unknown>;
}

/** PGlite has one connection, and makes every other statement wait while a transaction is open. */
export function pgliteDriver(db: object): Driver {
  const client = clientOf<PGlite>(db);
  return {
    drizzle: partsOf(db),
    timing: "async",
    buffersRows: true,
    async run(work) {
      if (client.closed) throw unavailable("The database is closed.", undefined);
      return new PgliteLoan(db, client).lendTo(work);
    },
    errorIn: (thrown) => findCause(thrown, (cause) => "severity" in cause),
  };
}

const BYTEA_ARRAY = 1001;

const toBuffer = (text: string): Buffer => Buffer.from(inHex(text).slice(2), "hex");

const OPTIONS = {
  rowMode: "array",
  parsers: {
    ...Object.fromEntries([...KEPT_AS_TEXT].map((oid) => [oid, String])),
    // Custom types for bytea are written for the Buffer that other drivers give.
    [BYTEA]: toBuffer,
    [BYTEA_ARRAY]: (text: string) => parseArray(text, toBuffer),
  },
  // Every parameter is text already, whatever its type.
  serializers: new Proxy({}, { get: () => String }),
};

class PgliteLoan extends Loan {
  #held: HeldTransaction<Queryable> | undefined;
  #hasMetError = false;

  constructor(
    db: object,
    private readonly client: PGlite,
  ) {
    super(db);
  }

  get isInTransaction(): boolean {
    return !!this.#held;
  }

  async #run(...call: Parameters<Queryable["query"]>): ReturnType<Queryable["query"]> {
    try {
      return await (this.#held?.tx ?? this.client).query(...call);
    } catch (error) {
      this.#hasMetError = true;
      throw error;
    }
  }

  protected async send(text: string, params: readonly unknown[]): Promise<Reply> {
    const { rows, affectedRows = 0 } = await this.#run(text, params.map(toText), OPTIONS);
    return { rows, count: affectedRows };
  }

  *begin(statement: string): Task<void> {
    this.#held = yield* wait(holdTransaction<Queryable>((body) => this.client.transaction(body)));
    yield* this.query(statement.replace("begin", "set transaction"));
  }

  *commit(): Task<void> {
    // The commit of a failed transaction rolls back without a word. Any other statement says so.
    if (this.#hasMetError) yield* this.query("select");
    const held = this.#held as HeldTransaction<Queryable>;
    this.#held = undefined;
    yield* wait(held.commit());
  }

  protected clientForHandlers(access: HandlerAccess): Queryable {
    return {
      query: async (...call) => {
        await access.beforeStatement();
        return this.#run(...call);
      },
    };
  }

  protected async giveBack(): Promise<void> {
    await this.#held?.rollBack();
  }
}
