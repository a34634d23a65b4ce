import { IfmatchError } from "#protocol";
import { clientOf, partsOf } from "../drizzle/instance.js";
import { type Cells, type DatabaseError, type Driver, findCause, type Reply, type SqlText } from "../store/driver.js";
import { toText } from "../store/postgres-text.js";
import { unavailable } from "../store/store.js";
import { type BatchClient, BatchLoan } from "./batch-loan.js";

interface Result {
  readonly rows: Cells[];
  readonly rowCount: number | null;
}

/** The query is sent when it is awaited, unless it is given to `transaction`. */
type NeonQuery = (text: string, params: readonly unknown[], options: object) => PromiseLike<Result>;

/** As much of what `neon()` returns as is used here. Before 1.0 it has no `query`, and is called itself. */
interface Neon extends NeonQuery {
  readonly query?: NeonQuery;
  transaction(queries: readonly PromiseLike<Result>[], options: object): Promise<Result[]>;
}

const NAME = "Neon over HTTP";
const AS_ARRAYS = { arrayMode: true, fullResults: true };

export function neonHttpDriver(db: object): Driver {
  const neon = clientOf<Neon>(db);
  const queryOf = ({ text, params }: SqlText): PromiseLike<Result> =>
    (neon.query ?? neon)(text, params.map(toText), AS_ARRAYS);
  const client: BatchClient = {
    sendOne: async (statement) => replyOf(await queryOf(statement).then(undefined, rethrow)),
    async sendBatch(begin, statements) {
      const options = { ...AS_ARRAYS, ...optionsFor(begin) };
      return (await neon.transaction(statements.map(queryOf), options).catch(rethrow)).map(replyOf);
    },
    forHandlers: (refuse) => ({ query: refuse, transaction: refuse }),
  };
  return {
    drizzle: partsOf(db),
    timing: "async",
    buffersRows: true,
    onlyBatches: NAME,
    run: (work) => new BatchLoan(db, client).lendTo(work),
    errorIn,
  };
}

/** The server begins the transaction itself, as these say. */
function optionsFor(begin: string): object {
  return {
    isolationLevel: begin.includes("repeatable read") ? "RepeatableRead" : "ReadCommitted",
    ...(begin.includes("read only") && { readOnly: true }),
  };
}

const replyOf = ({ rows, rowCount }: Result): Reply => ({ rows, count: rowCount ?? 0 });

type NeonError = Error & DatabaseError & { readonly severity?: string };

/** The client's errors all have the members of PostgreSQL's, and leave them empty if PostgreSQL has said nothing. */
const errorIn = (thrown: unknown): NeonError | undefined =>
  findCause(thrown, (cause) => !!(cause as NeonError).severity && !!(cause as NeonError).code);

/** Whatever PostgreSQL has not itself reported may be a lost reply to a batch that was committed. A receipt settles that. */
function rethrow(error: unknown): never {
  const severity = errorIn(error)?.severity;
  if (severity && severity !== "FATAL") throw error;
  if (/^Server error \(HTTP status (413|507)\)|^(request|response) is too large/.test((error as Error).message))
    throw new IfmatchError(
      "PAYLOAD_TOO_LARGE",
      `This is more than ${NAME} carries in one request or reply. Save or load fewer rows at a time.`,
      { cause: error },
    );
  throw unavailable("The database cannot be reached, or its reply was lost.", error);
}
