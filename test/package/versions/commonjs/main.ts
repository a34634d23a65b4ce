import assert from "node:assert/strict";
import { drizzle } from "drizzle-orm/node-postgres";
import { integer, pgTable, text } from "drizzle-orm/pg-core";
import { createHost, defineEntity, defineService } from "ifmatch/server";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import { assertHas, type Holds, mergeConflict, reach, type Same, t } from "../serve.js";
import { close, db } from "./db.js";
import { shop } from "./service.js";
import { createShopClient, type Order } from "./shop.gen.js";

// The SQLite application's service, in a project that compiles to `require`. Its Drizzle, tRPC and zod are then other
// copies than those which ifmatch imports.

async function main() {
  const host = createHost(shop, sqliteStore(db));
  const router = t.router({ shop: host.router(t.procedure) });
  const [mine, theirs] = [await createShopClient(reach(router)), await createShopClient(reach(router))];
  const draft = mine.orders.add({ title: "Paper" });
  await mine.submit();
  for (const row of (await theirs.orders.load()).rows) theirs.orders.update(row, { quantity: 3 });
  mine.orders.update(draft, { title: "Card" });
  await mine.submit();
  await mergeConflict(theirs, ["title"]);
  theirs.orders.actions.add(theirs.orders.get(1) as Order, 4);
  await theirs.submit();

  const caller = router.createCaller({ team: "red" }).shop;
  const { rows } = await caller.orders.load();
  assertHas(rows[0], { title: "Card", quantity: 7 });
  await assert.rejects(
    caller.submit({ changes: [{ set: "notes", op: "insert", values: { orderId: 1, body: "Edit 0" } }] }),
    {
      code: "UNPROCESSABLE_CONTENT",
    },
  );
  await host.close();
  close();
  return rows;
}

main();

export function typesOnPostgres() {
  const notes = pgTable("notes", { id: integer().primaryKey(), body: text() });
  // @ts-expect-error the table has no such field
  defineEntity("Note", notes, { fields: { title: { exclude: true } } });
  const service = defineService("pad", { notes: defineEntity("Note", notes, { concurrencyCheck: true }) });
  createHost(service, postgresStore(drizzle.mock()));
}

// A declaration that the compiler cannot find gives `any`, and no error.
export type Types = [
  Holds<Same<Order["labels"], string[]>>,
  Holds<Same<Awaited<ReturnType<typeof main>>[number]["title"], string>>,
  Holds<Same<import("ifmatch/client").IfmatchError["retryable"], boolean>>,
];
