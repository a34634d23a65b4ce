import { describe, expect, it, vi } from "vitest";
import { insert, refusal, save } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects, postgres } from "../support/dialects.js";
import { driver } from "../support/drivers.js";
import { needsServer } from "../support/needs.js";
import { Network } from "../support/network.js";
import { call, link, music, pair, shapes, unlink } from "./music.js";

/** A driver with only batches cannot be kept from planning. */
const PATHS = driver?.onlyBatches ? ["plan"] : ["plan", "careful"];

const shown = (client) => client.playlistTracks.list().map((row) => `${row.playlistId}-${row.trackId}`);

describe.each(dialects)("link and unlink on $name", (d) => {
  describe.each(PATHS)("on the %s path", (path) => {
    // One that is done already fails the plan, so every shape meets the careful path either way.
    it.each(path === "plan" ? shapes : ["bare"])(
      "are no conflict where they are done already, in a %s link table",
      async (shape) => {
        const app = await music(d, shape).start(path);
        const clients = [await app.loaded(), await app.loaded(), await app.loaded({ withLinks: false })];
        for (const client of clients) {
          call(client, "link", 2, 2);
          call(client, "unlink", 1, 1);
        }
        for (const client of clients) {
          await client.submit();
          expect(await app.links()).toEqual(["2-2", "3-1"]);
          expect(shown(client).filter((each) => each !== "3-1")).toEqual(["2-2"]);
        }

        const unloaded = await app.loaded({ withLinks: false });
        call(unloaded, "unlink", 2, 2);
        unloaded.tracks.link(unloaded.tracks.get(1), "playlists", unloaded.playlists.get(1));
        await unloaded.submit();
        expect([await app.links(), app.errors]).toEqual([["1-1", "3-1"], []]);
      },
    );

    it("saves the rest of a changeset, and runs no handler for what was done already", async () => {
      const ran = [];
      const note = ({ key, values }) => void ran.push(Object.values(key ?? values).join("-"));
      const rules = { onInsert: ({ values }) => note({ values }), onDelete: note };
      const app = await music(d, "bare", { rules: { ...rules, afterCommit: note } }).start(path);
      const { saved, resolved } = await save(app.plain(), link(1, 1), link(1, 2), unlink(2, 3));
      expect(saved.map(({ row }) => row)).toEqual([pair(1, 1), pair(1, 2), null]);
      expect([resolved, [...new Set(ran)], await app.links()]).toEqual([[], ["1-2"], ["1-1", "1-2", "3-1"]]);
    });

    it.each([[["playlistTracks"]], [["playlists"]], [["playlists", "playlistTracks"]]])(
      "neither shows nor alters a link outside the scopes of %j",
      async (scoped) => {
        const app = await music(d, "bare", { scoped }).start(path);
        const ann = app.plain({ name: "ann" });
        const outcomeOf = async (...changes) => {
          const { code, message, ifmatch, issues } = await refusal(ann, ...changes);
          return { code, message, ifmatch, issues };
        };
        // Bob's playlist has track 1, and not track 2 or 3.
        expect(await outcomeOf(link(3, 1))).toEqual(await outcomeOf(link(3, 2)));
        expect(await outcomeOf(link(3, 3), link(3, 1))).toEqual(await outcomeOf(link(3, 3), link(3, 2)));
        const { saved } = await save(ann, unlink(3, 1), unlink(3, 2), unlink(1, 1));
        if (scoped.includes("playlistTracks")) expect(saved.map(({ row }) => row)).toEqual([null, null, null]);
        expect(await app.links()).toEqual(["3-1"]);
      },
    );
  });

  it("stay on the plan while each has something to write", async () => {
    const app = await music(d, "versioned", { scoped: ["playlists"] }).start();
    await save(app.plain({ name: "ann" }), link(1, 2), unlink(1, 1));
    expect([app.plans, await app.links()]).toEqual([{ committed: 1, failed: 0 }, ["1-2", "3-1"]]);
  });

  it.each(["bare", "versioned", "soft"])("go on through a batch of %s links that are done already", async (shape) => {
    const app = await music(d, shape).start();
    const network = new Network();
    const client = await app.loaded({ withLinks: false, fetch: network.fetch });
    for (const [act, ...ids] of [
      ["link", 1, 1],
      ["unlink", 2, 2],
      ["link", 3, 1],
      ["unlink", 1, 1],
      ["link", 2, 2],
    ]) {
      call(client, act, ...ids);
      await client.enqueue();
    }
    await client.submit();
    expect(await app.links()).toEqual(["2-2", "3-1"]);
    expect(shown(client).sort()).toEqual(["2-2", "3-1"]);
    expect(network.messages("submit").map(({ followers }) => followers?.length)).toEqual([4]);
  });

  it("are not done on a retry, though they had nothing to do at first and the receipt is pruned", async () => {
    const app = await music(d).start();
    const network = new Network();
    const client = await app.loaded({ withLinks: false, fetch: network.fetch });
    call(client, "link", 1, 1);
    network.dropReply("submit");
    await failureOf(client.submit());
    await save(app.plain(), unlink(1, 1));
    await app.host.prune({ before: new Date(8e15) });
    await client.submit();
    expect([await app.links(), shown(client), client.hasChanges]).toEqual([["3-1"], [], false]);
  });

  it("leave the values of a link that exists, and never lose an edit of them unseen", async () => {
    const app = await music(d, "editable").start();
    const [saw, unloaded] = [await app.loaded(), await app.loaded({ withLinks: false })];
    await app.sql("update playlist_tracks set position = 5");
    call(saw, "unlink", 1, 1);
    expect((await failureOf(saw.submit())).conflicts).toMatchObject([
      { kind: "delete-update", store: { position: 5 } },
    ]);

    call(unloaded, "link", 1, 1);
    await unloaded.enqueue();
    unloaded.playlistTracks.update(unloaded.playlistTracks.get(pair(1, 1)), { position: 1 });
    expect((await failureOf(unloaded.submit())).conflicts).toMatchObject([{ store: { position: 5 } }]);
    const other = insert("playlistTracks", { ...pair(1, 1), position: 2 });
    expect((await refusal(app.plain(), other)).conflicts).toMatchObject([{ kind: "insert-insert" }]);
  });

  it("remove a link that someone has removed and made again, unless the user depends on its row", async () => {
    const app = await music(d, "versioned").start();
    const [plain, guarded] = [await app.loaded(), await app.loaded()];
    await save(app.plain(), unlink(1, 1));
    await save(app.plain(), link(1, 1));
    guarded.playlistTracks.ensureUnchanged(guarded.playlistTracks.get(pair(1, 1)));
    for (const client of [guarded, plain]) call(client, "unlink", 1, 1);
    expect((await failureOf(guarded.submit())).conflicts).toMatchObject([{ kind: "delete-update" }]);
    await plain.submit();
    expect(await app.links()).toEqual(["3-1"]);
  });

  it("are edits of the document, where the links are a composition's children", async () => {
    const app = await music(d, "child").start();
    const [ann, bob, eve] = [await app.loaded(), await app.loaded(), await app.loaded({ withLinks: false })];
    call(ann, "link", 1, 2);
    await ann.submit();
    const versions = () => app.sql("select version from playlists order by id");
    const before = await versions();
    call(bob, "link", 1, 2);
    await bob.submit();
    expect(await versions()).toEqual(before);

    call(bob, "link", 1, 3);
    call(eve, "unlink", 1, 1);
    for (const client of [bob, eve]) {
      expect((await failureOf(client.submit())).code).toBe("CONFLICT");
      await client.submit({ onConflict: "ClientWins" });
    }
    expect(await app.links()).toEqual(["1-2", "1-3", "3-1"]);
  });

  it("keep a link that a changeset deletes and inserts, whether or not it was there", async () => {
    const app = await music(d).start();
    await save(app.plain(), unlink(1, 1), link(1, 1), unlink(2, 2), link(2, 2));
    expect(await app.links()).toEqual(["1-1", "2-2", "3-1"]);
  });

  it("need the rights of an insert and a delete, also where there is nothing to do", async () => {
    const app = await music(d, "bare", { rules: { authorize: ({ op }) => op === "read" } }).start();
    for (const change of [link(1, 1), unlink(2, 2)])
      expect((await refusal(app.plain(), change)).code).toBe("FORBIDDEN");
  });

  it("refuse a link to a row that is gone, and take an unlink from it", async () => {
    const app = await music(d).start();
    await app.sql("delete from tracks where id = 1");
    await save(app.plain(), unlink(1, 1));
    expect((await refusal(app.plain(), link(1, 1))).code).toBe("UNPROCESSABLE_CONTENT");
  });
});

// An unlink that has nothing to do fails the plan's first guard.
describe.each([
  ["plan", []],
  ["careful", [unlink(2, 3)]],
])("links that race on PostgreSQL, on the %s path", (_, beside) => {
  it.each([
    ["insert into playlist_tracks values (2, 2)", link(2, 2), ["1-1", "2-2", "3-1"]],
    ["delete from playlist_tracks where playlist_id = 1", unlink(1, 1), ["3-1"]],
    ["delete from playlist_tracks where playlist_id = 1", link(1, 1), ["1-1", "3-1"]],
  ])("saves behind %s", async (statement, change, links) => {
    needsServer();
    const app = await music(postgres).start();
    const other = await app.connect().client.connect();
    onCleanup(() => other.release(true));
    await other.query(`begin; ${statement}`);
    const saving = save(app.plain(), ...beside, change);
    const blocked = "select pid from pg_locks where not granted and ? = any(pg_blocking_pids(pid))";
    await vi.waitFor(async () => expect(await app.sql(blocked, other.processID)).toHaveLength(1), { timeout: 60_000 });
    await other.query("commit");
    await saving;
    expect(await app.links()).toEqual(links);
  });

  it("saves all of many users who make and remove the same links at once", async () => {
    needsServer();
    const app = await music(postgres, "versioned").start();
    const changes = [...beside, link(2, 1), link(2, 2), unlink(1, 1)];
    await Promise.all(
      Array.from({ length: 8 }, (_, at) => save(app.plain(), ...(at % 2 ? changes : changes.toReversed()))),
    );
    expect(await app.links()).toEqual(["2-1", "2-2", "3-1"]);
  });
});

describe.each(dialects)("a link with an end outside the caller's scope, on $name", (d) => {
  const key = pair(3, 1);
  const original = { version: 1 };

  it.each([
    ["a guarded delete", { ...unlink(3, 1), original, ensureUnchanged: true }],
    ["an update", { set: "playlistTracks", op: "update", key, original, values: { position: 9 } }],
  ])("is closed to %s", async (_, change) => {
    const app = await music(d, "editable", { scoped: ["playlists"] }).start();
    expect((await refusal(app.plain({ name: "ann" }), change)).code).toBe("FORBIDDEN");
    expect(await app.sql("select position from playlist_tracks where playlist_id = 3")).toEqual([{ position: 0 }]);
    await save(app.plain({ name: "bob" }), change);
  });
});
