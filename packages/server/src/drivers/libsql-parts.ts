import { unavailable } from "../store/store.js";
import { isTooLarge } from "./libsql-errors.js";

type Cells = ArrayLike<unknown>;

/** Runs a variation of one read, with that read's parameters and in its transaction. */
type Run = (sql: string) => Promise<{ readonly columns: readonly string[]; readonly rows: readonly Cells[] }>;

/**
 * The rows of a read that a server would not send in one reply. Its limit is a setting that a client cannot ask for, so
 * a part that is too large is halved: first by rows, then one row by its cells, and then one cell by its bytes.
 */
export async function readInParts(run: Run, sql: string): Promise<Cells[]> {
  const { columns } = await run(`select * from (${sql}) limit 0`);
  const names = columns.map((_, at) => `c${at}`);
  const select = async (cells: string, rest: string = ""): Promise<readonly Cells[]> =>
    (await run(`with "$whole"(${names.join(", ")}) as (${sql}) select ${cells} from "$whole" ${rest}`)).rows;
  const countRows = async (): Promise<number> => Number((await select("count(*)"))[0]?.[0]);

  async function cellAt(row: number, name: string): Promise<unknown> {
    const one = async (expression: string): Promise<Cells> =>
      (await select(expression, `limit 1 offset ${row}`))[0] ?? [];
    const bytes = `cast(${name} as blob)`;
    return orIfTooLarge(
      async () => (await one(name))[0],
      async () => {
        const [type, length] = Array.from(await one(`typeof(${name}), length(${bytes})`));
        const pieces = await inHalves(0, Number(length), async (from, count) => [
          new Uint8Array((await one(`substr(${bytes}, ${from + 1}, ${count})`))[0] as ArrayBuffer),
        ]);
        return type === "text" ? Buffer.concat(pieces).toString() : Buffer.concat(pieces);
      },
    );
  }

  async function rowsAt(from: number, count: number): Promise<readonly Cells[]> {
    const together = (): Promise<readonly Cells[]> => select("*", `limit ${count} offset ${from}`);
    if (count > 1) return together();
    return orIfTooLarge(together, async () => {
      const cells: unknown[] = [];
      for (const name of names) cells.push(await cellAt(from, name));
      return [cells];
    });
  }

  const total = await countRows();
  const rows = await inHalves(0, total, rowsAt);
  // A scope that reads the clock can lose a row between two parts, and the rows after that one then move up.
  if ((await countRows()) !== total) throw unavailable("The rows changed while they were read in parts.", undefined);
  return rows;
}

/** Reads a range that is known to be too large. */
async function inHalves<T>(
  from: number,
  count: number,
  read: (from: number, count: number) => Promise<readonly T[]>,
): Promise<T[]> {
  if (count <= 1) return [...(await read(from, count))];
  const part = (start: number, size: number): Promise<readonly T[]> =>
    orIfTooLarge(
      () => read(start, size),
      () => inHalves(start, size, read),
    );
  const half = count >> 1;
  return [...(await part(from, half)), ...(await part(from + half, count - half))];
}

const orIfTooLarge = <T>(whole: () => Promise<T>, otherwise: () => Promise<T>): Promise<T> =>
  whole().catch((error: unknown) => (isTooLarge(error) ? otherwise() : Promise.reject(error)));
