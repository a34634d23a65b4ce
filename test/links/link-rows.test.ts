import { openEditor } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { music, pair } from "./music.js";

// These link rows are edited like any others, mostly in a service that has no `through` association.

describe.each(dialects)("link rows that are added and removed, on $name", (d) => {
  const start = (shape) => music(d, shape, { through: false }).start();

  it.each(["bare", "dated", "versioned"])('saves a %s row that two users add, with "Merge"', async (shape) => {
    const app = await start(shape);
    const [ann, bob] = [await app.loaded(), await app.loaded()];
    for (const client of [ann, bob]) client.playlistTracks.add(pair(1, 2));
    bob.playlistTracks.add(pair(1, 3));
    await ann.submit();
    await bob.submit({ onConflict: "Merge" });
    expect(await app.links()).toEqual(["1-1", "1-2", "1-3", "3-1"]);
    expect(bob.hasChanges).toBe(false);
  });

  it("does not offer a merge that would drop a value which the user may not write over", async () => {
    const app = await start("dated");
    const [ann, bob] = [await app.loaded(), await app.loaded()];
    ann.playlistTracks.add(pair(1, 2));
    bob.playlistTracks.add({ ...pair(1, 2), addedAt: 8 });
    await ann.submit();
    const { conflicts } = await failureOf(bob.submit({ onConflict: "Merge" }));
    expect(conflicts.map(({ options }) => options)).toEqual([["StoreWins"]]);
  });

  it.each(["bare", "dated", "versioned", "surrogate", "child"])(
    "makes no edit of a %s row that is removed and added again",
    async (shape) => {
      const client = await (await start(shape)).loaded();
      const stored = client.playlistTracks.get(pair(1, 1));
      client.playlistTracks.remove(stored);
      expect(client.playlistTracks.add(pair(1, 1))).toBe(stored);
      expect(client.hasChanges).toBe(false);
    },
  );

  it("replaces a row that is added again with other values, or with defaults that it had left", async () => {
    const app = await start("editable");
    await app.sql("update playlist_tracks set position = 5");
    const client = await app.loaded();
    for (const values of [pair(1, 1), { ...pair(3, 1), position: 6 }]) {
      client.playlistTracks.remove(client.playlistTracks.get(values));
      client.playlistTracks.add(values);
    }
    await client.submit();
    expect(await app.sql("select position from playlist_tracks order by 1")).toEqual([
      { position: 0 },
      { position: 6 },
    ]);
  });

  it("adds a row again that has been deleted since it was removed here", async () => {
    const app = await start();
    const client = await app.loaded();
    client.playlistTracks.remove(client.playlistTracks.get(pair(1, 1)));
    await app.sql("delete from playlist_tracks where playlist_id = 1");
    await client.playlistTracks.load();
    client.playlistTracks.add(pair(1, 1));
    await client.submit();
    expect(await app.links()).toEqual(["1-1", "3-1"]);
  });

  const newEnds = {
    playlists: (sets) => {
      const row = sets.playlists.add({ name: "New" });
      sets.playlistTracks.add(pair(row.id, 2));
      return row;
    },
    tracks: (sets) => {
      const row = sets.tracks.add({ title: "New" });
      sets.playlistTracks.add(pair(2, row.id));
      return row;
    },
    "tracks, with a key of its own": (sets) => {
      const row = sets.tracks.add({ id: 50, title: "New" });
      sets.playlistTracks.add(pair(2, 50));
      return row;
    },
  };
  const drops = {
    "rejectChanges(row)": (set, row) => set.rejectChanges(row),
    "rejectChanges()": (set) => set.rejectChanges(),
    "remove(row)": (set, row) => set.remove(row),
  };

  it.each(Object.keys(newEnds))("drops the links of a new row of %s along with it", async (end) => {
    const app = await start();
    const client = await app.loaded();
    for (const writer of [client, openEditor(client)]) {
      for (const [name, drop] of Object.entries(drops)) {
        writer.playlistTracks.add(pair(1, 3));
        drop(writer[end.split(",")[0]], newEnds[end](writer));
        expect(writer.playlistTracks.list(), name).toHaveLength(3);
        await writer.submit();
        expect(await app.links()).toEqual(["1-1", "1-3", "3-1"]);
        writer.playlistTracks.remove(writer.playlistTracks.get(pair(1, 3)));
        await writer.submit();
      }
    }
  });

  it("drops a queued link with its queued end", async () => {
    const app = await start();
    const client = await app.loaded();
    const playlist = client.playlists.add({ name: "New" });
    await client.enqueue();
    client.playlistTracks.add(pair(playlist.id, 2));
    await client.enqueue();
    client.playlists.rejectChanges(playlist);
    expect(client.hasChanges).toBe(false);
  });

  it("drops a new link to a stored row that is removed, and brings it back with an undo", async () => {
    const app = await music(d).start();
    const editor = openEditor(await app.loaded());
    editor.playlistTracks.add(pair(2, 2));
    editor.tracks.remove(editor.tracks.get(2));
    expect(editor.playlistTracks.get(pair(2, 2))).toBeUndefined();
    editor.undo();
    expect(editor.playlistTracks.get(pair(2, 2))).toEqual(pair(2, 2));
    editor.redo();
    await editor.submit();
    expect(await app.links()).toEqual(["1-1", "3-1"]);
  });

  it.each([
    ["has values of its own", { through: true }, { position: 7 }],
    ["no association goes through", { through: false }, {}],
  ])("keeps a new row that %s, when the removal of its end is taken back", async (_, options, values) => {
    const app = await music(d, "editable", options).start();
    const client = await app.loaded();
    const track = client.tracks.get(2);
    client.playlistTracks.add({ ...pair(1, 2), ...values });
    client.tracks.remove(track);
    client.tracks.rejectChanges(track);
    await client.submit();
    expect(await app.links()).toContain("1-2");
  });

  it("keeps a link when only an edit of its end is rejected", async () => {
    const client = await (await start()).loaded();
    const playlist = client.playlists.update(client.playlists.get(2), { name: "Snow" });
    client.playlistTracks.add(pair(2, 2));
    client.playlists.rejectChanges(playlist);
    expect(client.playlistTracks.get(pair(2, 2))).toBeDefined();
  });
});
