import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, states } from "./desk.js";
import { library } from "./library.js";

const remove = (set, key) => set.remove(set.get(key));
const RETITLE = "update docs set title = 'Theirs' where id = 1";
const PLACES = "select folder_id from docs order by id";

describe.each(dialects)("the queue's order across foreign keys on $name", (d) => {
  const start = library(d);

  /** Doc 1's move from folder 1 to folder 2 is parked by a conflict. */
  async function withParkedMove(sets = undefined) {
    const scene = await start(sets);
    edit(scene.client.docs, 1, { folderId: 2 });
    await scene.app.sql(RETITLE);
    await failureOf(scene.client.submit());
    return scene;
  }

  it.each([
    ["its folder", "folders", undefined],
    ["its folder's shelf", "shelves", undefined],
    ["a shelf, when the folder between them is not loaded", "shelves", ["shelves", "docs"]],
  ])("keeps a doc whose move is parked from the delete of %s", async (_, set, loaded) => {
    const { app, client, column } = await start(loaded);
    edit(client.docs, 1, { folderId: 2 });
    await client.enqueue();
    remove(client[set], 1);
    await client.enqueue();
    await app.sql(RETITLE);
    await client.sync();
    expect(states(client)).toEqual(["parked", "queued"]);

    client.conflicts[0].resolve("Merge");
    await client.sync();
    expect(await column(PLACES)).toEqual([2, 2]);
    expect(await column("select id from folders order by id")).toEqual([2, 3]);
  });

  it("holds back the delete of the folder that a parked move joins", async () => {
    const { client, column } = await withParkedMove();
    remove(client.folders, 2);
    expect((await failureOf(client.submit())).code).toBe("CONFLICT");
    expect(await column(PLACES)).toEqual([1, 2]);
  });

  it("lets deletes and edits go that the parked move has nothing to do with", async () => {
    const { client, column } = await withParkedMove();
    remove(client.shelves, 3);
    edit(client.folders, 1, { name: "Renamed" });
    await client.submit();
    expect(await column("select name from folders order by id")).toEqual(["Renamed", "Two"]);
  });

  it("keeps a delete behind a refused move that is tried again", async () => {
    const { client, column } = await start();
    edit(client.docs, 1, { folderId: 2, title: "Refused" });
    await failureOf(client.submit());
    remove(client.folders, 1);
    await failureOf(client.submit());
    expect(await column(PLACES)).toEqual([1, 2]);

    edit(client.docs, 1, { title: "Mended" });
    await client.submit();
    expect(await column(PLACES)).toEqual([2, 2]);
    expect(client.hasChanges).toBe(false);
  });

  it("keeps a delete behind a parked move that is amended", async () => {
    const { client, column } = await withParkedMove();
    remove(client.shelves, 1);
    await client.enqueue();
    edit(client.docs, 1, { body: "More" });
    await failureOf(client.submit());
    expect(await column(PLACES)).toEqual([1, 2]);
  });

  it.each([
    ["before it is resolved", false],
    ["after it is resolved", true],
  ])("keeps a doc from moving under a parked delete, %s", async (_, isResolved) => {
    const { app, client, column } = await start();
    remove(client.shelves, 3);
    await app.sql("update shelves set code = 'Theirs' where id = 3");
    await failureOf(client.submit());
    if (isResolved) client.conflicts[0].resolve("ClientWins");
    edit(client.docs, 1, { folderId: 3 });
    await client.enqueue();
    await client.sync();
    if (!isResolved) client.conflicts[0].resolve("ClientWins");
    await client.sync();
    expect(await column(PLACES)).toEqual([1, 2]);
    expect(client.docs.entry(1).errors).toMatchObject([{ field: "folderId" }]);
  });

  describe("when a move goes in one changeset with the delete of its new place", () => {
    const lostPlace = (field) => [{ field, message: expect.stringContaining("a row that this save deletes") }];

    it.each([
      ["its folder", "folders"],
      ["its folder's shelf", "shelves"],
    ])("refuses it for %s, and saves the rest once the user has chosen another", async (_, set) => {
      const { client, column } = await start();
      remove(client[set], 3);
      edit(client.docs, 1, { folderId: 3, body: "Mine" });
      expect((await failureOf(client.submit())).code).toBe("UNPROCESSABLE_CONTENT");
      expect(client.docs.entry(1).errors).toMatchObject(lostPlace("folderId"));
      expect(await column(PLACES)).toEqual([1, 2]);

      edit(client.docs, 1, { folderId: 2 });
      await client.submit();
      expect(await column(PLACES)).toEqual([2, 2]);
      expect(await column("select id from folders order by id")).toEqual([1, 2]);
    });

    it("refuses it when the client has joined the two", async () => {
      const { app, client, column } = await start();
      remove(client.folders, 3);
      edit(client.docs, 1, { body: "Mine" });
      await app.sql(RETITLE);
      await failureOf(client.submit());
      client.conflicts[0].resolve("Merge");
      edit(client.docs, 1, { folderId: 3 });
      await failureOf(client.submit());
      expect(client.docs.entry(1).errors).toMatchObject(lostPlace("folderId"));
      expect(await column(PLACES)).toEqual([1, 2]);
    });

    it("refuses a new folder on the shelf, and the move into that", async () => {
      const { client, column } = await start();
      remove(client.shelves, 3);
      const folder = client.folders.add({ shelfId: 3, name: "New" });
      edit(client.docs, 1, { folderId: folder.id });
      await failureOf(client.submit());
      expect(client.folders.entry(folder).errors).toMatchObject(lostPlace("shelfId"));
      expect(await column(PLACES)).toEqual([1, 2]);
    });

    it.each([
      ["would be set to null", { docId: 2 }, "folders", "docId"],
      ["names its parent by another field than the key", { shelfCode: "B" }, "shelves", "shelfCode"],
    ])("refuses a foreign key that %s", async (_, patch, set, field) => {
      const { app, client } = await start();
      remove(client[set], 2);
      edit(client.labels, 1, patch);
      await failureOf(client.submit());
      expect(client.labels.entry(1).errors).toMatchObject(lostPlace(field));
      expect(await app.sql("select doc_id, shelf_code from labels")).toEqual([{ doc_id: 1, shelf_code: null }]);
    });

    it("refuses it though another row takes over the unique value that it names", async () => {
      const { app, client } = await start();
      edit(client.labels, 1, { shelfCode: "B" });
      remove(client.shelves, 2);
      edit(client.shelves, 3, { code: "B" });
      await failureOf(client.submit());
      expect(client.labels.entry(1).errors).toMatchObject(lostPlace("shelfCode"));
      expect(await app.sql("select id from labels")).toEqual([{ id: 1 }]);
    });

    it("lets a moved row go with another of its parents, which it had before", async () => {
      const { app, client, column } = await start();
      edit(client.labels, 1, { shelfCode: "C" });
      await client.submit();
      edit(client.labels, 1, { docId: 2 });
      remove(client.shelves, 3);
      await client.submit();
      expect(await app.sql("select id from labels")).toEqual([]);
      expect(await column(PLACES)).toEqual([1, 2]);
    });
  });

  it("sends a resolved move ahead of the later delete of its new folder, in one submit", async () => {
    const { client, column } = await withParkedMove();
    client.conflicts[0].resolve("Merge");
    remove(client.folders, 2);
    const { saved } = await client.submit();
    expect(saved.map(({ set }) => set)).toEqual(["docs", "folders"]);
    expect(await column(PLACES)).toEqual([]);
    expect(client.hasChanges).toBe(false);
  });

  it("lets the user clear what a refused delete was restricted by", async () => {
    const { app, client, column } = await start();
    await app.sql("insert into remarks (id, doc_id) values (1, 1)");
    await client.remarks.load();
    remove(client.folders, 1);
    await failureOf(client.submit());
    remove(client.remarks, 1);
    await client.submit();
    expect(await column(PLACES)).toEqual([2]);
  });

  it("follows a foreign key that names its parent by another field than the key", async () => {
    const { app, client, column } = await start();
    client.shelves.add({ code: "D" });
    edit(client.docs, 1, { body: "Mine" });
    await client.enqueue();
    client.labels.add({ text: "Blue", shelfCode: "D" });
    await client.enqueue();
    await app.sql(RETITLE);
    await client.sync();
    expect(states(client)).toEqual(["parked", "queued"]);

    client.conflicts[0].resolve("Merge");
    await client.sync();
    expect(await column("select shelf_code from labels where text = 'Blue'")).toEqual(["D"]);
  });
});
