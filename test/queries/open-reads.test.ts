import { eq } from "drizzle-orm";
import { timestamp } from "drizzle-orm/pg-core";
import { openEditor, watchAggregate, watchLoad } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { until } from "../observers/bind.js";
import { VERSIONED } from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";
import { atRest } from "../support/at-rest.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { Network } from "../support/network.js";
import { edit, ids, musicOn } from "./music.js";

function open(watched) {
  onCleanup(watched.close);
  return watched;
}

const countsOf = (page, name = "tracks") => page.rows.map((row) => page.countOf(row, name));

describe.each(dialects)("a client's reads on $name", (d) => {
  const { start } = musicOn(d);

  describe("countOf", () => {
    it("gives the server's counts, also for an edited row, and refuses what was not counted", async () => {
      const { shop } = await start();
      const editor = openEditor(shop);
      const page = await editor.albums.load({ counts: ["tracks"], take: 2 });
      editor.tracks.add({ albumId: 1, name: "Unsaved" });
      expect(countsOf(page)).toEqual([2, 1]);
      expect(page.countOf(edit(editor.albums, 1, { title: "New" }), "tracks")).toBe(2);
      expect(() => page.countOf(page.rows[0], "artist")).toThrow('This load did not count "artist".');
      expect(() => page.countOf({ id: 3 }, "tracks")).toThrow("is not on the page");
      expect(Object.keys(await shop.albums.load())).toEqual(["rows", "next"]);
    });

    it("keeps each count with its row when a page comes in several replies, and a row is removed here", async () => {
      const { shop, sql, loads } = await start({ host: { limits: { maxReplyBytes: 5000 } } });
      await shop.albums.load({ take: 1 });
      shop.albums.remove(shop.albums.get(1));
      await sql("update albums set title = ?", "x".repeat(3000));
      const page = await shop.albums.load({ counts: ["tracks"] });
      expect([ids(page.rows), countsOf(page), loads()]).toEqual([[2, 3], [1, 0], 4]);
    });

    it("covers each page of an open load, and follows link rows when that is live", async () => {
      const { shop, sql } = await start();
      const list = open(watchLoad(shop.playlists, { counts: ["tracks"], take: 2 }, { live: true }));
      expect(list.countOf({ id: 1 }, "tracks")).toBeUndefined();
      await until(() => expect(list.hasMore).toBe(true));
      await list.loadMore();
      expect(countsOf(list)).toEqual([2, 1, 0]);
      await sql("insert into playlist_tracks (playlist_id, track_id) values (3, 4)");
      await until(() => expect(countsOf(list)).toEqual([2, 1, 1]));
    });
  });

  it("follows the sets that a live load's order reads", async () => {
    const { shop, sql } = await start();
    const list = open(watchLoad(shop.tracks, { orderBy: { album: { artist: { name: "asc" } } } }, { live: true }));
    await until(() => expect(ids(list.rows)).toEqual([4, 3, 1, 2]));
    await sql("update artists set name = 'Aaron' where id = 1");
    await until(() => expect(ids(list.rows)).toEqual([4, 1, 2, 3]));
  });

  describe("an include of a link association", () => {
    it("drops the cached link rows that are gone, and keeps their tracks and other playlists' links", async () => {
      const { shop, sql } = await start();
      const { rows } = await shop.playlists.load({ include: ["tracks.album"] });
      const tracksOf = () => rows.map((row) => ids(shop.playlists.related(row, "tracks")));
      expect(tracksOf()).toEqual([[1, 3], [3], []]);
      await sql("delete from playlist_tracks where track_id = 3");
      await shop.playlists.load({ where: { id: 1 }, include: ["tracks"] });
      expect([tracksOf(), ids(shop.tracks.list())]).toEqual([
        [[1], [3], []],
        [1, 3],
      ]);
    });

    it("is followed by a live load", async () => {
      const { shop, sql } = await start();
      open(watchLoad(shop.playlists, { include: ["tracks"] }, { live: true }));
      const tracks = () => ids(shop.playlists.related({ id: 2 }, "tracks"));
      await until(() => expect(tracks()).toEqual([3]));
      await sql("update playlist_tracks set track_id = 4 where playlist_id = 2");
      await until(() => expect(tracks()).toEqual([4]));
    });
  });

  describe("aggregate", () => {
    const BY_ALBUM = { groupBy: ["albumId"], sum: ["seconds"] };
    const sums = (groups) => groups.map(({ group, sum }) => `${group.albumId}: ${sum.seconds}`);

    it("gives an array with a cursor, in an editor too, and takes a saved draft's key", async () => {
      const { shop } = await start();
      const editor = openEditor(shop);
      const first = await editor.tracks.aggregate({ ...BY_ALBUM, take: 2 });
      const rest = await editor.tracks.aggregate({ ...BY_ALBUM, after: first.next });
      expect([sums(first), rest.next]).toEqual([["null: 400", "1: 300"], null]);
      expect(rest).toEqual([{ group: { albumId: 2 }, sum: { seconds: 300 } }]);

      const draft = editor.albums.add({ title: "New" });
      editor.tracks.add({ albumId: draft.id, name: "Five" });
      await editor.submit();
      expect(await shop.tracks.aggregate({ where: { albumId: draft.id }, count: true })).toMatchObject([{ count: 1 }]);
    });

    it("posts options that are too long for a URL", async () => {
      const { shop, network } = await start();
      const where = { id: { in: Array.from({ length: 400 }, (_, at) => at + 2) } };
      expect(await shop.tracks.aggregate({ where, count: true })).toMatchObject([{ count: 3 }]);
      expect(network.log.at(-1)).toMatchObject({ procedure: "aggregateByPost", method: "POST" });
    });

    it("names the cause of bad options", async () => {
      const { shop } = await start();
      const error = await failureOf(shop.tracks.aggregate({ sum: ["length"] }));
      expect([error.code, error.message]).toEqual(["BAD_REQUEST", expect.stringContaining("length")]);
    });

    it("adds pages, and follows the sets that its filter reads when it is live", async () => {
      const { shop, sql } = await start();
      const where = { NOT: { album: { is: { title: "Hidden" } } } };
      const totals = open(watchAggregate(shop.tracks, { ...BY_ALBUM, where, take: 2 }, { live: true }));
      expect(totals).toMatchObject({ groups: [], isLoading: true });
      await until(() => expect(totals.hasMore).toBe(true));
      await totals.loadMore();
      expect([sums(totals.groups), totals.hasMore]).toEqual([["null: 400", "1: 300", "2: 300"], false]);
      await sql("update albums set title = 'Hidden' where id = 1");
      await until(() => expect(sums(totals.groups)).toEqual(["null: 400", "2: 300"]));
    });

    it("drops one user's totals as soon as another has signed in", async () => {
      const { app } = await start();
      let user = "ana";
      const shop = await app.client({ headers: () => as(user) });
      const totals = open(watchAggregate(shop.tracks, BY_ALBUM));
      await until(() => expect(sums(totals.groups)).toEqual(["1: 300"]));
      user = "ben";
      await shop.artists.load();
      expect(sums(totals.groups)).not.toContain("1: 300");
      await until(() => expect(sums(totals.groups)).toEqual(["null: 400", "2: 300"]));
    });
  });

  describe("with restricted and lazy fields", () => {
    async function startWithParts() {
      const columns = { id: d.id(), cost: d.integer(), notes: d.text(), version: d.integer().notNull().default(1) };
      const parts = d.table("parts", columns);
      const fields = { cost: { restricted: true }, notes: { lazy: true }, version: { timestamp: true } };
      const rights = { cost: "read" };
      const service = defineService("store", { parts: defineEntity("Part", parts, { fields }) }).rules("parts", {
        access: () => ({ ...rights }),
      });
      const app = await startApp(d, { parts }, service, {
        seed: "insert into parts (id, cost, notes) values (1, 7, 'Long'), (2, 5, null)",
      });
      const network = new Network();
      return { rights, network, store: await app.client({ fetch: network.fetch }) };
    }

    it("drops an open total as soon as the user's access is gone", async () => {
      const { store, rights } = await startWithParts();
      const totals = open(watchAggregate(store.parts, { sum: ["cost"] }));
      await until(() => expect(totals.groups).toMatchObject([{ sum: { cost: 12 } }]));
      rights.cost = "none";
      await store.parts.load();
      expect(totals.groups).toEqual([]);
      await until(() => expect(totals).toMatchObject({ groups: [], error: { code: "BAD_REQUEST" } }));
    });

    it("takes no cached row for a match of a filter on a lazy field that it lacks", async () => {
      const { store, network } = await startWithParts();
      await store.parts.load();
      const { rows } = await store.parts.load({ where: { notes: null } });
      expect([ids(rows), ids(store.parts.list()), network.log.length]).toEqual([[2], [1, 2], 2]);
    });
  });

  describe("offline", () => {
    const LONG = { where: { seconds: { gte: 200 } }, orderBy: { seconds: "desc" }, take: 2, count: true };

    async function startOffline() {
      const started = await start();
      await started.shop.tracks.load();
      started.network.isOffline = true;
      return started;
    }

    it.each([false, true])("shows the cached matches, and by itself the server's later (live: %s)", async (live) => {
      const { shop, network, sql } = await startOffline();
      const list = open(watchLoad(shop.tracks, LONG, { live }));
      await until(() => expect(list.isLoading).toBe(false));
      expect(list).toMatchObject({ isFromCache: true, total: undefined, hasMore: true, error: { code: "NETWORK" } });
      expect(ids(list.rows)).toEqual([4, 3]);
      await list.loadMore();
      expect([ids(list.rows), list.hasMore]).toEqual([[4, 3, 2], false]);
      edit(shop.tracks, 3, { seconds: 1 });
      expect(ids(list.rows)).toEqual([4, 2]);
      shop.rejectChanges();

      await sql("insert into tracks (id, name, seconds) values (5, 'Five', 500)");
      network.isOffline = false;
      await until(() => expect(list.isFromCache).toBe(false));
      expect([ids(list.rows), list.total, list.error]).toEqual([[5, 4, 3, 2], 4, null]);
    });

    it("shows them at once if the client knows that it is offline, and asks again when another request gets through", async () => {
      const { shop, network } = await startOffline();
      await failureOf(shop.artists.load());
      network.isOffline = false;
      // So that no timer asks again.
      network.once("load", () => new Response("", { status: 503, headers: { "retry-after": "3600" } }));
      const list = open(watchLoad(shop.tracks, LONG));
      expect([ids(list.rows), list.isFromCache, list.isLoading]).toEqual([[4, 3], true, true]);
      await until(() => expect(list.isLoading).toBe(false));
      await shop.artists.load();
      await until(() => expect([list.isFromCache, list.total]).toEqual([false, 3]));
    });

    it("shows nothing for a cursor, which only the server can follow, and still asks again", async () => {
      const { shop, network } = await start();
      const { next } = await shop.tracks.load({ take: 3 });
      network.isOffline = true;
      const list = open(watchLoad(shop.tracks, { after: next }));
      const totals = open(watchAggregate(shop.tracks, { count: true }));
      await until(() => expect([list.error?.code, totals.error?.code]).toEqual(["NETWORK", "NETWORK"]));
      expect(list).toMatchObject({ rows: [], isFromCache: false });
      network.isOffline = false;
      await until(() => expect([ids(list.rows), totals.groups[0]?.count]).toEqual([[4], 4]));
    });

    it("takes no refusal for being offline, and asks no more once it is closed", async () => {
      const { app, shop, network, loads } = await startOffline();
      const closed = watchLoad(shop.tracks, LONG);
      const refused = open(watchLoad(shop.tracks, { take: 1_000_000 }));
      await until(() => expect([closed.isFromCache, refused.isFromCache]).toEqual([true, true]));
      closed.close();
      network.isOffline = false;
      await until(() => expect(refused.error.code).toBe("PAYLOAD_TOO_LARGE"));
      await atRest(app, network);
      expect([refused.rows, refused.isFromCache, loads()]).toEqual([[], false, 2]);
    });
  });
});

it("asks for an open aggregate again when its user's scope has changed", async () => {
  const me = { team: 1 };
  const docs = sqlite.table("docs", {
    id: sqlite.id(),
    team: sqlite.integer(),
    version: sqlite.integer().notNull().default(1),
  });
  const service = defineService("app", { docs: defineEntity("Doc", docs, VERSIONED) })
    .identity(() => ({ id: "ana", scopeVersion: me.team }))
    .rules("docs", { scope: () => eq(docs.team, me.team) })
    .sync();
  const app = await startApp(sqlite, { docs }, service, { seed: "insert into docs (team) values (1), (2), (2)" });
  const client = await app.client();
  await client.sync();
  const totals = open(watchAggregate(client.docs, { count: true }));
  await expect.poll(() => totals.groups[0]?.count).toBe(1);
  me.team = 2;
  await client.sync();
  await expect.poll(() => totals.groups[0]?.count).toBe(2);
});

it("keeps both of two groups that are less than a millisecond apart, across pages", async () => {
  const events = postgres.table("events", { id: postgres.id(), at: timestamp({ withTimezone: true }) });
  const seed = "insert into events (at) values ('2020-01-01 00:00:00.0001Z'), ('2020-01-01 00:00:00.0002Z')";
  const app = await startApp(postgres, { events }, defineService("app", { events: defineEntity("Event", events) }), {
    seed,
  });
  const totals = open(watchAggregate((await app.client()).events, { groupBy: ["at"], count: true, take: 1 }));
  await expect.poll(() => totals.hasMore).toBe(true);
  await totals.loadMore();
  expect(totals.groups).toHaveLength(2);
});
