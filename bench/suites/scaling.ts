import assert from "node:assert/strict";
import { ConflictError } from "ifmatch/client";
import { type BenchClient, createBenchClient } from "../bench.gen.js";
import { applyEdits } from "../contenders/ifmatch.js";
import { checked, type Seeded } from "../database.js";
import { type Entrant, enter } from "../entrant.js";
import { editsFor, figure, medians, table, timed, verdict } from "../measure.js";

interface Side extends Entrant {
  readonly rows: number;
  readonly client: BenchClient;
}

/** Each line times the same work at two sizes, in turns. */
export async function scaling(name: string, seed: (rows: number) => Promise<Seeded>): Promise<void> {
  const row = table(`Growth on ${name}`, ["Work", "Small (ms)", "Large (ms)", "Ratio", "Target"]);
  async function compare<T>(
    work: string,
    limit: number,
    sizes: readonly T[],
    runs: number,
    run: (size: T, round: number) => Promise<number>,
  ): Promise<void> {
    const [small, large] = (await medians(sizes, runs, run)) as [number, number];
    row(work, figure(small), figure(large), figure(large / small), verdict(large <= limit * small, `at most ${limit}`));
  }
  async function start(rows: number): Promise<Side> {
    const entrant = await enter("ifmatch with sync", await seed(rows));
    const client = await createBenchClient({ url: entrant.url });
    await client.sync();
    return { ...entrant, rows, client };
  }
  const [thousand, small, medium] = [await start(1000), await start(10_000), await start(100_000)];

  await compare(
    "100 edits, with 1,000 and 100,000 rows cached",
    2,
    [thousand, medium],
    201,
    async ({ client, rows }, round) => {
      const edits = editsFor(100, round, "scattered", rows);
      const time = await timed(() => applyEdits(client, edits));
      assert.equal(client.pending[0]?.changes.length, edits.length);
      client.rejectChanges();
      return time;
    },
  );

  const save = ({ client, database, rows }: Side, count: number, round: number): Promise<number> => {
    const edits = editsFor(count, round, "consecutive", rows);
    return checked(database, edits, () =>
      timed(() => {
        applyEdits(client, edits);
        return client.submit();
      }),
    );
  };
  await compare("A one-row save, with 1,000 and 100,000 rows cached", 2, [thousand, medium], 201, (side, round) =>
    save(side, 1, round),
  );
  await compare("A changeset of 1,000 and of 10,000", 12, [1000, 10_000], 15, (count, round) =>
    save(medium, count, round),
  );

  await compare("1,000 and 10,000 conflicts, resolved and saved", 12, [1000, 10_000], 7, async (count) => {
    const { client, database } = medium;
    const edits = editsFor(count, 0);
    await database.query(`update tasks set priority = priority + 1 where id <= ${count}`);
    return checked(database, edits, () =>
      timed(async () => {
        applyEdits(client, edits);
        const error: unknown = await client.submit().catch((thrown: unknown) => thrown);
        assert(error instanceof ConflictError && error.conflicts.length === count);
        for (const conflict of error.conflicts) conflict.resolve("Merge");
        await client.submit();
      }),
    );
  });

  await compare("A first sync of 10,000 and of 100,000 rows", 12, [small, medium], 7, async ({ url, rows }) => {
    const client = await createBenchClient({ url });
    const time = await timed(client.sync);
    assert.equal(client.tasks.list().length, rows);
    return time;
  });
  await thousand.stop();
  await medium.stop();

  const large = await start(1_000_000);
  await compare(
    "A pull of 10 changes, from 10,000 and 1,000,000 rows",
    2,
    [small, large],
    101,
    async ({ client, database, rows }, round) => {
      const ids = editsFor(10, round, "scattered", rows).map(({ id }) => id);
      await database.query(`update tasks set note = 'Round ${round}' where id in (${ids})`);
      const time = await timed(client.sync);
      for (const id of ids) assert.equal(client.tasks.get(id)?.note, `Round ${round}`);
      return time;
    },
  );
  await small.stop();
  await large.stop();
}
