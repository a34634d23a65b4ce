import { sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import { drizzle as postgresJsDrizzle } from "drizzle-orm/postgres-js";
import { postgresStore } from "ifmatch/server/postgres";
import pg from "pg";
import postgresJs from "postgres";
import { beforeEach, describe, expect, it } from "vitest";
import { column, insert, save, update } from "../server/changes.js";
import { shop } from "../server/shop.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { postgres } from "../support/dialects.js";
import { needsServer, needsUsualDriver } from "../support/needs.js";
import { deferred } from "../support/network.js";

const { customers, start } = shop(postgres);
const rename = (name) => update("customers", { id: 1, version: 1 }, { name });
const nameOf = async (app) => (await column(app, "select name from customers where id = 1"))[0];

describe("statements that share a round trip", () => {
  it("commit nothing when the receipt in front of the commit fails, and leave the connection sound", async () => {
    const app = await start();
    await app.sql("alter table _ifmatch_receipts add check (id <> 'bad')");
    await failureOf(app.trpc.submit.mutate({ id: "bad", changes: [rename("Lost")] }));
    expect(await nameOf(app)).toBe("Ann");
    await app.trpc.submit.mutate({ id: "good", changes: [rename("Kept")] });
    expect(await nameOf(app)).toBe("Kept");
  });

  it("do not take the failure of one that was held back for that of the next", async () => {
    const app = await start();
    // This runs just ahead of the read-back, whose own data exception would mean a bad key, and a 400.
    await app.sql(`create function divide() returns trigger language plpgsql as $$ begin perform 1 / 0; return null; end $$;
      create constraint trigger divide after update on customers initially deferred for each row execute function divide()`);
    const failure = await failureOf(app.trpc.submit.mutate({ id: "one", changes: [rename("Lost")] }));
    expect([failure.data.httpStatus, await nameOf(app)]).toEqual([422, "Ann"]);
  });

  it("commit nothing after a handler has swallowed its query's failure", async () => {
    const onUpdate = ({ tx }) => tx.execute(sql`select 1 / 0`).catch(() => {});
    const app = await start({ customers: { onUpdate } });
    await failureOf(app.trpc.submit.mutate({ id: "one", changes: [rename("Lost")] }));
    expect(await nameOf(app)).toBe("Ann");
  });

  it("show a copy that waited for the first its receipt", async () => {
    needsServer();
    const [entered, released] = [deferred(), deferred()];
    const onInsert = async ({ tx }) => {
      // This begins the transaction, which then holds the id.
      await tx.execute(sql`select 1`);
      entered.resolve();
      await released.promise;
    };
    const app = await start({ customers: { onInsert } });
    const send = () => app.trpc.submit.mutate({ id: "one", changes: [insert("customers", { name: "Dan" })] });
    const first = send();
    await entered.promise;
    const second = send();
    const waiting = `select 1 from pg_locks where locktype = 'advisory' and not granted
      and objid = (hashtextextended('["shop","","one"]', 0) & 4294967295)::oid`;
    await expect.poll(() => column(app, waiting), { timeout: 20_000 }).toEqual([1]);
    released.resolve();
    expect(await second).toEqual(await first);
    expect(await column(app, "select name from customers where name = 'Dan'")).toEqual(["Dan"]);
  });

  it("keep quotes, backslashes and placeholders in an id and a value as text", async () => {
    const app = await start();
    const text = String.raw`');commit;--\'$1$$"{NULL}`;
    const changeset = { id: text, changes: [rename(text)] };
    const first = await app.trpc.submit.mutate(changeset);
    expect([await nameOf(app), await column(app, "select id from _ifmatch_receipts")]).toEqual([text, [text]]);
    expect(await app.trpc.submit.mutate(changeset)).toEqual(first);
  });
});

describe("node-postgres", () => {
  beforeEach(() => needsUsualDriver(postgres));

  it("writes nothing when a parameter cannot be sent, and leaves the connection sound", async () => {
    let value: unknown = { count: 1n };
    const app = await start({ customers: { scope: () => sql`${value}::jsonb is not null and ${customers.id} > 0` } });
    await failureOf(save(app.trpc, rename("Lost")));
    expect(app.errors[0].error.message).toMatch(/BigInt/);
    value = { count: 1 };
    await save(app.trpc, rename("Kept"));
    expect(await nameOf(app)).toBe("Kept");
  });

  it("saves with a pool in its own pipeline mode, which takes no joined statements", async () => {
    const app = await start();
    const client = new pg.Pool({ connectionString: app.address, pipeline: true });
    onCleanup(() => client.end());
    const trpc = (await serve(app.service, postgresStore(drizzle({ client })))).plain();
    await trpc.submit.mutate({ id: "one", changes: [rename("Kept")] });
    expect(await nameOf(app)).toBe("Kept");
  });
});

describe("a postgres.js with no batch, as version 3 is", () => {
  beforeEach(() => needsUsualDriver(postgres));

  it("commits by a statement of ours, and so does not depend on the client's own commit", async () => {
    const app = await start();
    const [url, schema] = [app.address.split("?")[0], (await column(app, "select current_schema()"))[0]];
    const client = postgresJs(url, { connection: { search_path: schema } });
    onCleanup(() => client.end());
    const { begin } = client;
    // Behind a pooler, version 3 can roll a transaction back and say that it has committed.
    const losesCommits = (mode, body) => begin(mode, (tx) => body(tx).then(() => tx.rollback()));
    Object.assign(client, { batch: undefined, begin: losesCommits });
    const trpc = (await serve(app.service, postgresStore(postgresJsDrizzle({ client })))).plain();
    await failureOf(save(trpc, rename("Lost"), insert("customers", { name: "Bob" })));
    expect(await nameOf(app)).toBe("Ann");
    await trpc.submit.mutate({ id: "one", changes: [rename("Kept")] });
    expect(await nameOf(app)).toBe("Kept");
  });
});

describe("a single row on PostgreSQL", () => {
  it("is read whole when one cell takes most of the limit", async () => {
    const app = await start({}, { host: { limits: { maxReplyBytes: 100_000 } } });
    await app.sql("update orders set note = repeat('x', 60000) where id = 2");
    const [version] = await column(app, "select version from orders where id = 2");
    const { saved } = await save(app.trpc, update("orders", { id: 2, version }, { total: 1 }));
    expect(saved[0].row.note).toHaveLength(60_000);
  });
});
