import { accessOf, memoryStorage, openEditor, watchLoad } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { FormObserver } from "../../dist/client/observers/form-observer.js";
import { http } from "../guest/existing.js";
import { insert, placesOf, refusal, rowsOf, save, update } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { atRest } from "../support/at-rest.js";
import { dialects } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { loadOne, startLabel } from "./label.js";

/** A storage, and all that it holds, with the notices of its latest writes. */
function openStorage() {
  const storage = memoryStorage();
  async function contents() {
    const connection = await storage.open();
    const [whole, journal] = [await connection.read(undefined), await connection.read(0)];
    return JSON.stringify([[...whole.cache], [...whole.modifications], journal.notices]);
  }
  return { storage, contents };
}

describe.each(dialects)("a restricted field on $name", (d) => {
  it("is in the rows of those with access, and in nobody else's", async () => {
    const app = await startLabel(d);
    for (const user of ["buyer", "auditor"]) {
      const client = await app.signIn(user);
      expect(await loadOne(client.tracks, 2, { include: ["album.credits"] })).toMatchObject({ cost: "secret cost 2" });
      expect(client.credits.get(1).fee).toBe("secret fee 1");
      const ordered = await rowsOf(app.plain(user), "tracks", {
        where: { cost: { gt: "secret cost 2" } },
        orderBy: { cost: "desc" },
      });
      expect(ordered.map(({ id }) => id)).toEqual([4, 3]);
    }
    for (const user of ["intern", "a user whom the rule does not know"]) {
      const [row] = await rowsOf(app.plain(user), "tracks", { take: 1 });
      expect(Object.keys(row)).toEqual(["id", "album_id", "title", "plays", "deleted", "version"]);
    }
  });

  it("is written only with write access, and the client says so at the edit", async () => {
    const app = await startLabel(d);
    const [row] = await rowsOf(app.plain("auditor"), "tracks");
    const changes = [update("tracks", row, { cost: "0" }), insert("tracks", { id: 9, cost: "0" })];
    const refused = await refusal(app.plain("auditor"), ...changes);
    expect([refused.code, placesOf(refused)]).toEqual([
      "FORBIDDEN",
      [
        [0, "cost"],
        [1, "cost"],
      ],
    ]);

    const auditor = await app.signIn("auditor");
    const track = await loadOne(auditor.tracks, 1);
    expect(() => auditor.tracks.update(track, { cost: "0" })).toThrow("tracks.cost: You may not write this field.");
    auditor.tracks.update(track, { ...track, title: "handed back whole" });
    await auditor.submit();
    expect((await save(app.plain("buyer"), changes[1])).saved[0].row.cost).toBe("0");
  });

  it("tells a screen its level, also offline after a restart, and in an editor", async () => {
    const app = await startLabel(d);
    const { storage } = openStorage();
    const first = await app.signIn("auditor", { storage });
    first.network.isOffline = true;
    expect((await failureOf(accessOf(first.albums))).code).toBe("NETWORK");
    first.network.isOffline = false;
    expect(await accessOf(openEditor(first).tracks)).toEqual({ cost: "read", margin: "read", contract: "read" });
    app.levels.auditor = "write";
    expect(await accessOf(first.albums)).toEqual({ budget: "write" });
    await first.close();

    const second = await app.signIn("auditor", { storage });
    second.network.isOffline = true;
    expect(await accessOf(second.albums)).toEqual({ budget: "write" });
  });

  it("leaves the cache, the edits, the conflicts, other tabs and the storage at the first reply after a loss", async () => {
    const app = await startLabel(d);
    const { storage, contents } = openStorage();
    const [client, otherTab] = [await app.signIn("buyer", { storage }), await app.signIn("buyer", { storage })];
    await client.tracks.load({ with: ["contract"], include: ["album.credits"] });
    client.tracks.update(client.tracks.get(1), { title: "saved" });
    await client.submit();
    const editor = openEditor(client, { keep: "album" });
    editor.credits.update(editor.credits.get(1), { name: "tuba" });
    client.tracks.update(client.tracks.get(2), { title: "in conflict" });
    await app.sql("update tracks set title = 'theirs' where id = 2; update credits set name = 'theirs' where id = 2");
    await Promise.all([failureOf(editor.submit()), failureOf(client.submit())]);
    openEditor(client, { keep: "open" }).tracks.update(client.tracks.get(3), { title: "open" });
    await client.flush();
    expect(await contents()).toContain("secret");

    app.levels.buyer = "none";
    await client.albums.load({ take: 0 });
    const shown = [
      client.tracks.list(),
      client.albums.list(),
      client.conflicts,
      editor.credits.list(),
      editor.conflicts,
    ];
    expect(JSON.stringify(shown)).not.toContain("secret");
    await client.flush();
    expect(await contents()).not.toContain("secret");
    await expect.poll(() => JSON.stringify(otherTab.tracks.list())).toMatch(/^(?!.*secret).*in conflict/);

    client.conflicts[0].resolve("ClientWins");
    await client.submit();
    expect(await app.stored("tracks", 2)).toMatchObject({ title: "in conflict", cost: "secret cost 2" });
  });

  it("is not brought back by a reply or a page from before the loss", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer");
    const rendered = await rowsOf(app.plain("buyer"), "albums");
    const held = client.network.holdReply("load");
    const slow = client.tracks.load();
    await held.answered;
    app.levels.buyer = "none";
    await accessOf(client.tracks);
    held.release();
    client.albums.hydrate(rendered);
    expect(JSON.stringify([(await slow).rows, client.albums.list()])).toMatch(/^(?!.*secret).*track 4.*second/);
  });

  it("is not brought back by another tab's reply from before the loss", async () => {
    const app = await startLabel(d);
    const storage = memoryStorage();
    const [slowTab, otherTab] = [await app.signIn("buyer", { storage }), await app.signIn("buyer", { storage })];
    await slowTab.albums.load();
    const held = slowTab.network.holdReply("load");
    const slow = slowTab.tracks.load();
    await held.answered;
    app.levels.buyer = "none";
    await accessOf(otherTab.tracks);
    await expect.poll(() => slowTab.albums.get(1).budget).toBeUndefined();
    held.release();
    expect(JSON.stringify((await slow).rows)).toMatch(/^(?!.*secret).*track 4/);
  });

  it("leaves forms, whether or not they are dirty, and the cursor of an open load", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer");
    const load = watchLoad(client.tracks, { orderBy: { cost: "asc" }, take: 2 });
    await expect.poll(() => load.next).not.toBeNull();
    const [dirty, stale] = [FormObserver.for(client.tracks, 1), FormObserver.for(client.tracks, 2)];
    dirty.getSnapshot().set("title", "typing");
    expect(stale.getSnapshot().values.cost).toBe("secret cost 2");
    await app.sql("update tracks set plays = 1 where id = 2");
    app.levels.buyer = "none";
    await client.tracks.load();
    expect(JSON.stringify([dirty.getSnapshot(), stale.getSnapshot()])).toMatch(/^(?!.*secret).*typing.*track 2/);
    expect(dirty.getSnapshot()).toBe(dirty.getSnapshot());
    expect([load.next, load.rows]).toEqual([null, []]);
    load.close();
  });

  it("does not keep a user who has lost it from undoing a delete", async () => {
    const app = await startLabel(d);
    const editor = openEditor(await app.signIn("buyer"));
    editor.tracks.remove(await loadOne(editor.tracks, 1));
    await editor.submit();
    app.levels.buyer = "none";
    editor.undo();
    await editor.submit();
    expect(JSON.stringify(editor.tracks.get(1))).toMatch(/^(?!.*secret).*track 1/);
  });

  it("goes also if the only reply is a refusal", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer", { syncSets: { tracks: { where: { margin: { gt: 0 } } } } });
    await client.sync();
    app.levels.buyer = "none";
    expect((await failureOf(client.sync())).message).toContain('no field "margin"');
    expect(client.tracks.get(1)).not.toHaveProperty("cost");
  });

  it("makes a synced cache and a live load follow a change of access, either way", async () => {
    const app = await startLabel(d);
    const [synced, live] = [await app.signIn("intern"), await app.signIn("intern")];
    await synced.sync();
    const load = watchLoad(live.tracks, { take: 1 }, { live: true });
    await expect.poll(() => load.rows.length).toBe(1);
    await atRest(app, live.network);
    for (const [level, cost] of [
      ["read", "secret cost 1"],
      ["none", undefined],
    ]) {
      app.levels.intern = level;
      await synced.sync();
      expect([synced.tracks.list().length, synced.tracks.get(1).cost]).toEqual([4, cost]);
      // A stream looks at its caller's rules when anything is written.
      await app.sql("update albums set title = title || '!' where id = 2");
      await expect.poll(() => load.rows[0].cost).toBe(cost);
    }
    load.close();
  });

  it("keeps an edit of it whose author has lost access, until the row is saved without it", async () => {
    const app = await startLabel(d);
    const client = await app.signIn("buyer");
    const track = client.tracks.update(await loadOne(client.tracks, 1), { title: "mine", cost: "typed" });
    app.levels.buyer = "none";
    expect((await failureOf(client.submit())).message).toContain('"cost"');
    expect(client.tracks.get(1).cost).toBe("typed");
    client.tracks.update(client.tracks.get(track), {});
    await client.submit();
    expect(await app.stored("tracks", 1)).toMatchObject({ title: "mine", cost: "secret cost 1" });
  });

  describe.each(["intern", "auditor"])("survives what the %s does without it", (user) => {
    const kept = { title: "mine", margin: 15, lyrics: "one\ntwo\nthree", contract: "secret contract 1" };
    const expectKept = async (app) => {
      const { margin, ...row } = await app.stored("tracks", 1);
      expect({ ...row, margin: Number(margin) }).toMatchObject({ ...kept, cost: "raised" });
      expect(Number(row.deleted)).toBe(0);
    };

    it.each([
      ["ClientWins", "title = 'theirs'"],
      ["Merge", "plays = 1"],
      ["ClientWins", "deleted = 1"],
      ["Restore", "deleted = 1"],
    ])("%s after %s", async (resolution, theirs) => {
      const app = await startLabel(d, {
        rules: { onInsert: ({ values }) => ({ cost: values.cost ?? "a new row's" }) },
      });
      const client = await app.signIn(user);
      client.tracks.update(await loadOne(client.tracks, 1), { title: "mine" });
      await app.sql(`update tracks set cost = 'raised', ${theirs} where id = 1`);
      await client.submit({ onConflict: resolution });
      await expectKept(app);
    });

    it("an insert under the row's key, which wins on the client or on the server", async () => {
      for (const rules of [{}, { onConflict: () => "ClientWins" }]) {
        const app = await startLabel(d, { rules });
        await app.sql("update tracks set cost = 'raised'");
        const client = await app.signIn(user);
        client.tracks.add({ id: 1, title: "mine" });
        await client.submit({ onConflict: "ClientWins" });
        await expectKept(app);
      }
    });

    it("an HTTP PUT", async () => {
      const app = await startLabel(d);
      await app.sql("update tracks set cost = 'raised'");
      const { etag } = await http(app, "GET", "/tracks/1", { headers: as(user) });
      const headers = { ...as(user), "if-match": etag };
      expect((await http(app, "PUT", "/tracks/1", { body: '{"title":"mine"}', headers })).status).toBe(200);
      await expectKept(app);
    });
  });

  it("has another ETag once it is hidden, so that no browser keeps the reply that had it", async () => {
    const app = await startLabel(d);
    const { etag } = await http(app, "GET", "/tracks/1", { headers: as("buyer") });
    app.levels.buyer = "none";
    const again = await http(app, "GET", "/tracks/1", { headers: { ...as("buyer"), "if-none-match": etag } });
    expect([again.status, again.body.cost]).toEqual([200, undefined]);
  });

  it("is left out of a receipt's answer once access is lost", async () => {
    const app = await startLabel(d);
    const trpc = app.plain("buyer");
    const changeset = {
      id: "once",
      changes: [update("tracks", (await rowsOf(trpc, "tracks"))[0], { cost: "secret too" })],
    };
    expect((await trpc.submit.mutate(changeset)).saved[0].row.cost).toBe("secret too");
    app.levels.buyer = "none";
    expect(JSON.stringify(await trpc.submit.mutate(changeset))).toMatch(/^(?!.*secret).*track 1/);
  });

  it("is not shared between two users' pulls of the same rows", async () => {
    const app = await startLabel(d);
    const clients = await Promise.all(["intern", "buyer", "intern", "buyer"].map((user) => app.signIn(user)));
    for (const cost of ["secret cost 1", "raised"]) {
      await app.sql(`update tracks set cost = '${cost}' where id = 1`);
      await Promise.all(clients.map((client) => client.sync()));
      expect(clients.map((client) => client.tracks.get(1).cost)).toEqual([undefined, cost, undefined, cost]);
    }
  });

  it("is still seen by rules, whose issue on it is put on the row for a user without access", async () => {
    const validate = ({ row }) => (row.cost?.startsWith("secret") ? { cost: "Is not settled." } : undefined);
    const app = await startLabel(d, { rules: { validate } });
    const change = update("tracks", (await rowsOf(app.plain("intern"), "tracks"))[0], { title: "mine" });
    expect(placesOf(await refusal(app.plain("buyer"), change))).toEqual([[0, "cost"]]);
    const hidden = await refusal(app.plain("intern"), change);
    expect([placesOf(hidden), hidden.message]).toEqual([[[0, null]], "tracks: Is not settled."]);
  });

  it.each([true, { cost: true }, { cost: "Read" }, { title: "none" }])(
    "is granted to nobody by a rule that answers %j",
    async (answer) => {
      const app = await startLabel(d, { rules: { access: () => answer } });
      expect((await failureOf(rowsOf(app.plain("buyer"), "tracks"))).data.code).toBe("INTERNAL_SERVER_ERROR");
      expect(app.errors[0].error.message).toContain("The access rule of tracks");
    },
  );
});
