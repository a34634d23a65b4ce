import type { PoolClient, QueryConfig, QueryResult, Submittable } from "pg";
import { FailedStatement } from "../store/driver.js";

// node-postgres waits for each statement's answer before it sends the next. It also takes a "submittable": an object
// that writes its own protocol messages and is handed the server's, as pg-cursor is. The one here writes several
// statements, and then a single Sync. The server runs them in order, and skips all that follow one which fails.

/** As much of the client's protocol connection as is used here. */
interface Wire {
  readonly stream: { cork?(): void; uncork?(): void };
  sync(): void;
}

/** One of the client's own queries, which converts parameters and parses rows as the application has set it up to. */
interface Query {
  /** Writes Parse, Bind, Describe, Execute and Sync. */
  prepare(wire: Wire): void;
  handleRowDescription(message: unknown): void;
  handleDataRow(message: unknown): void;
  handleCommandComplete(message: unknown, wire: Wire): void;
  /** Calls back with the result, or with the failure of a type parser. */
  handleReadyForQuery(wire: Wire): void;
}

type QueryClass = new (config: QueryConfig & { callback(error: unknown, result?: QueryResult): void }) => Query;

const queryClassOf = (client: PoolClient): QueryClass | undefined =>
  (client.constructor as { Query?: QueryClass }).Query;

/** The native bindings have no protocol connection, and a client with `pipeline: true` refuses submittables. */
export const takesPipelines = (client: PoolClient): boolean =>
  typeof queryClassOf(client)?.prototype.prepare === "function" && !(client as { pipeline?: boolean }).pipeline;

/** Sends the statements in one round trip. It rejects with a `FailedStatement`. */
export function sendPipeline(client: PoolClient, statements: readonly QueryConfig[]): Promise<QueryResult[]> {
  return new Promise((resolve, reject) => {
    const pipeline = new Pipeline(queryClassOf(client) as QueryClass, statements);
    const submittable = submittableFor(pipeline, (error) =>
      error ? reject(new FailedStatement(pipeline.at, error)) : resolve(pipeline.results),
    );
    client.query(submittable as Submittable);
  });
}

type Callback = (error: unknown, results?: readonly QueryResult[]) => void;

/**
 * What the client is handed. A tracing library may pass on a shallow copy of it, with a comment after its `text`. That
 * library and the client's `query_timeout` also wrap its `callback`. So it is a plain object with no state of its own,
 * which reads those two from `this`.
 */
function submittableFor(pipeline: Pipeline, callback: Callback): object {
  const text = pipeline.statements.map((statement) => statement.text).join("; ");
  return {
    text,
    callback,
    submit(this: { text: string }, wire: Wire): void {
      pipeline.submit(wire, this.text.startsWith(text) ? this.text.slice(text.length) : "");
    },
    handleRowDescription: (message: unknown) => pipeline.current?.handleRowDescription(message),
    handleDataRow: (message: unknown) => pipeline.current?.handleDataRow(message),
    handleCommandComplete(message: unknown, wire: Wire): void {
      pipeline.current?.handleCommandComplete(message, wire);
      pipeline.at++;
    },
    handleError(this: { callback: Callback }, error: unknown): void {
      this.callback(error);
    },
    handleReadyForQuery(this: { callback: Callback }, wire: Wire): void {
      this.callback(pipeline.finish(wire), pipeline.results);
    },
  };
}

const NO_SYNC = (): void => {};

class Pipeline {
  readonly results: QueryResult[] = [];
  /** The statement whose answer comes next, or that has failed. */
  at = 0;
  #queries: Query[] = [];
  /** A failure on this side: a parameter that cannot be sent, or a cell that cannot be parsed. */
  #failure: { readonly at: number; readonly error: unknown } | undefined;

  constructor(
    private readonly Query: QueryClass,
    readonly statements: readonly QueryConfig[],
  ) {}

  get current(): Query | undefined {
    return this.#queries[this.at];
  }

  /** `comment` goes after each statement. */
  submit(wire: Wire, comment: string): void {
    this.#queries = this.statements.map(
      (statement, at) =>
        new this.Query({
          ...statement,
          text: statement.text + comment,
          callback: (error, result) => {
            if (result) this.results[at] = result;
            else this.#failure ??= { at, error };
          },
        }),
    );
    const withoutSync: Wire = Object.create(wire);
    withoutSync.sync = NO_SYNC;
    wire.stream.cork?.();
    try {
      // Nothing may follow a statement that could not be sent, least of all a commit.
      for (const query of this.#queries) if (!this.#failure) query.prepare(withoutSync);
      wire.sync();
    } finally {
      wire.stream.uncork?.();
    }
  }

  /** Fills `results`, and gives the failure on this side if there was one. */
  finish(wire: Wire): unknown {
    for (const query of this.#queries.slice(0, this.at)) query.handleReadyForQuery(wire);
    if (this.#failure) this.at = this.#failure.at;
    return this.#failure?.error;
  }
}
