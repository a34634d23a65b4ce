import { TRPCError } from "@trpc/server";
import { memoryStorage } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { helpdesk, ids } from "../client/desk.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { pulled } from "./pulled.js";

const IN_THREES = { host: { limits: { maxPageSize: 3 } } };
const addEvents = (count) => `insert into events (text) values ${Array(count).fill("('Old')").join()}`;
const lose = () => Promise.reject(new TypeError("fetch failed"));

describe.each(dialects)("the change feed on $name", (d) => {
  const { start, synced, service } = helpdesk(d);

  it("brings plain SQL's inserts, updates, new keys, deletes and cascades, and nothing else", async () => {
    const app = await start(synced);
    await app.sql(addEvents(50));
    const { desk, network } = await app.loaded();
    expect(JSON.stringify(network.log)).not.toMatch(/secret|classified/);
    pulled(network);
    await desk.sync();
    expect(pulled(network)).toMatchObject([{ rows: [], reset: false }]);

    await app.sql(`insert into tickets (id, title) values (4, 'Modem'); update tickets set title = 'New' where id = 2;
      update tickets set id = 5 where id = 3; delete from tickets where id = 1`);
    await desk.sync();
    expect(desk.tickets.list().map(({ id, title }) => id + title)).toEqual(["2New", "4Modem", "5Router"]);
    expect([desk.comments.list(), desk.steps.list(), desk.tags.list()]).toEqual([[], [], []]);
    expect(pulled(network)[0].rows).toHaveLength(7);
  });

  it("brings a composition whole, and in step with its parent's version", async () => {
    const app = await start(synced);
    const { desk } = await app.loaded({ syncSets: ["steps"] });
    await app.sql("insert into steps (id, ticket_id, label) values (3, 1, 'Plug'); delete from steps where id = 1");
    await app.sql("update steps set ticket_id = 2 where id = 2");
    await desk.sync();
    expect(desk.tickets.list().map((row) => ids(desk.tickets.related(row, "steps")))).toEqual([[3], [2], []]);
    for (const step of desk.steps.list()) desk.steps.update(step, { label: "Mine" });
    expect((await desk.submit()).saved).toHaveLength(2);
  });

  it("downloads in bounded batches with progress, and shows them at once", async () => {
    const app = await start(synced, IN_THREES);
    await app.sql(addEvents(10));
    const { desk, network } = await app.connect({ syncSets: ["events", "comments"] });
    const [counts, progress] = [new Set(), new Set()];
    desk.subscribe(() => [counts.add(desk.events.list().length), progress.add(desk.status.progress)]);
    await desk.sync();
    expect(pulled(network).map(({ rows }) => rows.length)).toEqual([3, 3, 3, 2, 0]);
    expect([...progress]).toEqual([null, ...[3, 6, 9, 11].map((received) => ({ received, total: 11 }))]);
    expect([[...counts], desk.tickets.list()]).toEqual([[0, 10], []]);
  });

  it("resumes a download after a restart, and catches what changed behind it", async () => {
    const [app, storage] = [await start(synced, IN_THREES), memoryStorage()];
    await app.sql(addEvents(8));
    const first = await app.connect({ storage, syncSets: ["events"] });
    for (const handle of [(send) => send(), (send) => send(), lose]) first.network.once("pull", handle);
    await failureOf(first.desk.sync());
    await first.desk.close();

    const [lowest] = await app.column("select min(id) from events");
    await app.sql(`delete from events where id = ${lowest}; update events set text = 'New' where id = ${lowest + 1}`);
    const { desk, network } = await app.loaded({ storage, syncSets: ["events"] });
    expect(pulled(network).map(({ rows }) => rows.length)).toEqual([2, 2]);
    expect(desk.events.list()).toEqual(await app.sql("select * from events order by id"));
    expect((await (await storage.open()).read()).cache).toHaveLength(8);
  });

  it("never shows half of a changeset, even one that spans batches with writes between them", async () => {
    const app = await start(synced, IN_THREES);
    const [{ desk: ann }, { desk: bob, network }] = [await app.loaded(), await app.loaded()];
    const write = (note) => {
      for (const row of ann.tickets.list()) ann.tickets.update(row, { note });
      for (const text of [note, note]) ann.events.add({ text });
      return ann.submit();
    };
    await write("a");
    const seen = new Set();
    const picture = () => [...bob.tickets.list(), ...bob.events.list()].map((row) => row.note ?? row.text).join("");
    bob.subscribe(() => seen.add(picture()));
    network.once("pull", (send) => send().then((response) => write("b").then(() => response)));
    await bob.sync();
    expect([...seen]).toEqual(["", "bbbaabb"]);
  });

  it("follows a change of syncSets, and refuses a set that does not exist", async () => {
    const [app, storage] = [await start(synced), memoryStorage()];
    await (await app.loaded({ storage, syncSets: ["comments"] })).desk.close();
    const { desk } = await app.loaded({ storage, syncSets: ["tags"] });
    expect([desk.comments.list().length, desk.tags.list().length]).toEqual([0, 1]);
    expect((await failureOf(app.client({ syncSets: ["users"] }))).message).toMatch(/"users", which is not a set/);
  });

  it("leaves out a set that the user may not read, and drops it when the right is withdrawn", async () => {
    let mayRead = true;
    const app = await start(synced.rules("comments", { authorize: () => mayRead }));
    const { desk } = await app.loaded();
    for (mayRead of [false, true]) {
      await desk.sync();
      expect([desk.comments.list().length, desk.tickets.list().length]).toEqual([Number(mayRead), 3]);
    }
  });

  it("passes through the download interceptors, and loses nothing when one aborts", async () => {
    const [asked, shown] = [[], []];
    let isBlocked = false;
    const app = await start(
      synced.intercept({
        downloadRequest: ({ set }) => asked.push(set),
        downloadResponse({ set, rows }) {
          if (isBlocked) throw new TRPCError({ code: "FORBIDDEN", message: "Not now." });
          shown.push([set, rows.length]);
        },
      }),
    );
    const { desk } = await app.loaded({ syncSets: ["tickets"] });
    expect([asked, Object.fromEntries(shown)]).toEqual([["tickets", "steps"], { tickets: 3, steps: 2 }]);

    await app.sql("update tickets set title = 'New' where id = 2");
    isBlocked = true;
    expect(await failureOf(desk.sync())).toMatchObject({ code: "FORBIDDEN", message: "Not now." });
    isBlocked = false;
    await desk.sync();
    expect(desk.tickets.get(2).title).toBe("New");
  });

  it("keeps no log for a service without .sync(), whose clients still send their queues", async () => {
    const app = await start(service);
    const names =
      d.name === "sqlite"
        ? "select sql from sqlite_master"
        : "select tablename from pg_tables where schemaname = current_schema()";
    const tables = (await app.column(names)).join();
    expect([tables.includes("_ifmatch_receipts"), tables.includes("_ifmatch_log")]).toEqual([true, false]);
    const { desk, network } = await app.connect();
    desk.events.add({ text: "Queued" });
    await desk.enqueue();
    await desk.sync();
    expect(network.log.map(({ procedure }) => procedure)).toEqual(["submit"]);
  });
});
