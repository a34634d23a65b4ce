import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { createBenchClient, type Task } from "../bench.gen.js";
import type { Seeded } from "../database.js";
import { type Entrant, enter } from "../entrant.js";
import { table, verdict, whole } from "../measure.js";
import { storedBytes } from "../stored-bytes.js";

const NOTE_BYTES = 100_000;
const SAVES = 5;
const LIMITS: Cost = { sent: 2000, stored: 4000 };

/** In bytes, for one save. */
interface Cost {
  /** The bodies of the server's replies. */
  readonly sent: number;
  /** The growth of ifmatch's tables: the receipt and the log. */
  readonly stored: number;
}

/** The most that any of a few saves costs, each of which changes the priority of a row that has this note. */
async function costOfSave({ url, database }: Entrant, note: string): Promise<Cost> {
  let received = 0;
  const client = await createBenchClient({
    url,
    async fetch(...request) {
      const response = await fetch(...request);
      received += (await response.clone().arrayBuffer()).byteLength;
      return response;
    },
  });
  await client.tasks.load({ where: { id: 1 } });

  const costs: Cost[] = [];
  for (let save = 0; save < SAVES; save++) {
    const row = client.tasks.get(1) as Task;
    const before: Cost = { sent: received, stored: await storedBytes(database) };
    client.tasks.update(row, { priority: row.priority + 1 });
    await client.submit();
    const cost: Cost = { sent: received - before.sent, stored: (await storedBytes(database)) - before.stored };
    assert(cost.sent > 0 && cost.stored > 0, "The reply or the receipt was not counted.");
    costs.push(cost);

    // However short the reply, the client must end up with the whole row that the database has.
    const expected = [row.priority + 1, row.version + 1, note];
    const cached = client.tasks.get(1);
    assert.deepEqual(await database.query("select priority, version, note from tasks where id = 1"), [expected]);
    assert.deepEqual([cached?.priority, cached?.version, cached?.note], expected);
  }
  return { sent: Math.max(...costs.map(({ sent }) => sent)), stored: Math.max(...costs.map(({ stored }) => stored)) };
}

/** Changes one integer in a row of 100 kB. The cost should follow the change, and not the row. */
export async function wide(seeds: Readonly<Record<string, (rows: number) => Promise<Seeded>>>): Promise<void> {
  const head = ["Database", "Contender", "Sent back", "Target", "Stored", "Target"];
  const row = table("One integer in a row of 100 kB (bytes)", head);
  const cells = (bytes: number, limit: number): string[] => [
    whole(bytes),
    verdict(bytes < limit, `under ${whole(limit)}`),
  ];
  // Random, so that compressing it would gain little.
  const note = randomBytes(NOTE_BYTES).toString("base64").slice(0, NOTE_BYTES);
  for (const [title, seed] of Object.entries(seeds)) {
    // A scope makes the log keep more, to tell who could see the row before the write.
    for (const name of ["ifmatch", "ifmatch with sync", "ifmatch with a scope and sync"] as const) {
      const database = await seed(10);
      await database.query(`update tasks set note = '${note}' where id = 1`);
      const entrant = await enter(name, database);
      const { sent, stored } = await costOfSave(entrant, note);
      row(title, name, ...cells(sent, LIMITS.sent), ...cells(stored, LIMITS.stored));
      await entrant.stop();
    }
  }
}
