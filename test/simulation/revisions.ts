import assert from "node:assert/strict";
import { memoryStorage, openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { serve } from "../support/app.js";
import { cleanUp, onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { clientFactory } from "../support/generated.js";
import { Random } from "./random.js";

// A rolling deploy that never ends. Three revisions of a service share one table, each request goes to a host of any of
// them, and tabs of any of them share a storage. All store cents, but each has its own field or unit for a price. So a
// value that is read under the wrong revision is an amount that nobody entered.

const STEPS = 100;
const REVISIONS = [
  { field: "price", perDollar: 1 },
  { field: "cents", perDollar: 100 },
  { field: "cents", perDollar: 1000 },
];

function upgrade({ from, values }) {
  const [was, is] = [REVISIONS[from - 1], REVISIONS[from]];
  const { [was.field]: amount, ...rest } = values;
  return amount === undefined ? rest : { ...rest, [is.field]: (amount * is.perDollar) / was.perDollar };
}

function releaseOf(d, revision) {
  const { field, perDollar } = REVISIONS[revision - 1];
  const amount = d.customType({
    dataType: () => "integer",
    toDriver: (value) => (value * 100) / perDollar,
    fromDriver: (cents) => (Number(cents) * perDollar) / 100,
  });
  const version = d.integer().notNull().default(0);
  const items = d.table("items", {
    id: d.id(),
    name: d.text().notNull(),
    [field]: amount("amount").notNull(),
    version,
  });
  const Item = defineEntity("Item", items, { fields: { version: { timestamp: true } } });
  let service = defineService("shop", { items: Item })
    .rules("items", { allow: ["insert", "update"] })
    .sync();
  for (let number = 2; number <= revision; number++) service = service.revision(number, { upgrade });
  return { tables: { items }, service, field, perDollar };
}

const releasesByDialect = new Map();

/** Runs one seed and gives its counts. A failure names the seed. */
export async function simulateRevisions(d, seed, trace = () => {}) {
  if (!releasesByDialect.has(d))
    releasesByDialect.set(
      d,
      REVISIONS.map((_, at) => releaseOf(d, at + 1)),
    );
  try {
    return await run(d, releasesByDialect.get(d), new Random(`${seed} revisions`), trace);
  } catch (cause) {
    throw new Error(`Seed ${seed} on ${d.name}: ${cause.message}`, { cause });
  } finally {
    await cleanUp();
  }
}

async function run(d, releases, random, trace) {
  const database = await createDatabase(d, releases[0].tables);
  const hosts = [];
  for (const { service } of releases) hosts.push(await serve(service, database.connect().store));
  await database.sql("insert into items (id, name, amount) values (1, 'a', 100), (2, 'b', 100), (3, 'c', 100)");
  const counts = { "older hosts": 0, upgrades: 0, conflicts: 0, faults: 0, edits: 0 };

  let isRolling = true;
  async function fetchAny(address, init) {
    const at = isRolling ? random.below(hosts.length) : hosts.length - 1;
    if (String(address).includes(".upgrade")) counts.upgrades++;
    const response = await fetch(String(address).replace(hosts[0].url, hosts[at].url), init);
    const text = await response.text();
    trace(`host ${at + 1} ${init.body ?? new URL(address).pathname} -> ${text}`);
    if (response.status === 503) counts["older hosts"]++;
    if (!isRolling || !random.chance(10)) return new Response(text, response);
    counts.faults++;
    throw new TypeError("fetch failed");
  }
  async function openTab(storage, release = random.pick(releases)) {
    const client = await (await clientFactory(release.service))({ url: hosts[0].url, fetch: fetchAny, storage });
    onCleanup(() => client.close().catch(() => {}));
    return { ...release, client, storage, editor: openEditor(client, { keep: "form" }) };
  }

  /** In dollars, every amount that was entered. Each is entered once, and none is another in a wrong unit. */
  const entered = new Set([1]);
  const nextAmount = ({ field, perDollar }) => {
    const dollars = 101 + 10 * entered.size;
    entered.add(dollars);
    counts.edits++;
    return { [field]: dollars * perDollar };
  };
  const added = [];
  const expectAsEntered = async () => {
    const rows = await database.sql("select id, name, amount from items order by id");
    for (const { id, amount } of rows)
      assert(entered.has(amount / 100), `An edit was read under the wrong revision: row ${id} has ${amount} cents`);
    return rows;
  };
  /** Nothing here is ever refused. */
  const attempt = (call) =>
    call.catch((error) => assert(error.retryable || /conflicts? with/.test(error.message), error.message));
  const resolveAll = ({ client, editor }, choose) => {
    for (const writer of [client, editor])
      for (const conflict of writer.conflicts.slice(0, 1)) {
        counts.conflicts++;
        conflict.resolve(choose(conflict));
      }
  };

  const storages = [memoryStorage(), memoryStorage()];
  const tabs = [];
  for (const storage of [...storages, storages[0]]) tabs.push(await openTab(storage));
  for (let step = 0; step < STEPS; step++) {
    const at = random.below(tabs.length);
    const tab = tabs[at];
    await tab.client.flush();
    const writer = random.chance(25) ? tab.editor : tab.client;
    const row = writer.items.get(1 + random.below(3));
    const event = random.weighted({
      price: 8,
      rename: 3,
      add: 2,
      enqueue: 5,
      submit: 3,
      sync: 5,
      resolve: 4,
      reload: 4,
      meddle: 3,
    });
    trace(
      `tab ${at} of revision ${releases.findIndex(({ service }) => service === tab.service) + 1}: ${event} ${row?.id}`,
    );
    if (event === "price" && row) writer.items.update(row, nextAmount(tab));
    if (event === "rename" && row) writer.items.update(row, { name: `name ${step}` });
    if (event === "add") added.push(writer.items.add({ name: `new ${step}`, ...nextAmount(tab) }).name);
    if (event === "meddle") await database.sql("update items set name = ? where id <= 3", `meddled ${step}`);
    if (event === "enqueue") await writer.enqueue();
    if (event === "submit") await attempt(writer.submit());
    if (event === "sync") await attempt(tab.client.sync());
    if (event === "resolve")
      resolveAll(tab, ({ overlap }) => (overlap.length > 0 || random.chance(50) ? "ClientWins" : "Merge"));
    if (event === "reload") {
      await tab.client.close();
      tabs[at] = await openTab(tab.storage);
    }
    await tabs[at].client.flush();
    await expectAsEntered();
  }

  isRolling = false;
  for (const { client } of tabs) await client.close();
  const last = [];
  for (const storage of storages) {
    const { client, editor } = await openTab(storage, releases.at(-1));
    for (let round = 0; client.hasChanges || editor.hasChanges; round++) {
      assert(round < 20, "An edit was never saved");
      for (const writer of [client, editor]) await attempt(writer.submit({ onConflict: "ClientWins" }));
    }
    last.push(client);
  }
  const rows = await expectAsEntered();
  const names = rows.slice(3).map(({ name }) => name);
  assert.deepEqual(names.sort(), added.sort(), "A new row was lost, or added twice");
  for (const client of last) {
    await client.sync();
    const cached = client.items.list({ orderBy: { id: "asc" } }).map(({ version: _, ...row }) => row);
    const stored = rows.map(({ id, name, amount }) => ({ id, name, cents: amount * 10 }));
    assert.deepEqual(cached, stored, "A cache has rows of another revision");
  }
  return counts;
}
