import { beforeEach, describe, expect, it } from "vitest";
import { column } from "../server/changes.js";
import { serve } from "../support/app.js";
import { postgres } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { Network } from "../support/network.js";
import { outlastOthers } from "../support/outlast-others.js";
import { hostOn, idsIn, openService, syncedClient, VERSION, versionedTable } from "./existing.js";

const service = openService({ items: versionedTable(postgres, "items", { body: postgres.text() }) }).sync();

/** A synced client. `pull` syncs it again, and gives the number of fresh downloads that this took. */
async function follow(app) {
  const network = new Network();
  // A client that is told to start over without end must not hang the test.
  const fetch = (...request) =>
    network.log.length > 30 ? Promise.reject(new Error("The pulls do not end.")) : network.fetch(...request);
  const client = await syncedClient(app, { fetch });
  async function pull() {
    network.log.length = 0;
    await client.sync();
    return network.log.filter(({ received }) => received?.includes('\\"reset\\":true')).length;
  }
  return { client, pull };
}

describe("a partitioned table on PostgreSQL", () => {
  const script = `create table items (id integer primary key, body text, ${VERSION}) partition by range (id);
    create table low partition of items for values from (0) to (10);
    create table high partition of items for values from (10) to (30) partition by range (id);
    create table teens partition of high for values from (10) to (20);
    insert into items (id) values (1), (2), (11)`;

  it.each([
    ["one partition", "low", [11]],
    ["a partition of a partition", "teens", [1, 2]],
    ["the whole table", "items", []],
  ])("has a TRUNCATE of %s pulled, and repeats no version after it", async (_, table, ids) => {
    const app = await hostOn(postgres, script, service);
    const { client, pull } = await follow(app);
    const lost = client.items.list().find(({ id }) => !ids.includes(id));
    await app.sql(`truncate ${table}`);
    await pull();
    expect(idsIn(client.items)).toEqual(ids);
    const [version] = await column(app, `insert into items (id) values (${lost.id}) returning version`);
    expect(version).toBeGreaterThan(lost.version);
  });

  it.each([
    ["dropped", "drop table low", [11]],
    ["detached", "alter table items detach partition low", [11]],
    [
      "attached with rows in it",
      `create table later (like items including defaults); insert into later (id) values (31);
       alter table items attach partition later for values from (30) to (40)`,
      [1, 2, 11, 31],
    ],
  ])("is downloaded afresh, once, when a partition is %s", async (_, statement, ids) => {
    const app = await hostOn(postgres, script, service);
    const { client, pull } = await follow(app);
    await app.sql(statement);
    const downloads = await pull();
    expect([idsIn(client.items), downloads, await pull()]).toEqual([ids, 1, 0]);
  });
});

/**
 * Leaves ifmatch's tables as a restore into a younger cluster does: each is a new relation with the old rows, whose
 * transaction ids lie far in this cluster's future.
 */
const RESTORE = `do $$
  declare t record; c record; definition text; indexes text[];
  begin
    for t in select oid, relname from pg_class
      where relnamespace = current_schema()::regnamespace and relkind = 'r' and relname ~ '^_ifmatch_log'
    loop
      for c in select attname from pg_attribute where attrelid = t.oid and atttypid = 'xid8'::regtype loop
        execute format('update %1$I set %2$I = (%2$I::text::bigint + 100000000)::text::xid8', t.relname, c.attname);
      end loop;
      indexes := array(select pg_get_indexdef(indexrelid) from pg_index where indrelid = t.oid and not indisprimary);
      execute format('create table restored (like %I including all)', t.relname);
      execute format('insert into restored overriding system value select * from %I', t.relname);
      for c in select attname from pg_attribute where attrelid = t.oid and attidentity <> '' loop
        execute format('select setval(pg_get_serial_sequence(''restored'', %1$L), max(%1$I)) from restored', c.attname);
      end loop;
      execute format('drop table %I', t.relname);
      execute format('alter table restored rename to %I', t.relname);
      foreach definition in array indexes loop execute definition; end loop;
    end loop;
  end $$`;

describe("a PostgreSQL database that was restored into a new cluster", () => {
  beforeEach(() => needsServer());

  it.each([
    ["one batch", {}],
    ["several batches", { maxPageSize: 2 }],
  ])("is downloaded afresh only once, in %s, also after a prune", async (_, limits) => {
    const old = await hostOn(postgres, `create table items (id integer primary key, body text, ${VERSION})`, service, {
      host: { limits },
    });
    for (const id of [1, 2, 3]) await old.sql(`insert into items (id) values (${id})`);
    const { client, pull } = await follow(old);
    await old.close();
    await old.sql(RESTORE);

    const app = await serve(service, old.connect().store, { port: old.port, host: { limits } });
    await old.sql("delete from items where id = 1");
    await outlastOthers(old.sql, "app");
    await app.host.prune({ before: new Date() });
    expect([await pull(), await pull()]).toEqual([1, 0]);
    await old.sql("insert into items (id) values (4)");
    expect([await pull(), idsIn(client.items)]).toEqual([0, [2, 3, 4]]);
  });
});
