import { memoryStorage, openEditor } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { thrownBy } from "../editors/office.js";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { clientSource } from "../support/generated.js";
import { Network } from "../support/network.js";
import { call, music, opsOf, pair } from "./music.js";

const start = (shape, options) => music(sqlite, shape, options).start();
const isLinked = (sets, ...ids) => !!sets.playlistTracks.get(pair(...ids));

describe("link and unlink on a client", () => {
  it.each([
    ["shown", 1, ["link"], []],
    ["shown", 1, ["unlink", "link"], []],
    ["shown", 1, ["link", "unlink"], ["delete"]],
    ["shown", 1, ["unlink", "unlink"], ["delete"]],
    ["known to be absent", 2, ["link", "link"], ["insert"]],
    ["known to be absent", 2, ["link", "unlink"], []],
    ["known to be absent", 2, ["unlink", "link"], ["insert"]],
    ["never loaded", 1, ["link", "unlink"], ["delete"]],
    ["never loaded", 2, ["unlink", "link"], ["insert"]],
    ["never loaded", 1, ["unlink", "link", "unlink"], ["delete"]],
  ])("of a row that is %s (1-%i): %j sends %j", async (state, track, acts, ops) => {
    for (const shape of ["editable", "child"]) {
      const app = await start(shape);
      const client = await app.loaded({ withLinks: state !== "never loaded" });
      for (const act of acts) call(client, act, 1, track);
      expect(opsOf(client), shape).toEqual(ops);
      await client.submit();
      const wanted = acts.at(-1) === "link";
      expect([(await app.links()).includes(`1-${track}`), isLinked(client, 1, track)]).toEqual([wanted, wanted]);
    }
  });

  it("makes no edit of a link and an unlink in a set that is synced", async () => {
    const app = await start("bare", { sync: true });
    const client = await app.client();
    await client.sync();
    for (const act of ["link", "unlink"]) call(client, act, 1, 2);
    expect(client.hasChanges).toBe(false);
  });

  it("hides a link that is loaded after it was removed", async () => {
    const client = await (await start()).loaded({ withLinks: false });
    call(client, "unlink", 1, 1);
    await client.playlistTracks.load();
    expect(isLinked(client, 1, 1)).toBe(false);
    call(client, "link", 1, 1);
    expect([isLinked(client, 1, 1), client.hasChanges]).toEqual([true, false]);
  });

  it("removes a link that someone else has made since its own unsaved one", async () => {
    const app = await start();
    const client = await app.loaded();
    call(client, "link", 1, 2);
    await app.sql("insert into playlist_tracks values (1, 2)");
    await client.playlistTracks.load();
    call(client, "unlink", 1, 2);
    expect([isLinked(client, 1, 2), opsOf(client)]).toEqual([false, ["delete"]]);
  });

  it("removes a link that was never loaded, though the save that made it is parked", async () => {
    const app = await start();
    const client = await app.loaded({ withLinks: false });
    await app.sql("update tracks set title = 'Theirs' where id = 3");
    client.tracks.update(client.tracks.get(3), { title: "Mine" });
    call(client, "link", 1, 1);
    await failureOf(client.submit());
    call(client, "unlink", 1, 1);
    await client.submit({ onConflict: "ClientWins" });
    expect(await app.links()).toEqual(["3-1"]);
  });

  it.each(["bare", "child", "surrogate"])("links new rows at either end of a %s table, offline", async (shape) => {
    const app = await start(shape);
    const [storage, network] = [memoryStorage(), new Network()];
    const client = await app.loaded({ storage, fetch: network.fetch });
    network.isOffline = true;
    const [playlist, track] = [client.playlists.add({ name: "New" }), client.tracks.add({ title: "New" })];
    client.playlists.link(playlist, "tracks", track);
    client.playlists.link(playlist, "tracks", client.tracks.get(1));
    await client.enqueue();
    client.tracks.link(track, "playlists", client.playlists.get(2));
    client.tracks.unlink(client.tracks.get(1), "playlists", playlist);
    client.playlists.unlink(playlist, "tracks", client.tracks.get(3));
    await client.enqueue();
    await client.close();

    const reloaded = await app.client({ storage });
    await reloaded.submit();
    const [{ id: p }] = await app.sql("select id from playlists where name = 'New'");
    const [{ id: t }] = await app.sql("select id from tracks where title = 'New'");
    expect(await app.links()).toEqual(["1-1", `2-${t}`, "3-1", `${p}-${t}`]);
  });

  it("takes a draft for the row that it has become", async () => {
    const app = await start();
    const client = await app.loaded();
    const playlist = client.playlists.add({ name: "New" });
    client.playlists.link(playlist, "tracks", client.tracks.get(1));
    await client.submit();
    client.playlists.unlink(playlist, "tracks", client.tracks.get(1));
    client.playlists.link(playlist, "tracks", client.tracks.get(2));
    await client.submit();
    expect(await app.links()).toEqual(["1-1", "3-1", "4-2"]);
  });

  it("keeps what two tabs do in the same instant", async () => {
    const app = await start();
    const storage = memoryStorage();
    const first = await app.loaded({ storage, withLinks: false });
    await first.flush();
    const second = await app.client({ storage });
    for (const tab of [first, second]) {
      call(tab, "link", 1, 2);
      call(tab, "unlink", 1, 1);
    }
    call(second, "link", 1, 3);
    await Promise.all([first.flush(), second.flush()]);
    await second.submit();
    expect(await app.links()).toEqual(["1-2", "1-3", "3-1"]);
    expect([first.status.storageError, second.status.storageError].filter(Boolean)).toEqual([]);
  });

  it("says what is wrong with a call", async () => {
    const client = await (await start()).loaded();
    const [playlist, track] = [client.playlists.get(1), client.tracks.get(2)];
    const messageOf = (...given) => thrownBy(() => client.playlists.link(...given)).message;
    expect(messageOf(playlist, "entries", track)).toMatch(/no many-to-many association "entries". Use one of: tracks/);
    expect(messageOf(playlist, "tracks", undefined)).toMatch(/A row of tracks is needed here/);
    const draft = client.tracks.add({ title: "New" });
    for (const row of [track, draft]) {
      client.tracks.remove(row);
      expect(messageOf(playlist, "tracks", row)).toMatch(/This row of tracks has been removed or rejected/);
    }

    const closed = await (await start("bare", { rules: { allow: [] } })).loaded({ withLinks: false });
    for (const act of ["link", "unlink"]) expect(thrownBy(() => call(closed, act, 1, 1)).code).toBe("FORBIDDEN");
  });

  it("is bundled only for a service that has a many-to-many association", () => {
    const isNamed = (through) => clientSource(music(sqlite, "bare", { through }).service).includes("runtime.links");
    expect([isNamed(true), isNamed(false)]).toEqual([true, false]);
  });
});

describe("link and unlink in an editor", () => {
  it.each([true, false])("are one step each, and private until sealed (links loaded: %s)", async (withLinks) => {
    const app = await start();
    const client = await app.loaded({ withLinks });
    const editor = openEditor(client);
    const states = [];
    const state = () => [isLinked(editor, 1, 1), isLinked(editor, 1, 2), opsOf(editor).sort().join()];
    for (const [act, track] of [
      ["link", 2],
      ["unlink", 1],
      ["unlink", 2],
      ["link", 1],
    ]) {
      states.push(state());
      call(editor, act, 1, track);
    }
    const last = state();
    expect([isLinked(client, 1, 2), client.hasChanges]).toEqual([false, false]);
    for (const earlier of states.toReversed()) {
      expect(editor.undo()).toBe(true);
      expect(state()).toEqual(earlier);
    }
    expect(editor.canUndo).toBe(false);
    while (editor.redo());
    expect(state()).toEqual(last);
    editor.undo();
    await editor.submit();
    expect(await app.links()).toEqual(["3-1"]);
  });

  it("takes a new row's link back with it, in one step or in two", async () => {
    const editor = openEditor(await (await start()).loaded());
    const edits = () => editor.playlists.link(editor.playlists.add({ name: "New" }), "tracks", editor.tracks.get(1));
    editor.asOneStep(edits);
    edits();
    for (const ops of [3, 2, 0]) {
      editor.undo();
      expect(opsOf(editor)).toHaveLength(ops);
    }
  });

  it("is kept over a reload, with what it knows of the store", async () => {
    const app = await start();
    const storage = memoryStorage();
    const client = await app.loaded({ storage, withLinks: false });
    const kept = openEditor(client, { keep: "tracks" });
    for (const track of [1, 2]) call(kept, "link", 1, track);
    await client.close();
    const again = openEditor(await app.client({ storage }), { keep: "tracks" });
    call(again, "unlink", 1, 1);
    await again.submit();
    expect(await app.links()).toEqual(["1-2", "3-1"]);
  });

  it("does not conflict with another editor that has done the same", async () => {
    const app = await start("versioned");
    const client = await app.loaded();
    const editors = [openEditor(client), openEditor(client)];
    for (const editor of editors) {
      call(editor, "link", 1, 2);
      call(editor, "unlink", 1, 1);
    }
    await Promise.all(editors.map((editor) => editor.submit()));
    expect(await app.links()).toEqual(["1-2", "3-1"]);
  });

  it("removes a link that another editor has made again after a saved unlink", async () => {
    const app = await start();
    const client = await app.loaded();
    const editor = openEditor(client);
    call(client, "unlink", 1, 1);
    await client.submit();
    call(editor, "link", 1, 1);
    await editor.enqueue();
    call(client, "unlink", 1, 1);
    await Promise.all([editor.submit(), client.submit()]);
    expect(await app.links()).toEqual(["3-1"]);
  });

  it("undoes a saved unlink of a row that deletes softly, if it had loaded that row", async () => {
    const app = await start("soft");
    const [loaded, unloaded] = [openEditor(await app.loaded()), openEditor(await app.loaded({ withLinks: false }))];
    call(loaded, "unlink", 1, 1);
    call(unloaded, "unlink", 3, 1);
    for (const editor of [loaded, unloaded]) await editor.submit();
    expect([loaded.undo(), unloaded.undo()]).toEqual([true, false]);
    await loaded.submit();
    expect(await app.links()).toEqual(["1-1"]);
  });

  it("resolves a document whose link it removed without having loaded it", async () => {
    const app = await start("child");
    const editor = openEditor(await app.loaded({ withLinks: false }));
    await app.sql("update playlists set name = 'Theirs' where id = 1");
    call(editor, "unlink", 1, 1);
    call(editor, "link", 1, 2);
    await editor.submit({ onConflict: "Merge" });
    expect(await app.links()).toEqual(["1-2", "3-1"]);
  });
});

describe("links beside changesets that are not saved", () => {
  /** Makes the next save of these sets conflict. */
  async function doom(app, sets) {
    await app.sql("update tracks set title = 'Theirs' where id = 3");
    sets.tracks.update(sets.tracks.get(3), { title: "Mine" });
  }

  it("takes back a parked unlink, so that the link keeps its values", async () => {
    const app = await start("editable");
    await app.sql("update playlist_tracks set position = 5");
    const editor = openEditor(await app.loaded());
    await doom(app, editor);
    call(editor, "unlink", 1, 1);
    await failureOf(editor.submit());
    call(editor, "link", 1, 1);
    await editor.submit({ onConflict: "ClientWins" });
    expect(await app.sql("select position from playlist_tracks where playlist_id = 1")).toEqual([{ position: 5 }]);
  });

  it.each([
    ["link", 2, ["1-1", "1-2", "3-1"]],
    ["unlink", 1, ["3-1"]],
  ])("saves a %s that another editor has queued too, and then gives up", async (act, track, expected) => {
    const app = await start();
    const network = new Network();
    const client = await app.loaded({ fetch: network.fetch });
    const [first, second] = [openEditor(client), openEditor(client)];
    network.isOffline = true;
    await doom(app, first);
    for (const editor of [first, second]) {
      call(editor, act, 1, track);
      await editor.enqueue();
    }
    network.isOffline = false;
    await failureOf(first.submit());
    first.rejectChanges();
    await second.submit();
    expect(await app.links()).toEqual(expected);
  });
});
