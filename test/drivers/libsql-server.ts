import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import Database from "better-sqlite3";
import { onCleanup } from "../support/cleanup.js";

// A SQLite file behind version 2 of Hrana over HTTP, for the real @libsql/client. It has sqld's habits: no temporary
// objects, only the primary code of an error, and a limit on a reply that fails the whole batch.

export interface ServerOptions {
  readonly maxReplyBytes?: number;
  /** As a replica, which passes on only the message of its primary's error. */
  readonly isProxy?: boolean;
}

class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

function fromWire({ type, value, base64 }): unknown {
  if (type === "blob") return Buffer.from(base64, "base64");
  return type === "integer" ? BigInt(value) : (value ?? null);
}

function toWire(cell: unknown): object {
  if (cell === null) return { type: "null" };
  if (Buffer.isBuffer(cell)) return { type: "blob", base64: cell.toString("base64") };
  if (typeof cell === "bigint") return { type: "integer", value: String(cell) };
  return { type: typeof cell === "number" ? "float" : "text", value: cell };
}

/** One client stream, which has a connection of its own. */
class Stream {
  readonly database: Database.Database;
  readonly #stored = new Map<number, string>();

  constructor(
    file: string,
    private readonly options: ServerOptions,
  ) {
    this.database = new Database(file).defaultSafeIntegers();
    this.database.pragma("synchronous = off");
  }

  answer(request): object {
    try {
      return { type: "ok", response: { type: request.type, result: this.#resultOf(request) } };
    } catch (error) {
      return { type: "error", error: this.#report(error) };
    }
  }

  #resultOf({ type, stmt, batch, sql, sql_id }): object | undefined {
    if (type === "execute") return this.#withinLimit(this.#execute(stmt));
    if (type === "batch") return this.#withinLimit(this.#batch(batch.steps));
    if (type === "store_sql") this.#stored.set(sql_id, sql);
    if (type === "sequence") this.database.exec(sql);
    if (type === "close") this.database.close();
    return undefined;
  }

  #withinLimit(result: object): object {
    const { maxReplyBytes = 10_000_000 } = this.options;
    if (JSON.stringify(result).length > maxReplyBytes) throw new Refusal("RESPONSE_TOO_LARGE", "Response is too large");
    return result;
  }

  #execute({ sql, sql_id, args = [] }): object {
    const text = sql ?? this.#stored.get(sql_id);
    if (/^create temp/i.test(text)) throw new Refusal("SQL_PARSE_ERROR", "unsupported statement");
    const statement = this.database.prepare(text);
    const values = args.map(fromWire);
    if (!statement.reader) return { cols: [], rows: [], affected_row_count: statement.run(values).changes };
    const rows = statement.raw().all(values) as unknown[][];
    const cols = statement.columns().map(({ name }) => ({ name }));
    return { cols, rows: rows.map((row) => row.map(toWire)), affected_row_count: 0 };
  }

  #batch(steps): object {
    const [results, errors] = [steps.map(() => null), steps.map(() => null)];
    const holds = ({ type, step, cond }): boolean => (type === "not" ? !holds(cond) : results[step] !== null);
    for (const [at, { condition, stmt }] of steps.entries()) {
      try {
        if (!condition || holds(condition)) results[at] = this.#execute(stmt);
      } catch (error) {
        errors[at] = this.#report(error);
      }
    }
    return { step_results: results, step_errors: errors };
  }

  #report({ code, message }): object {
    if (!code?.startsWith("SQLITE_")) return { code, message };
    if (this.options.isProxy)
      return { code: "PROXY_ERROR", message: `error executing a request on the primary: ${message}` };
    return { code: code.split("_", 2).join("_"), message: `SQLite error: ${message}` };
  }
}

/** Serves a file on loopback until the test ends. `requests` counts the HTTP requests. */
export async function serveLibsql(
  file: string,
  options: ServerOptions = {},
): Promise<{ url: string; requests: number }> {
  const streams: Stream[] = [];
  const server = createServer(async (request, response) => {
    served.requests++;
    const { baton, requests } = (await json(request)) as { baton?: string; requests: object[] };
    const at = baton ? Number(baton) : streams.push(new Stream(file, options)) - 1;
    const results = requests.map((each) => streams[at].answer(each));
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ baton: streams[at].database.open ? String(at) : null, results }));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onCleanup(() => {
    server.close().closeAllConnections();
    for (const { database } of streams) database.close();
  });
  const served = { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests: 0 };
  return served;
}
