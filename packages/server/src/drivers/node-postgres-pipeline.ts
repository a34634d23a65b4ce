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
    const pipeline = new Pipeline(queryClassOf(client) as QueryClass, statements, (error) =>
      error ? reject(new FailedStatement(pipeline.at, error)) : resolve(pipeline.results),
    );
    client.query(pipeline as unknown as Submittable);
  });
}

const NO_SYNC = (): void => {};

class Pipeline {
  /** For tracing libraries, which show a query's `text`. */
  readonly text: string;
  readonly results: QueryResult[] = [];
  /** The statement whose answer comes next, or that has failed. */
  at = 0;
  readonly #queries: Query[];
  /** A failure on this side: a parameter that cannot be sent, or a cell that cannot be parsed. */
  #failure: { readonly at: number; readonly error: unknown } | undefined;

  constructor(
    Query: QueryClass,
    statements: readonly QueryConfig[],
    /** The client replaces it, to enforce its `query_timeout`. */
    public callback: (error?: unknown) => void,
  ) {
    this.text = statements.map(({ text }) => text).join("; ");
    this.#queries = statements.map(
      (statement, at) =>
        new Query({
          ...statement,
          callback: (error, result) => {
            if (result) this.results[at] = result;
            else this.#failure ??= { at, error };
          },
        }),
    );
  }

  submit(wire: Wire): void {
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

  handleRowDescription(message: unknown): void {
    this.#queries[this.at]?.handleRowDescription(message);
  }

  handleDataRow(message: unknown): void {
    this.#queries[this.at]?.handleDataRow(message);
  }

  handleCommandComplete(message: unknown, wire: Wire): void {
    this.#queries[this.at++]?.handleCommandComplete(message, wire);
  }

  handleError(error: unknown): void {
    this.callback(error);
  }

  handleReadyForQuery(wire: Wire): void {
    for (const query of this.#queries.slice(0, this.at)) query.handleReadyForQuery(wire);
    if (this.#failure) this.at = this.#failure.at;
    this.callback(this.#failure?.error);
  }
}
