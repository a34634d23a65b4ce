import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { createBenchClient, type Task, type TaskPatch } from "../bench.gen.js";
import { openSqlite, ROWS, seedSqlite } from "../database.js";
import { type Entrant, enter } from "../entrant.js";
import { figure, table, verdict, whole } from "../measure.js";
import { sqliteTasks } from "../tables.js";

const MB = 2 ** 20;
const SUBMITS = 100_000;
const CLIENTS = 8;

async function heap(): Promise<number> {
  // What a finished request holds is let go over a few turns of the event loop.
  for (let turn = 0; turn < 4; turn++) await sleep(50).then(() => gc?.());
  return process.memoryUsage().heapUsed / MB;
}

async function clientMemory({ url, database }: Entrant): Promise<void> {
  const row = table("The client's memory", ["Rows", "Plain objects (MB)", "Cached (MB)", "Ratio", "Target"]);
  const [db, client] = [drizzle(openSqlite(database.address)), await createBenchClient({ url })];
  const empty = await heap();
  const objects = db
    .select()
    .from(sqliteTasks)
    .all()
    .map(({ id, title, status, priority, amount, owner, note, created, due, version }) => ({
      id,
      title,
      status,
      priority,
      amount,
      owner,
      note,
      created,
      due,
      version,
    }));
  const plain = (await heap()) - empty;
  await client.sync();
  const cached = (await heap()) - empty - plain;
  assert.deepEqual(client.tasks.list(), objects);
  row(whole(ROWS), figure(plain), figure(cached), figure(cached / plain), verdict(cached <= 2 * plain, "at most 2"));
  db.$client.close();
}

/** The nth choice of fields, in the nth order. Eight fields give 109,600 shapes, and each needs a statement of its own. */
function patchFor(n: number): TaskPatch {
  const values = {
    title: `T${n}`,
    status: `S${n}`,
    priority: -n,
    amount: -n,
    owner: `O${n}`,
    note: `N${n}`,
    created: new Date(n),
    due: new Date(n),
  };
  const left = Object.entries(values);
  let choice = Math.floor(n / 8);
  const chosen = Array.from({ length: (n % 8) + 1 }, () => {
    const at = choice % left.length;
    choice = Math.floor(choice / left.length);
    return left.splice(at, 1)[0] as [string, unknown];
  });
  return Object.fromEntries(chosen);
}

async function serverMemory({ url, database, memory }: Entrant): Promise<void> {
  const row = table("The server's memory, over submits of varying shape", ["Submits", "Heap (MB)", "Resident (MB)"]);
  const clients = await Promise.all(Array.from({ length: CLIENTS }, () => createBenchClient({ url })));
  for (const [at, { tasks }] of clients.entries()) await tasks.load({ where: { id: at + 1 } });
  let sent = 0;
  for (const stop of [0.1, 0.25, 0.5, 0.75, 1].map((share) => share * SUBMITS)) {
    await Promise.all(
      clients.map(async ({ tasks, submit }, at) => {
        while (sent < stop) {
          tasks.update(tasks.get(at + 1) as Task, patchFor(++sent));
          await submit();
        }
      }),
    );
    const { heapUsed, rss } = await memory();
    row(whole(sent), figure(heapUsed / MB), figure(rss / MB));
  }
  assert.deepEqual(await database.query("select sum(version - 1) from tasks"), [[SUBMITS]]);
}

export async function memory(): Promise<void> {
  const entrant = await enter("ifmatch with sync", seedSqlite());
  await clientMemory(entrant);
  await serverMemory(entrant);
  await entrant.stop();
}
