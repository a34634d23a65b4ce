import assert from "node:assert/strict";
import { createTRPCClient, httpLink } from "@trpc/client";
import { eq } from "drizzle-orm";
import { createHost } from "ifmatch/server";
import { sqliteStore } from "ifmatch/server/sqlite";
import superjson from "superjson";
import { assertHas, type Holds, mergeConflict, reach, type Same, t } from "../serve.js";
import { close, db } from "./db.js";
import { createFirstClient } from "./first.gen.js";
import { first } from "./first.js";
import { orders, samples } from "./schema.js";
import { shop } from "./service.js";
import { createShopClient, type Order, type Sample } from "./shop.gen.js";

const host = createHost(shop, sqliteStore(db));
const router = t.router({ shop: host.router(t.procedure) });
const [mine, theirs] = [await createShopClient(reach(router)), await createShopClient(reach(router))];

// A conflict, under a scope and with a handler that writes through tx.
await db.insert(orders).values({ teamName: "blue", title: "Out of scope" });
const draft = mine.orders.add({ title: "Paper" });
await mine.submit();
const { rows: seen } = await theirs.orders.load();
assert.deepEqual(
  seen.map(({ title }) => title),
  ["Paper"],
);
mine.orders.update(draft, { title: "Card" });
await mine.submit();
for (const row of seen) theirs.orders.update(row, { quantity: 3 });
await mergeConflict(theirs, ["title"]);
theirs.orders.actions.add(theirs.orders.get(2) as Order, 4);
await theirs.submit();
await mine.sync();
assertHas(mine.orders.get(2), { title: "Card", quantity: 7, apiKey: undefined });
assert.deepEqual(
  mine.notes.list({ take: 2 }).map(({ body }) => body),
  ["Edit 0", "Edit 1"],
);

// Refusals by a column, a schema and the database.
mine.orders.add({ title: "x".repeat(21), quantity: 0 });
await assert.rejects(
  mine.submit(),
  ({ issues }: { issues: { field: string }[] }) =>
    issues
      .map(({ field }) => field)
      .sort()
      .join() === "quantity,title",
);
mine.rejectChanges();
mine.notes.add({ orderId: 2, body: "Edit 0" });
await assert.rejects(mine.submit(), ({ issues }: { issues: { field: string }[] }) => issues[0]?.field === "body");
mine.rejectChanges();

// Each value is stored and read as Drizzle itself does it, and serves as a token.
const at = new Date("2024-02-03T04:05:06.789Z");
const values = {
  isOn: true,
  ratio: 0.1,
  huge: 2n ** 66n,
  price: "12.5",
  rate: 1.25,
  digits: 2n ** 40n,
  mood: "angry" as const,
  settings: { depth: [1] },
  list: [1, "two"],
  seconds: new Date("2024-02-03T04:05:06Z"),
  moment: at,
  photo: new Uint8Array([0, 255]),
  words: ["a", "b"],
} satisfies Omit<Sample, "id">;
const sample = mine.samples.add(values);
await mine.submit();
assertHas(mine.samples.get(sample), values);
assertHas((await db.select().from(samples))[0], values);
await db.insert(samples).values({ ...values, photo: Buffer.from(values.photo) });
const { rows } = await theirs.samples.queries.like({ at });
assert.equal(rows.length, 2);
for (const row of rows) {
  assertHas(row, values);
  theirs.samples.update(row, { mood: "calm" });
}
await db
  .update(samples)
  .set({ settings: { depth: [2] } })
  .where(eq(samples.id, rows[0]?.id ?? ""));
await mergeConflict(theirs, ["settings"]);
assert.equal((await mine.samples.load({ where: { mood: "calm", huge: values.huge } })).rows.length, 2);

// A generated key in another row, and in a deferred query.
const order = mine.orders.add({ title: "Ink" });
const note = mine.notes.add({ orderId: order.id, body: "Double it" });
await mine.submit();
assertHas(mine.orders.get(order), { id: mine.notes.get(note)?.orderId, title: "Ink", quantity: 2 });

// A plain tRPC client.
const plain = createTRPCClient<typeof router>({ links: [httpLink({ ...reach(router), transformer: superjson })] });
const page = await plain.shop.orders.load.query({ where: { id: 2 }, include: ["notes"] });
assert.equal(page.rows[0]?.notes?.[0]?.body, "Edit 0");
await assert.rejects(
  plain.shop.submit.mutate({ changes: [{ set: "orders", op: "delete", key: { id: 2 }, original: { rowVersion: 1 } }] }),
  ({ data }: { data: { code: string } }) => data.code === "CONFLICT",
);
await host.close();

// The service that init wrote.
const firstHost = createHost(first, sqliteStore(db));
const open = await createFirstClient(reach(t.router({ first: firstHost.router(t.procedure) })));
for (const row of (await open.orders.load({ where: { id: 2 }, include: ["notes"] })).rows) {
  assert.ok(!("apiKey" in row) && open.orders.related(row, "notes").length > 0);
  open.orders.update(row, { quantity: 9 });
}
await db.update(orders).set({ title: "Foil" });
await mergeConflict(open, ["title"]);
await firstHost.close();
await close();

type Change = Parameters<typeof plain.shop.submit.mutate>[0]["changes"][number];
export type Types = [
  Holds<Same<Order["labels"], string[]>>,
  Holds<Same<Sample["settings"], { depth: number[] } | null>>,
  Holds<Same<Sample["words"], string[] | null>>,
  Holds<Same<Sample["mood"], "calm" | "angry" | null>>,
  Holds<Same<(typeof page.rows)[number]["openedAt"], Date>>,
  Holds<Same<Extract<keyof (typeof page.rows)[number], "apiKey">, never>>,
  Holds<Same<Extract<Change, { set: "orders"; op: "update" }>["key"], { id: number }>>,
];

// Without .database(), tx has the type of the dialect's usual driver.
first.rules("orders", { onDelete: ({ key, tx }) => void tx.run(`select ${key.id}`).changes });
