import assert from "node:assert/strict";
import type { Seeded } from "../database.js";
import { startServer } from "../entrant.js";
import * as handWritten from "../grids/hand-written.js";
import * as ifmatch from "../grids/ifmatch.js";
import { PAGE, type Reader, type Sum } from "../grids/reader.js";
import { addInvoices, INVOICES } from "../grids/tables.js";
import { figure, medians, table, timed, verdict } from "../measure.js";

const TARGET = 1.2;
const RUNS = { quick: 1001, slow: 21, slowest: 7 };

/** The hand-written sums are not exact on SQLite, so answers are compared to the cent. */
const toTheCent = (sums: readonly Sum[]): unknown => sums.map(([group, sum]) => [group, Number(sum).toFixed(2)]);

/** Pages and sums of a million invoices. The contenders share one database, and must give the same answers. */
export async function grids(name: string, seed: (rows: number) => Promise<Seeded>): Promise<void> {
  const database = await seed(1);
  await addInvoices(database);
  const ours = await startServer("./grids/ifmatch.js", database.address);
  const theirs = await startServer("./grids/hand-written.js", database.address);
  const readers = [handWritten.connect(theirs.url), await ifmatch.connect(ours.url), ifmatch.connectPlain(ours.url)];

  const head = ["Work", "Hand-written (ms)", "Generated client (ms)", "Ratio", "Plain tRPC (ms)", "Ratio", "Target"];
  const row = table(`Grids on ${name}`, head);
  async function compare(
    work: string,
    runs: number,
    read: (reader: Reader, round: number) => Promise<unknown>,
  ): Promise<void> {
    const answers = new Map<number, unknown>();
    const times = await medians(readers, runs, async (reader, round) => {
      let answer: unknown;
      const time = await timed(async () => {
        answer = await read(reader, round);
      });
      assert.deepEqual(answer, answers.get(round) ?? answer);
      answers.set(round, answer);
      return time;
    });
    const [base, generated, plain] = times as [number, number, number];
    const cells = [generated, plain].flatMap((time) => [figure(time), (time / base).toFixed(2)]);
    row(work, figure(base), ...cells, verdict(Math.max(generated, plain) <= TARGET * base, `at most ${TARGET}`));
  }

  // Each round has other rows, which no client has seen.
  await compare("A page of 50, with an include and counts", RUNS.quick, (reader, round) =>
    reader.newest(INVOICES - round * PAGE * 7),
  );
  await compare("The same, ordered by an association", RUNS.slow, (reader) => reader.byCustomer());
  await compare("A sum of decimals, in 24 groups", RUNS.slow, (reader) => reader.byCountry("total").then(toTheCent));
  await compare("A sum of integers, in 24 groups", RUNS.slow, (reader) => reader.byCountry("items").then(toTheCent));
  await compare("The top ten of 50,000 sums of decimals", RUNS.slowest, (reader) =>
    reader.topTenCustomers().then(toTheCent),
  );

  await ours.stop();
  await theirs.stop();
  await database.remove();
}
