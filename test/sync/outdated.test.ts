import { memoryStorage } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import pg from "pg";
import { beforeEach, describe, expect, it } from "vitest";
import { edit, helpdesk, ids } from "../client/desk.js";
import { failureOf, serve, startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects, postgres } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { outlastOthers } from "../support/outlast-others.js";
import { pulled } from "./pulled.js";

const pruneAll = (app) => app.host.prune({ before: new Date(Date.now() + 60_000) });
const resets = (network) => pulled(network).filter(({ reset }) => reset).length;

describe.each(dialects)("an outdated client on $name", (d) => {
  const { start, synced, scoped } = helpdesk(d);

  it("downloads afresh after its tombstones were pruned, and keeps its edits", async () => {
    const app = await start(synced);
    const { desk, network } = await app.loaded();
    edit(desk.tickets, 1, { title: "Mine" });
    await app.sql("delete from tickets where id = 2");
    await app.sql("update tickets set title = 'New' where id = 3");
    expect(await app.host.prune()).toEqual({ receipts: 0, changes: 0 });
    expect((await pruneAll(app)).changes).toBeGreaterThan(0);
    pulled(network);
    await desk.sync();
    expect([resets(network), desk.tickets.list().map(({ title }) => title)]).toEqual([1, ["Mine", "New"]]);
    expect((await desk.submit()).saved).toHaveLength(1);
  });

  it("meets a conflict if its new row was deleted, and its receipt pruned, before it heard of the save", async () => {
    const app = await start(scoped);
    const { desk, network } = await app.connect({ user: { id: "ana", team: 1 } });
    await desk.sync();
    const draft = desk.tickets.add({ title: "New", team: 1 });
    network.dropReply("submit");
    await failureOf(desk.submit());
    desk.tickets.update(draft, { title: "Newer" });
    await app.sql("delete from tickets where title = 'New'");
    await pruneAll(app);
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ kind: "update-delete" }]);
  });

  it("goes on from its cursor if it had seen all that was pruned", async () => {
    const app = await start(synced);
    if (d === postgres) await outlastOthers(app.sql, "desk");
    const { desk, network } = await app.loaded();
    await pruneAll(app);
    await app.sql("delete from tickets where id = 2");
    pulled(network);
    await desk.sync();
    expect([resets(network), ids(desk.tickets.list())]).toEqual([0, [1, 3]]);
  });

  it("downloads afresh after a backup was restored, even when the log has grown past its cursor", async () => {
    const app = await start(synced);
    const [last] = await app.column("select max(seq) from _ifmatch_log_desk");
    await app.sql("insert into events (id, text) values (1, 'Lost')");
    const { desk } = await app.loaded();
    edit(desk.tickets, 1, { title: "Mine" });
    await app.sql(`delete from events; delete from _ifmatch_log_desk where seq > ${last}`);
    await app.sql(
      d.name === "sqlite"
        ? `update sqlite_sequence set seq = ${last} where name = '_ifmatch_log_desk'`
        : `select setval(pg_get_serial_sequence('_ifmatch_log_desk', 'seq'), ${last})`,
    );
    await app.sql("insert into events (id, text) values (2, 'Since'), (3, 'Since')");
    await desk.sync();
    expect([ids(desk.events.list()), desk.tickets.get(1).title]).toEqual([[2, 3], "Mine"]);
  });

  it("downloads afresh after a migration dropped the triggers", async () => {
    const [app, storage] = [await start(synced), memoryStorage()];
    await (await app.loaded({ storage })).desk.close();
    await app.close();
    const drops =
      d.name === "sqlite"
        ? `select 'drop trigger "' || name || '"' from sqlite_master where type = 'trigger' and tbl_name = 'comments'`
        : `select format('drop trigger %I on comments', tgname) from pg_trigger
           where tgrelid = 'comments'::regclass and not tgisinternal`;
    for (const drop of await app.column(drops)) await app.sql(drop);
    await app.sql("delete from comments");

    const desk = await (await serve(synced, app.store)).client({ storage });
    expect(desk.comments.list()).toHaveLength(1);
    await desk.sync();
    expect(desk.comments.list()).toEqual([]);
  });

  it("starts a download for a cursor that is damaged in any part", async () => {
    const app = await start(synced, { host: { limits: { maxPageSize: 3 } } });
    const pull = async (cursor) =>
      JSON.parse(await app.plain().$packed.pull.query(JSON.stringify({ v: 1, sets: ["events"], cursor })));
    const parts = JSON.parse(Buffer.from((await pull(null)).cursor, "base64url").toString());
    const seal = (position) => Buffer.from(JSON.stringify(parts.with(3, position))).toString("base64url");
    const good = d.name === "postgres" ? JSON.parse(parts[3]) : {};
    const positions = [{ window: ["x", "y", "z"] }, { window: [] }, { seen: "9:3:" }, { seen: "0:0:" }, { anchor: 1 }];
    const damaged = ["", "null", "1e400:1", ...positions.map((each) => JSON.stringify({ ...good, ...each }))];
    for (const cursor of ["nonsense", 7, ...damaged.map(seal)]) expect((await pull(cursor)).reset).toBe(true);
    expect((await pull(seal(parts[3]))).reset).toBe(false);
  });

  describe("whose server has changed its entities", () => {
    const version = (columns) => {
      const notes = d.table("notes", { id: d.id(), text: d.text(), ...columns });
      const service = defineService("pad", { notes: defineEntity("Note", notes, { concurrencyCheck: true }) })
        .rules("notes", { allow: ["insert", "update", "delete"] })
        .sync();
      return { tables: { notes }, service };
    };
    const [narrow, wide] = [version({}), version({ color: d.text().default("red") })];

    /** A client of `old` with a queue, and a way to point it at a later server. */
    async function queued(old, patch) {
      const app = await startApp(d, wide.tables, old.service, { seed: "insert into notes (id) values (1), (2)" });
      const storage = memoryStorage();
      const first = await app.client({ storage });
      await first.sync();
      edit(first.notes, 1, patch);
      first.notes.remove(first.notes.get(2));
      first.notes.add({ text: "Added" });
      await first.enqueue();
      await first.close();
      await app.host.close();
      return { app, storage };
    }

    it.each(["old", "regenerated"])("still saves after a field was added, with the %s client", async (which) => {
      const { app, storage } = await queued(narrow, { text: "Mine" });
      const later = await serve(wide.service, app.connect().store);
      const pad = await (which === "old" ? app : later).client({ storage, url: later.url });
      await pad.sync();
      edit(pad.notes, 1, { text: "Mine again" });
      await pad.submit();
      expect(await app.sql("select text, color from notes order by id")).toEqual([
        { text: "Mine again", color: "red" },
        { text: "Added", color: "red" },
      ]);
    });

    it("gets a clear error for a field that is gone, and keeps the edits", async () => {
      const { app, storage } = await queued(wide, { color: "blue" });
      const later = await serve(narrow.service, app.connect().store);
      const pad = await app.client({ storage, url: later.url });
      expect((await failureOf(pad.submit())).message).toMatch(/color/);
      await pad.sync();
      expect([pad.status.parked, pad.notes.get(1).color]).toEqual([1, "blue"]);
    });
  });
});

describe("transactions that overlap on postgres", () => {
  beforeEach(() => needsServer());

  const { start, synced } = helpdesk(postgres);
  async function begin(app, statement) {
    const client = new pg.Client(app.address);
    await client.connect();
    onCleanup(() => client.end());
    await client.query(`begin; ${statement}`);
    return () => client.query("commit");
  }

  it("skips none that commits late, however small the batches", async () => {
    const app = await start(synced, { host: { limits: { maxPageSize: 2 } } });
    const insert = (...keys) => `insert into events values ${keys.map((id) => `(${id}, '')`).join()}`;
    const beforeDownload = await begin(app, insert(1));
    const { desk, network } = await app.loaded();
    const [first, second] = [await begin(app, insert(2, 3, 4)), await begin(app, insert(5))];
    await app.sql(insert(6, 7, 8));
    await desk.sync();
    expect(ids(desk.events.list())).toEqual([6, 7, 8]);

    pulled(network);
    await first();
    network.once("pull", (send) => send().then((response) => beforeDownload().then(() => response)));
    await desk.sync();
    expect(ids(desk.events.list())).toEqual([1, 2, 3, 4, 6, 7, 8]);
    await second();
    await desk.sync();
    expect([desk.events.list().length, resets(network)]).toEqual([8, 0]);
  });

  it("does not download again and again while a transaction older than the pruned entries stays open", async () => {
    const app = await start(synced);
    const commit = await begin(app, "insert into events values (1, 'Late')");
    for (const id of [2, 3]) await app.sql(`insert into events values (${id}, 'Pruned')`);
    await outlastOthers(app.sql, "desk", 1);
    await pruneAll(app);
    const { desk, network } = await app.loaded();
    await desk.sync();
    expect(resets(network)).toBe(1);
    await commit();
    await pruneAll(app);
    await desk.sync();
    expect(ids(desk.events.list())).toEqual([1, 2, 3]);
  });
});
