import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { BenchClient, Task } from "../bench.gen.js";
import type { Seeded } from "../database.js";
import { Cluster, type Listener } from "../live/cluster.js";
import { figure, quantile, table, timed, verdict, whole } from "../measure.js";

// The seed gives the row with the id n to the owner n % 100, so each tenant has 20 rows.
const [TENANTS, ROWS, CLIENTS_EACH] = [100, 2000, 10];
/** As long as a stream's heartbeat, so that it holds one of each. */
const IDLE_MS = 20_000;

const ownerOf = (id: number): string => `owner${id % TENANTS}`;
const owners = (first: number, count: number): string[] =>
  Array.from({ length: count }, (_, at) => ownerOf(first + at));

/** What a write costs those who listen, on PostgreSQL with two server processes. */
export async function live(seed: (rows: number) => Promise<Seeded>): Promise<void> {
  const database = await seed(ROWS);
  await database.query("create index tasks_owner on tasks (owner, id)");
  const cluster = await Cluster.start(database.address);
  const empty = await cluster.memory();

  await cluster.listen(owners(1, 50));
  await bystanders(cluster);

  await cluster.listen(owners(51, 50));
  for (let each = 1; each < CLIENTS_EACH; each++) await cluster.listen(owners(1, TENANTS));
  await delays(cluster, database);

  const idle = await cluster.spentOn(() => sleep(IDLE_MS));
  const full = await cluster.memory();
  const megabytes = (bytes: number): string => `${figure(bytes / 1e6)} MB`;
  const row = table("Each idle server, with 500 streams", ["Measure", "Value"]);
  row("CPU", `${figure((100 * idle.cpuMs) / 2 / IDLE_MS)}% of a core`);
  row("Statements a second", figure((1000 * idle.statements) / 2 / IDLE_MS));
  row("Heap", `${megabytes(full.heap)}, from ${megabytes(empty.heap)} with none`);
  row("Resident memory", `${megabytes(full.resident)}, from ${megabytes(empty.resident)} with none`);

  await cluster.stop();
  await database.remove();
}

async function save(client: BenchClient, id: number, note: string): Promise<void> {
  client.tasks.update(client.tasks.get(id) as Task, { note });
  await client.submit();
}

async function bystanders(cluster: Cluster): Promise<void> {
  const [id, saves] = [TENANTS, 5];
  const writer = await cluster.connect(ownerOf(id));
  await writer.sync();
  const { pulls } = await cluster.spentOn(async () => {
    for (let round = 0; round < saves; round++) {
      await save(writer, id, `Alone ${round}`);
      await cluster.settle();
    }
  });
  await writer.close();
  const row = table("One tenant writes while 50 others listen", ["Saves", "Pulls", "Target"]);
  row(whole(saves), whole(pulls), verdict(pulls === 0, "none"));
}

/** Resolves when a listener's row has this note. */
function arrival({ client }: Listener, id: number, note: string): Promise<void> {
  return new Promise((resolve) => {
    const stop = client.subscribe(() => {
      if (client.tasks.get(id)?.note !== note) return;
      stop();
      resolve();
    });
  });
}

async function delays(cluster: Cluster, database: Seeded): Promise<void> {
  const row = table(`From a commit to the last concerned client, of ${whole(cluster.listeners.length)}`, [
    "Commit",
    "Concerned",
    "Median (ms)",
    "Worst (ms)",
    "Pulls",
    "Statements",
    "Servers' CPU (ms)",
  ]);

  /** Each commit sets the note of one row for each of so many tenants. The last three columns are for one commit. */
  async function measure(
    name: string,
    commits: number,
    tenants: number,
    commit: (ids: number[], note: string) => Promise<unknown>,
  ): Promise<void> {
    const times: number[] = [];
    const spent = await cluster.spentOn(async () => {
      for (let round = 0; round < commits; round++) {
        const note = `${name} ${round}`;
        const ids = Array.from({ length: tenants }, (_, at) => ((round + at) % TENANTS) + 1);
        const arrivals = ids.flatMap((id) =>
          cluster.listeners.filter(({ owner }) => owner === ownerOf(id)).map((each) => arrival(each, id, note)),
        );
        assert.equal(arrivals.length, tenants * CLIENTS_EACH);
        // Uneven, so that commits fall anywhere between two of a server's looks at the log.
        await sleep((round * 61.8) % 100);
        await commit(ids, note);
        times.push(await timed(() => Promise.all(arrivals)));
      }
    });
    await cluster.settle();
    const each = [spent.pulls, spent.statements, spent.cpuMs].map((total) => figure(total / commits));
    row(name, whole(tenants * CLIENTS_EACH), figure(quantile(times, 0.5)), figure(quantile(times, 1)), ...each);
  }

  const bySql = (ids: number[], note: string): Promise<unknown> =>
    database.query(`update tasks set note = '${note}' where id in (${ids})`);
  await measure("Plain SQL, one tenant", 41, 1, bySql);
  await measure("A client's save, one tenant", 41, 1, ([id = 0], note) =>
    save((cluster.listeners.find(({ owner }) => owner === ownerOf(id)) as Listener).client, id, note),
  );
  await measure("Plain SQL, every tenant", 3, TENANTS, bySql);
}
