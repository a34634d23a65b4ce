import { clientOf, partsOf } from "../drizzle/instance.js";
import type { Cells, Driver, Reply, SqlText } from "../store/driver.js";
import { type BatchClient, BatchLoan } from "./batch-loan.js";
import { asThrown, D1, errorIn } from "./d1-errors.js";
import { MAX_PARAMETERS, withBindableParameters } from "./d1-parameters.js";
import { type Readable, withExactResults } from "./d1-results.js";

interface Prepared {
  bind(...values: readonly unknown[]): Prepared;
}

interface Result {
  readonly results: readonly Readonly<Record<string, unknown>>[] | null;
}

/** As much of a D1 binding, or of one of its sessions, as is used here. */
interface Binding {
  prepare(text: string): Prepared;
  batch(statements: readonly Prepared[]): Promise<Result[]>;
}

export function d1Driver(db: object): Driver {
  const binding = clientOf<Binding>(db);
  const client: BatchClient = {
    sendOne: async (statement) => (await send(binding, [statement]))[0] as Reply,
    // D1 runs one batch at a time, so there is nothing for a BEGIN to say.
    sendBatch: (_, statements) => send(binding, statements),
    forHandlers(refuse) {
      // Drizzle prepares a statement as soon as `tx.run` is called, and that may yet be passed to `defer`.
      const prepared: object = { bind: () => prepared, run: refuse, all: refuse, raw: refuse, first: refuse };
      return { prepare: () => prepared, batch: refuse };
    },
  };
  return {
    drizzle: partsOf(db),
    timing: "async",
    buffersRows: true,
    isRemote: true,
    maxParameters: MAX_PARAMETERS,
    maxColumns: 100,
    maxPatternBytes: 50,
    onlyBatches: D1,
    run: (work) => new BatchLoan(db, client).lendTo(work),
    errorIn,
  };
}

/** D1's own count of changes includes what triggers have done. */
const COUNT = "select changes() as count";

async function send(binding: Binding, statements: readonly SqlText[]): Promise<Reply[]> {
  const readables: Readable[] = [];
  const prepared = statements.map((statement) => {
    const { text, params } = withBindableParameters(statement);
    const readable = withExactResults(text);
    readables.push(readable);
    return binding.prepare(readable.text).bind(...params);
  });
  // Only the last statement of a batch can be one whose count is waited for.
  const isCounted = !!readables.at(-1)?.isSilentWrite;
  const results = await binding.batch(isCounted ? [...prepared, binding.prepare(COUNT)] : prepared).catch((error) => {
    throw asThrown(error);
  });
  const lastCount = isCounted ? Number(results.pop()?.results?.[0]?.count) : undefined;
  return readables.map(({ cellsOf }, at) => {
    const rows: Cells[] = (results[at]?.results ?? []).map(cellsOf);
    return { rows, count: at === readables.length - 1 ? (lastCount ?? rows.length) : rows.length };
  });
}
