import { eq, sql } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import {
  column,
  insert,
  placesOf,
  range,
  refusal,
  remove,
  rowsOf,
  save,
  series,
  statementLog,
  update,
} from "../server/changes.js";
import { shop } from "../server/shop.js";
import { postgres } from "../support/dialects.js";

const { audit, customers, start } = shop(postgres);
const customer = (id) => ({ id, version: 1 });
const addCustomers = (count) => `${series(count)} insert into customers (id, name) select i + 100000, 'c' || i from n`;

describe("the statements of a changeset on PostgreSQL", () => {
  it("are as many for 900 changes as for 9", async () => {
    const counts = [];
    for (const size of [1, 100]) {
      const { statements, logger } = statementLog();
      const rules = {
        scope: () => eq(customers.team, 1),
        validate: () => {},
        onUpdate: () => ({ team: sql`team + ${0}` }),
      };
      const app = await start({ customers: rules }, { drizzle: { logger } });
      await app.sql(addCustomers(2 * size));
      await app.sql(
        `insert into orders (id) select id from customers where id > 3; insert into lines (id, "order") select id, id from orders where id > 3`,
      );
      const where = { id: { gt: 100000 } };
      const [orders, lines] = [await rowsOf(app.trpc, "orders", { where }), await rowsOf(app.trpc, "lines", { where })];
      const changes = range(size).flatMap((n) => [
        insert("customers", { name: `new ${n}` }, { ref: `c${n}` }),
        insert("orders", { customer: { $ref: `c${n}` } }, { ref: `o${n}` }),
        insert("lines", { order: { $ref: `o${n}` } }),
        insert("lines", { order: orders[n - 1].id }, { original: { $parentVersion: orders[n - 1].version } }),
        update("customers", customer(100000 + n), { name: `renamed ${n}` }),
        update("orders", orders[n - 1], { customer: 1 }),
        update("lines", lines[n - 1], { item: "changed" }),
        remove("orders", orders[size + n - 1]),
        remove("customers", customer(100000 + size + n)),
      ]);
      statements.length = 0;
      await save(app.trpc, ...changes);
      counts.push(statements.length);
    }
    expect(counts[1]).toBe(counts[0]);
  });

  it("carry 50,000 changes, and give each insert its own key", async () => {
    const app = await start();
    await app.sql(addCustomers(30000));
    const changes = range(50000).map((n) => {
      if (n <= 20000) return update("customers", customer(100000 + n), { name: `renamed ${n}`, team: n });
      return n <= 30000
        ? remove("customers", customer(100000 + n))
        : insert("customers", { name: `new ${n}`, team: n });
    });
    const { saved } = await app.router.createCaller({ req: { headers: {} } }).shop.submit({ changes });
    expect(saved.filter(({ row }, at) => row?.team !== changes[at].values?.team)).toEqual([]);
    expect(await column(app, "select count(*)::int from customers")).toEqual([40003]);
  });

  it("leave nothing behind in the session, so a transaction-mode pooler can hand it on", async () => {
    const app = await start(
      { customers: { onInsert: ({ tx }) => tx.insert(audit).values({ entry: "x" }) } },
      { extend: (service) => service.sync() },
    );
    const pool = app.db.$client;
    await app.trpc.submit.mutate({ id: "one", changes: [insert("customers", { name: "Dan" })] });
    await refusal(app.trpc, insert("customers", { name: "Dan" }));
    await (await app.client()).sync();
    await app.host.prune();
    const clients = await Promise.all(range(pool.totalCount).map(() => pool.connect()));
    const leftovers = `select name from pg_settings where source = 'session' and name not like 'transaction%'
      union all select name from pg_prepared_statements union all select name from pg_cursors where name <> ''
      union all select pg_listening_channels() union all select relname from pg_class where relnamespace = pg_my_temp_schema()
      union all select locktype from pg_locks where pid = pg_backend_pid() and locktype in ('advisory', 'transactionid')`;
    const found = await Promise.all(clients.map((client) => client.query(leftovers).finally(() => client.release())));
    expect(found.flatMap(({ rows }) => rows)).toEqual([]);
  });

  it("move the timestamp after a table's own BEFORE trigger has had its say", async () => {
    const app = await start();
    await app.sql(`create function own() returns trigger language plpgsql as $$ begin new.version := 1; new.name := upper(new.name); return new; end $$;
      create trigger set_fields before update on customers for each row execute function own()`);
    const { saved } = await save(app.trpc, update("customers", customer(1), { name: "Anne" }));
    expect(saved[0].row).toMatchObject({ name: "ANNE", version: 2 });
  });

  it("report a deferred constraint on the changes that may have broken it", async () => {
    const app = await start();
    await app.sql("alter table orders alter constraint orders_customer_customers_id_fk deferrable initially deferred");
    const error = await refusal(app.trpc, insert("customers", { name: "Dan" }), insert("orders", { customer: 99 }));
    expect(placesOf(error)).toEqual([[1, "customer"]]);
    expect(await column(app, "select name from customers where id > 3")).toEqual([]);
  });
});
