import { once } from "node:events";
import { createServer, connect as dial } from "node:net";
import { sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { column, VERSIONED } from "../server/changes.js";
import { shop } from "../server/shop.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { ddlOf } from "../support/database.js";
import { postgres } from "../support/dialects.js";
import { needsPostgresPrograms, needsServer } from "../support/needs.js";
import { startPostgres } from "../support/postgres-server.js";

const { customers, orders, start } = shop(postgres);
const added = (app) => column(app, "select note from orders where id > 3");

/** A relay to the test's database that cuts the connection once, in place of the first answer to a commit after `arm`. */
async function cuttingRelay(address) {
  const url = new URL(address);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  let isArmed = false;
  const relay = createServer((near) => {
    const far = dial(target);
    for (const socket of [near, far]) socket.on("error", () => {}).on("close", () => near.destroy() && far.destroy());
    near.pipe(far);
    far.on("data", (data) => {
      if (!isArmed || !data.includes("COMMIT")) return near.write(data);
      isArmed = false;
      near.destroy();
    });
  }).listen(0, "127.0.0.1");
  await once(relay, "listening");
  onCleanup(() => void relay.close());
  url.host = `127.0.0.1:${relay.address().port}`;
  return {
    url: url.href,
    hasCut: () => !isArmed,
    arm: () => {
      isArmed = true;
    },
  };
}

describe("an outage of PostgreSQL", () => {
  beforeEach(() => needsServer());

  it("in the middle of a transaction invites a retry, which is applied once", async () => {
    let runs = 0;
    const onInsert = ({ tx }) =>
      ++runs === 2 ? tx.execute(sql`select pg_terminate_backend(pg_backend_pid())`) : undefined;
    const app = await start({ customers: { onInsert }, orders: { onInsert } });
    const client = await app.client();
    client.orders.add({ note: "once", customer: client.customers.add({ name: "Dan" }).id });
    expect(await failureOf(client.submit())).toMatchObject({ code: "SERVICE_UNAVAILABLE", retryable: true });
    expect(await column(app, "select name from customers where id > 3")).toEqual([]);
    await client.submit();
    expect(await added(app)).toEqual(["once"]);
  });

  it("in the middle of a plan is no failed guard, since the plan may have been committed", async () => {
    const app = await start();
    await app.sql(`create sequence tries; create function survives() returns boolean language sql
      as 'select case when nextval(''tries'') = 1 then pg_terminate_backend(pg_backend_pid()) else true end'`);
    await app.sql("alter table orders add check (survives()) not valid");
    const client = await app.client();
    client.orders.add({ note: "once" });
    expect(await failureOf(client.submit())).toMatchObject({ code: "SERVICE_UNAVAILABLE", retryable: true });
    expect(await added(app)).toEqual([]);
    await client.submit();
    expect(await added(app)).toEqual(["once"]);
  });

  it("that swallows the answer to a commit is seen through by the receipt, and nothing applies twice", async () => {
    const app = await start();
    const relay = await cuttingRelay(app.address);
    const relayed = connect(relay.url);
    onCleanup(relayed.close);
    const client = await (await serve(app.service, relayed.store)).client();
    const draft = client.orders.add({ note: "once" });
    relay.arm();
    await client.submit();
    expect(relay.hasCut()).toBe(true);
    expect(await added(app)).toEqual(["once"]);
    expect(await app.row("orders", client.orders.get(draft.id).id)).toMatchObject({ note: "once" });
  });

  it("for a restart invites a retry, and the server recovers by itself", async () => {
    needsPostgresPrograms();
    const server = await startPostgres();
    onCleanup(server.remove);
    // The host's pool is the only one: any other would end the process when its idle connections drop.
    const app = connect(server.url);
    onCleanup(app.close);
    await app.sql(await ddlOf(postgres, { customers, orders }));
    const service = defineService("shop", { orders: defineEntity("Order", orders, VERSIONED) });
    const client = await (await serve(service.rules("orders", { allow: ["insert"] }), app.store)).client();
    // Once the host has closed, the pool's errors are its owner's, and the last stop can overtake its closing sockets.
    onCleanup(() => app.db.$client.on?.("error", () => {}));
    await client.orders.load();
    await server.stop();
    client.orders.add({ note: "once" });
    const failures = [await failureOf(client.submit()), await failureOf(client.orders.load())];
    await server.start();
    expect(failures).toMatchObject([{ retryable: true }, { retryable: true }]);
    // A driver may go on failing until its own pause between connection attempts is over, as postgres.js 4 does.
    const refusedForGood = await vi.waitFor(
      () =>
        client.submit().then(
          () => undefined,
          (error) => (error.retryable ? Promise.reject(error) : error),
        ),
      { timeout: 20_000 },
    );
    expect(refusedForGood).toBeUndefined();
    expect(await added(app)).toEqual(["once"]);
  });
});
