import assert from "node:assert/strict";
import { type BenchClient, createBenchClient } from "../bench.gen.js";
import type { Seeded } from "../database.js";
import { type Entrant, enter } from "../entrant.js";
import { figure, medians, table, timed, verdict } from "../measure.js";

const MATCHES = 500;

interface Side extends Entrant {
  /** Every row whose id is a multiple of this matches. */
  readonly stride: number;
  readonly client: BenchClient;
}

const open = (url: string): Promise<BenchClient> =>
  createBenchClient({ url, syncSets: { tasks: { where: { status: "urgent" } } } });

/** Syncs 500 rows that are spread over a table of 10,000, and over one of 1,000,000, in turns. */
export async function filtered(name: string, seed: (rows: number) => Promise<Seeded>): Promise<void> {
  async function start(rows: number): Promise<Side> {
    const [database, stride] = [await seed(rows), rows / MATCHES];
    await database.query(`update tasks set status = 'urgent' where id % ${stride} = 0`);
    await database.query("create index tasks_status on tasks (status, id)");
    await database.query("analyze tasks");
    const entrant = await enter("ifmatch with sync", database);
    const client = await open(entrant.url);
    await client.sync();
    return { ...entrant, stride, client };
  }
  const sides = [await start(10_000), await start(1_000_000)];
  const row = table(`Filtered sync on ${name}`, ["Work", "10,000 rows (ms)", "1,000,000 rows (ms)", "Ratio", "Target"]);
  async function compare(work: string, run: (side: Side, round: number) => Promise<number>): Promise<void> {
    const [small, large] = (await medians(sides, 41, run)) as [number, number];
    row(work, figure(small), figure(large), figure(large / small), verdict(large <= 2 * small, "at most 2"));
  }

  await compare("A first download of 500 matches", async ({ url }) => {
    const client = await open(url);
    const time = await timed(client.sync);
    assert.equal(client.tasks.list().length, MATCHES);
    return time;
  });
  await compare("A pull of 10 changes, 5 of them to matches", async ({ client, database, stride }, round) => {
    const matches = [1, 2, 3, 4, 5].map((at) => (round * 5 + at) * stride);
    const ids = matches.flatMap((id) => [id, id + 1]);
    await database.query(`update tasks set note = 'Round ${round}' where id in (${ids})`);
    const time = await timed(client.sync);
    assert.equal(client.tasks.list({ where: { note: `Round ${round}` } }).length, matches.length);
    return time;
  });
  for (const side of sides) await side.stop();
}
