import { type Connection, FailedStatement, type HandlerAccess, type Reply, type SqlText } from "../store/driver.js";
import { type Task, wait } from "../store/task.js";
import { Loan } from "./loan.js";

/** What a client that has only batches must do. Each function throws what `Connection.query` should. */
export interface BatchClient {
  /** Runs a statement that commits by itself. */
  sendOne(statement: SqlText): Promise<Reply>;
  /** Runs statements as one transaction. `begin` is the dialect's BEGIN. */
  sendBatch(begin: string, statements: readonly SqlText[]): Promise<Reply[]>;
  /** The client behind a handler's `tx`. Whatever would run a statement calls `refuse` instead. */
  forHandlers(refuse: () => never): object;
}

/** No transaction outlives a round trip here, so there is nothing to hold or to give back. */
export class BatchLoan extends Loan {
  readonly isInTransaction: boolean = false;
  readonly sendTogether: Connection["sendTogether"] = (statements, thenCommit) =>
    this.#sendTogether(statements, thenCommit);

  constructor(
    db: object,
    private readonly client: BatchClient,
  ) {
    super(db);
  }

  *#sendTogether([begin, ...statements]: readonly SqlText[], thenCommit: boolean): Task<Reply[]> {
    this.checkNotEnded();
    if (!begin || !thenCommit) throw cannotStayOpen();
    try {
      return [{ rows: [], count: 0 }, ...(yield* wait(this.client.sendBatch(begin.text, statements)))];
    } catch (error) {
      throw new FailedStatement(undefined, error);
    }
  }

  protected send(text: string, params: readonly unknown[]): Promise<Reply> {
    return this.client.sendOne({ text, params });
  }

  begin(): Task<void> {
    throw cannotStayOpen();
  }

  commit(): Task<void> {
    throw cannotStayOpen();
  }

  protected clientForHandlers(access: HandlerAccess): object {
    return this.client.forHandlers(() => {
      void access.beforeStatement();
      throw cannotStayOpen();
    });
  }

  protected giveBack(): void {}
}

const cannotStayOpen = (): Error => new Error("A transaction of this driver must be sent whole.");
