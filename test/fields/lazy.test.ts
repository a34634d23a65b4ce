import { memoryStorage, openEditor, watchLoad } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { FormObserver } from "../../dist/client/observers/form-observer.js";
import { http, trigger } from "../guest/existing.js";
import { rowsOf, save, update } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { loadOne, startLabel } from "./label.js";

const LYRICS = "one\ntwo\nthree";
const WITH_LYRICS = { with: ["lyrics"] };

describe.each(dialects)("a lazy field on $name", (d) => {
  it("is read and sent only where `with` names it", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer");
    await client.sync();
    await app.sql("update credits set name = 'tuba'; update tracks set plays = 1");
    await client.sync();
    await client.tracks.load({ include: ["album.credits"] });
    await client.tracks.queries.titled("track 1");
    await rowsOf(app.plain("buyer"), "albums", { include: ["tracks"] });
    await http(app, "GET", "/tracks/1", { headers: as("buyer") });
    expect(app.statements.filter((text) => /"title"/.test(text)).length).toBeGreaterThan(5);
    expect(app.statements.filter((text) => /"(lyrics|cover|portrait|contract)"/.test(text))).toEqual([]);

    const options = { include: ["album.credits"], with: ["lyrics", "album.credits.portrait"] };
    expect((await loadOne(client.tracks, 2, options)).lyrics).toBe(LYRICS);
    expect([client.albums.get(1).cover, client.credits.get(1).portrait]).toEqual([undefined, "portrait 1"]);
    const [plain] = await rowsOf(app.plain("buyer"), "tracks", { ...options, where: { id: 2 } });
    expect([plain.lyrics, plain.album.cover, plain.album.credits[0].portrait]).toEqual([
      LYRICS,
      undefined,
      "portrait 1",
    ]);
    const page = await http(app, "GET", "/tracks?take=1&with=lyrics,contract", { headers: as("buyer") });
    expect(page.body.rows).toMatchObject([{ lyrics: LYRICS, contract: "secret contract 1" }]);
  });

  it("can be filtered by, and is refused in an order, in a sync filter and on a path that is not included", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer");
    await app.sql("update tracks set lyrics = null where id = 2");
    await client.tracks.load();
    expect((await client.tracks.load({ where: { lyrics: null } })).rows.map(({ id }) => id)).toEqual([2]);
    expect(client.tracks.list()).toHaveLength(4);
    const messageOf = async (options) => (await failureOf(client.tracks.load(options))).message;
    expect(await messageOf({ orderBy: { lyrics: "asc" } })).toContain("cannot be sorted by");
    expect(await messageOf({ with: ["album.cover"] })).toContain('"include" must have "album"');
    expect(await messageOf({ with: ["lyric"] })).toContain('no field "lyric"');
    const syncing = async (choice) => (await failureOf(app.signIn("buyer", { syncSets: { tracks: choice } }))).message;
    expect(await syncing({ where: { NOT: { lyrics: null } } })).toContain("cannot filter on a lazy field");
    expect(await syncing({ with: ["title"] })).toContain("lazy fields");
  });

  it("adds no bytes to a save, a conflict, a retry, a restore or a pull, though the client has its 5 MB", async () => {
    const app = await startLabel(d);
    const half = d.name === "sqlite" ? "hex(zeroblob(size))" : "repeat('00', size)";
    // D1 holds no row of more than 2 MB.
    const size = process.env.DRIVER === "d1" ? 400_000 : 2_500_000;
    await app.sql(`update tracks set lyrics = ${half.replace("size", size)} where id = 1`);
    const client = await app.signIn("buyer");
    const edit = (title) => client.tracks.update(client.tracks.get(1), { title });
    const withLyrics = async () => {
      await loadOne(client.tracks, 1, WITH_LYRICS);
      expect(client.network.log.pop().received.length).toBeGreaterThan(2 * size);
    };

    await withLyrics();
    edit("saved");
    await client.submit();
    edit("retried");
    client.network.dropReply("submit");
    await failureOf(client.submit());
    await client.submit();
    for (const [resolution, theirs] of [
      ["ClientWins", "title = 'theirs'"],
      ["Merge", "plays = 1"],
      ["Restore", "deleted = 1"],
    ]) {
      await withLyrics();
      edit(resolution);
      await app.sql(`update tracks set ${theirs} where id = 1`);
      await client.submit({ onConflict: resolution });
    }
    await withLyrics();
    const editor = openEditor(client);
    editor.tracks.remove(editor.tracks.get(1));
    await editor.submit();
    editor.undo();
    await editor.submit();
    client.albums.actions.replay(await loadOne(client.albums, 2));
    await client.submit();
    await client.sync();

    const sizes = client.network.log.map(({ sent, received }) => sent.length + received.length);
    expect(Math.max(...sizes)).toBeLessThan(4000);
    expect((await app.stored("tracks", 1)).lyrics).toHaveLength(2 * size);
  });

  it("does not count towards the size of a plain client's save, or of a conflict", async () => {
    const app = await startLabel(d, { host: { limits: { maxReplyBytes: 20_000 } } });
    await app.sql(`update tracks set lyrics = '${"x".repeat(15_000)}'`);
    const trpc = app.plain("buyer");
    const changes = (await rowsOf(trpc, "tracks")).map((row) => update("tracks", row, { plays: 1 }));
    expect((await save(trpc, ...changes)).saved).toHaveLength(4);
    expect((await failureOf(save(trpc, ...changes))).data.conflicts).toHaveLength(4);
  });

  it("stays through this client's saves, loads and pulls, and leaves when another writer moves the row", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer");
    await client.sync();
    await loadOne(client.tracks, 1, WITH_LYRICS);
    await loadOne(client.albums, 1, { include: ["credits"], with: ["cover", "credits.portrait"] });
    client.tracks.update(client.tracks.get(1), { title: "mine" });
    client.tracks.add({ id: 9, lyrics: "new" });
    client.credits.update(client.credits.get(1), { name: "tuba" });
    await client.submit();
    await client.sync();
    await client.tracks.load();
    const lazies = () => [
      client.tracks.get(1).lyrics,
      client.tracks.get(9).lyrics,
      client.albums.get(1).cover,
      client.credits.get(2).portrait,
    ];
    expect(lazies()).toEqual([LYRICS, "new", "cover 1", "portrait 2"]);

    await app.sql("update tracks set plays = 1 where id = 1; update credits set name = 'theirs' where id = 1");
    await client.sync();
    expect(lazies()).toEqual([undefined, "new", undefined, "portrait 2"]);
  });

  it("stays when a pull overtakes the answer to this client's save", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer");
    client.tracks.update(await loadOne(client.tracks, 1, WITH_LYRICS), { title: "mine" });
    const held = client.network.holdReply("submit");
    const saving = client.submit();
    await held.answered;
    await client.tracks.load();
    held.release();
    await saving;
    expect(client.tracks.get(1)).toMatchObject({ title: "mine", lyrics: LYRICS });
  });

  const shout = trigger(d, "shout", "after update of title on tracks", {
    statements: "update tracks set lyrics = 'changed' where id = new.id;",
  });
  it.each([
    ["a handler", { rules: { onUpdate: () => ({ lyrics: "changed" }) } }],
    ["a trigger", { script: shout }],
  ])("leaves when %s changes it in this client's save, also if the reply is lost", async (_, options) => {
    for (const isLost of [false, true]) {
      const app = await startLabel(d, options);
      const client = await app.signIn("buyer");
      client.tracks.update(await loadOne(client.tracks, 1, WITH_LYRICS), { title: "mine" });
      if (isLost) client.network.dropReply("submit");
      await client.submit().catch(() => client.submit());
      expect(client.tracks.get(1).title).toBe("mine");
      expect(client.tracks.get(1)).not.toHaveProperty("lyrics");
      expect(client.network.log.at(-1).received).not.toContain("changed");
    }
  });

  it("shows on a row that was edited before it was loaded, and does not make that row stale", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer");
    const editor = openEditor(client);
    const seen = await loadOne(editor.tracks, 1);
    editor.tracks.update(seen, { title: "mine" });
    const form = FormObserver.for(editor.tracks, 1);
    form.getSnapshot().set("plays", 7);
    expect(await loadOne(editor.tracks, 1, WITH_LYRICS)).toMatchObject({ title: "mine", lyrics: LYRICS });
    expect(editor.tracks.entry(seen)).toMatchObject({ isStale: false, changedFields: ["title"] });
    expect(form.getSnapshot().values).toMatchObject({ plays: 7, lyrics: LYRICS });
    editor.undo();
    expect([editor.hasChanges, editor.tracks.get(1).lyrics]).toEqual([false, LYRICS]);
  });

  it("is loaded again by an open load that names it, each time that it leaves", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer");
    await client.sync();
    const load = watchLoad(client.tracks, { where: { id: 1 }, ...WITH_LYRICS });
    await expect.poll(() => load.rows[0]?.lyrics).toBe(LYRICS);
    for (const lyrics of ["a", "b", "c", "d", "e"]) {
      await app.sql(`update tracks set lyrics = '${lyrics}' where id = 1`);
      await client.sync();
      await expect.poll(() => load.rows[0].lyrics).toBe(lyrics);
    }
    load.close();
  });

  it("is pulled where syncSets names it, from the start if that is new, and is there offline", async () => {
    const app = await startLabel(d);
    const storage = memoryStorage();
    const before = await app.signIn("intern", { storage });
    await before.sync();
    await before.close();
    const syncSets = { tracks: { with: ["lyrics", "contract"] }, credits: { with: ["portrait"] } };
    const client = await app.signIn("intern", { storage, syncSets });
    await client.sync();
    await app.sql("update tracks set lyrics = 'theirs' where id = 2");
    await client.sync();
    await client.close();
    const offline = await app.signIn("intern", { storage, syncSets });
    expect(offline.tracks.list({ take: 2 }).map(({ lyrics, contract }) => [lyrics, contract])).toEqual([
      [LYRICS, undefined],
      ["theirs", undefined],
    ]);
    expect([offline.credits.get(1).portrait, offline.albums.get(1).cover]).toEqual(["portrait 1", undefined]);
  });

  it("comes with a rendered page, whether or not the cache has the row", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer");
    await loadOne(client.tracks, 1);
    expect(client.tracks.hydrate(await rowsOf(app.plain("buyer"), "tracks", { take: 2, ...WITH_LYRICS }))).toBe(true);
    expect(client.tracks.hydrate(await rowsOf(app.plain("buyer"), "tracks"))).toBe(true);
    expect(client.tracks.list().map(({ lyrics }) => lyrics)).toEqual([LYRICS, LYRICS, undefined, undefined]);
  });

  describe("in a conflict", () => {
    async function conflictOf(options, patch, theirs) {
      const app = await startLabel(d);
      const client = await app.signIn("buyer");
      client.tracks.update(await loadOne(client.tracks, 1, options), patch);
      await app.sql(`update tracks set ${theirs} where id = 1`);
      const [conflict] = (await failureOf(client.submit())).conflicts;
      const lyricsAfter = async (...resolution) => {
        conflict.resolve(...resolution);
        await client.submit();
        return (await app.stored("tracks", 1)).lyrics;
      };
      return { conflict, lyricsAfter, client };
    }

    it("is merged like any field, if the edit sets it", async () => {
      const { conflict, lyricsAfter } = await conflictOf(
        WITH_LYRICS,
        { lyrics: "ONE\ntwo\nthree" },
        "lyrics = 'one\ntwo\nTHREE'",
      );
      expect([conflict.fields, conflict.overlap]).toEqual([["lyrics"], []]);
      expect(await lyricsAfter("Merge")).toBe("ONE\ntwo\nTHREE");
    });

    it("is left to the other side, if the edit does not", async () => {
      const { conflict, lyricsAfter } = await conflictOf(
        WITH_LYRICS,
        { title: "mine" },
        "lyrics = 'theirs', plays = 1",
      );
      expect(conflict.fields).toEqual(["plays"]);
      expect(await lyricsAfter("ClientWins")).toBe("theirs");
    });

    it("is an overlap if it was set without being seen, since the other side may have set it too", async () => {
      const { conflict, lyricsAfter } = await conflictOf({}, { lyrics: "mine" }, "lyrics = 'theirs'");
      expect([conflict.overlap, conflict.store.lyrics]).toEqual([["lyrics"], "theirs"]);
      expect(await lyricsAfter("Merge", { lyrics: "both" })).toBe("both");
    });

    it("is not overwritten unseen by a restore", async () => {
      const { conflict, client } = await conflictOf({}, { lyrics: "mine" }, "lyrics = 'theirs', deleted = 1");
      conflict.resolve("Restore");
      expect((await failureOf(client.submit())).conflicts[0].overlap).toEqual(["lyrics"]);
    });

    it("is left to the other side by a ClientWins that restores its row", async () => {
      const { lyricsAfter } = await conflictOf(WITH_LYRICS, { title: "mine" }, "lyrics = 'theirs', deleted = 1");
      expect(await lyricsAfter("ClientWins")).toBe("theirs");
    });

    it("is an overlap if it was set from an older row, though a later version's value has been loaded", async () => {
      const app = await startLabel(d);
      const client = await app.signIn("buyer");
      const held = client.tracks.update(await loadOne(client.tracks, 1), { title: "mine" });
      await app.sql("update tracks set lyrics = 'theirs' where id = 1");
      await loadOne(client.tracks, 1, WITH_LYRICS);
      client.tracks.update(held, { lyrics: "unseen" });
      expect((await failureOf(client.submit({ onConflict: "Merge" }))).conflicts[0].overlap).toEqual(["lyrics"]);
    });

    it("keeps Merge from removing a child in which only it was changed", async () => {
      const app = await startLabel(d);
      const editor = openEditor(await app.signIn("buyer"));
      await loadOne(editor.albums, 1, { include: ["credits"] });
      editor.credits.remove(editor.credits.get(1));
      await app.sql("update credits set portrait = 'theirs' where id = 1");
      const { conflicts } = await failureOf(editor.submit({ onConflict: "Merge" }));
      expect(conflicts[0].children).toMatchObject([{ key: { id: 1 }, isContested: true }]);
    });

    it.each(["title = 'theirs'", "deleted = 1"])(
      "is left to the other side by a document's ClientWins, after %s",
      async (theirs) => {
        const app = await startLabel(d);
        const editor = openEditor(await app.signIn("buyer"));
        await loadOne(editor.albums, 1, { include: ["credits"], with: ["credits.portrait", "cover"] });
        editor.credits.update(editor.credits.get(1), { name: "mine" });
        if (theirs.startsWith("deleted")) editor.albums.update(editor.albums.get(1), { title: "mine" });
        await app.sql(
          `update credits set name = 'theirs', portrait = 'theirs'; update albums set cover = 'theirs', ${theirs}`,
        );
        await editor.submit({ onConflict: "ClientWins" });
        const [first, second, album] = [
          await app.stored("credits", 1),
          await app.stored("credits", 2),
          await app.stored("albums", 1),
        ];
        expect([first.name, first.portrait, second.portrait, album.cover]).toEqual([
          "mine",
          "theirs",
          "theirs",
          "theirs",
        ]);
      },
    );

    it("is judged by its stored value in a document", async () => {
      const app = await startLabel(d);
      const editor = openEditor(await app.signIn("buyer"));
      const album = await loadOne(editor.albums, 1, { include: ["credits"], with: ["cover", "credits.portrait"] });
      editor.albums.update(album, { cover: "mine" });
      editor.credits.update(editor.credits.get(1), { portrait: "mine" });
      await app.sql(
        "update credits set portrait = 'theirs' where id = 1; update credits set name = 'theirs' where id = 2",
      );
      const [conflict] = (await failureOf(editor.submit())).conflicts;
      expect([conflict.fields, conflict.overlap]).toEqual([[], []]);
      const children = conflict.children.map(({ key, fields, overlap, store }) => [
        key.id,
        fields,
        overlap,
        store.portrait,
      ]);
      expect(children).toEqual([
        [1, ["portrait"], ["portrait"], "theirs"],
        [2, ["name"], [], undefined],
      ]);
    });
  });

  it("ends an editor's history at a save that set it unseen", async () => {
    const app = await startLabel(d);
    const editor = openEditor(await app.signIn("buyer"));
    editor.tracks.update(await loadOne(editor.tracks, 1), { lyrics: "mine" });
    await editor.submit();
    expect(editor.canUndo).toBe(false);
  });

  it("is seen by rules", async () => {
    const seen = [];
    const rules = {
      validate: ({ row }) => void seen.push(row.lyrics),
      onUpdate: ({ store }) => void seen.push(store.lyrics),
    };
    const trpc = (await startLabel(d, { rules })).plain("intern");
    await save(trpc, update("tracks", (await rowsOf(trpc, "tracks"))[0], { plays: 1 }));
    expect(seen).toEqual([LYRICS, LYRICS]);
  });
});
