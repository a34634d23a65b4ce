import { fork } from "node:child_process";
import { once } from "node:events";
import { expect, it } from "vitest";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { dialects } from "../support/dialects.js";
import { clientFactory } from "../support/generated.js";
import { needsServer } from "../support/needs.js";
import { column, range } from "./changes.js";
import { bank } from "./fixtures/bank.js";

const [CLIENTS, ROUNDS, ACCOUNTS] = [8, 4, 4];

async function startServer(address) {
  const child = fork("test/server/fixtures/bank-server.ts", {
    cwd: ROOT,
    execArgv: ["--import", "tsx"],
    env: { ...process.env, BANK_DATABASE: address },
  });
  const exited = once(child, "exit");
  onCleanup(() => child.kill() && exited);
  const [url] = await Promise.race([once(child, "message"), exited]);
  if (typeof url !== "string") throw new Error("The server ended before it listened.");
  return url;
}

it.each(dialects)("keeps exact totals while two server processes and eight clients race on $name", async (d) => {
  needsServer(d);
  const { tables, service } = bank(d);
  const database = await createDatabase(d, tables);
  await database.sql(`insert into counters values (1, 0), (2, 0);
    insert into accounts (id, balance) values ${range(ACCOUNTS).map((id) => `(${id}, 1000)`)}`);
  const urls = await Promise.all([startServer(database.address), startServer(database.address)]);
  const create = await clientFactory(service);
  const balances = range(ACCOUNTS).map(() => 1000);
  let conflicts = 0;

  async function work(n) {
    const client = await create({ url: urls[n % 2] });
    onCleanup(() => client.close());
    const untilSaved = async (set, edit) => {
      for (;;) {
        await client[set].load();
        edit(client[set]);
        try {
          return await client.submit();
        } catch (error) {
          if (error.code !== "CONFLICT") throw error;
          conflicts++;
          client.rejectChanges();
        }
      }
    };
    for (const round of range(ROUNDS)) {
      await untilSaved("counters", (counters) => {
        const counter = counters.get(1 + (round % 2));
        counters.update(counter, { count: counter.count + 1 });
      });
      const from = (n + round) % ACCOUNTS;
      const to = (from + 1 + ((n * round) % (ACCOUNTS - 1))) % ACCOUNTS;
      const moves = [
        [from, -n * round],
        [to, n * round],
      ];
      await untilSaved("accounts", (accounts) => {
        for (const [at, amount] of moves) {
          const account = accounts.get(at + 1);
          accounts.update(account, { balance: account.balance + amount });
          client.entries.add({ account: account.id, amount });
        }
      });
      for (const [at, amount] of moves) balances[at] += amount;
    }
  }
  await Promise.all(range(CLIENTS).map(work));

  expect(conflicts).toBeGreaterThan(0);
  expect(await column(database, "select count from counters")).toEqual([16, 16]);
  expect(await column(database, "select balance from accounts order by id")).toEqual(balances);
  expect(
    await column(database, "select cast(1000 + sum(amount) as integer) from entries group by account order by account"),
  ).toEqual(balances);
  expect(await database.sql("select id from entries")).toHaveLength(2 * CLIENTS * ROUNDS);
});
