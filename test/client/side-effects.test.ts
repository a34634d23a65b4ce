import { memoryStorage } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, ids, until } from "./desk.js";
import { library } from "./library.js";

describe.each(dialects)("a save's side effects on $name", (d) => {
  const start = library(d);
  const DISCUSSED = { title: "Mine", status: "discussed" };

  it.each([
    ["the cached row", (client) => client.docs.get(1)],
    ["a form from before", (_, form) => form],
    ["a copy from before", (_, form) => ({ ...form })],
  ])("cause no conflict with an edit of %s, which does not undo them", async (_, seen) => {
    const { client } = await start();
    const form = client.docs.get(1);
    client.remarks.add({ docId: 1 });
    await client.submit();
    expect(client.docs.get(1).status).toBe("discussed");
    const row = seen(client, form);
    client.docs.update(row, { title: "Mine", status: row.status });
    await client.submit();
    expect(client.docs.get(1)).toMatchObject(DISCUSSED);
  });

  it.each([
    ["the reply", async () => {}],
    ["a receipt", async () => {}],
    ["a pruned receipt", (app) => app.host.prune({ before: new Date(8e15) })],
  ])("move a queued edit, from %s", async (source, meanwhile) => {
    const { app, client, network } = await start();
    client.remarks.add({ docId: 1 });
    await client.enqueue();
    edit(client.docs, 1, { title: "Mine" });
    await client.enqueue();
    if (source !== "the reply") {
      network.dropReply("submit");
      await failureOf(client.submit());
    }
    await meanwhile(app);
    await client.submit();
    expect(client.docs.get(1)).toMatchObject(DISCUSSED);
  });

  it("do not hide another's write from before them", async () => {
    const { app, client } = await start();
    const form = client.docs.get(1);
    await app.sql("update docs set title = 'Theirs' where id = 1");
    client.remarks.add({ docId: 1 });
    await client.submit();
    client.docs.update(form, { title: "Mine" });
    expect((await failureOf(client.submit())).conflicts).toMatchObject([{ overlap: ["title"] }]);
  });

  it("do not hide another's write from after them, when they come from a receipt", async () => {
    const { app, client, network } = await start();
    const form = client.docs.get(1);
    client.remarks.add({ docId: 1 });
    network.dropReply("submit");
    await failureOf(client.submit());
    await app.sql("update docs set title = 'Theirs' where id = 1");
    await client.submit();
    expect(client.docs.get(1).title).toBe("Theirs");
    client.docs.update(form, { title: "Mine" });
    expect((await failureOf(client.submit())).conflicts).toMatchObject([{ overlap: ["title"] }]);
  });

  it("do not make a resolved conflict come back", async () => {
    const { app, client } = await start();
    edit(client.docs, 1, { title: "Mine" });
    await app.sql("update docs set body = 'Theirs' where id = 1");
    const { conflicts } = await failureOf(client.submit());
    client.remarks.add({ docId: 1 });
    await client.submit();
    conflicts[0].resolve("Merge");
    await client.submit();
    expect(client.docs.get(1)).toMatchObject({ ...DISCUSSED, body: "Theirs" });
  });

  it("take a cascade's rows from the cache, and removing one of them again is no conflict", async () => {
    const { client } = await start();
    const [shelf, doc, label] = [client.shelves.get(1), client.docs.get(1), client.labels.get(1)];
    client.shelves.remove(shelf);
    await client.submit();
    expect([ids(client.folders.list()), ids(client.docs.list())]).toEqual([[2, 3], [2]]);
    client.docs.remove(doc);
    client.shelves.remove(shelf);
    client.labels.update(label, { text: "Mine" });
    await client.submit();
    expect(client.labels.get(1)).toMatchObject({ docId: null, text: "Mine" });
  });

  it("settle a queued removal of a row that they took", async () => {
    const { client } = await start();
    client.folders.remove(client.folders.get(1));
    await client.enqueue();
    client.docs.remove(client.docs.get(1));
    await client.submit();
    expect(client.hasChanges).toBe(false);
  });

  it("keep a queued edit of a row that they took, as a conflict", async () => {
    const { client } = await start();
    client.folders.remove(client.folders.get(1));
    await client.enqueue();
    edit(client.docs, 1, { title: "Mine" });
    const { conflicts } = await failureOf(client.submit());
    expect(conflicts).toMatchObject([{ kind: "update-delete", current: { title: "Mine" } }]);
  });

  it.each(["open", "parked"])(
    "settle the removal of an edited row that they took, after a restart, when its edit is %s",
    async (state) => {
      const storage = memoryStorage();
      const { app, client } = await start(undefined, { storage });
      client.folders.remove(client.folders.get(1));
      await client.enqueue();
      edit(client.docs, 1, { title: "Mine" });
      await client.sync();
      if (state === "parked") await failureOf(client.submit());
      await client.close();
      const next = await app.client({ storage });
      next.docs.remove(next.docs.get(1));
      await next.submit();
      expect([next.hasChanges, next.docs.get(1)]).toEqual([false, undefined]);
    },
  );

  it("reach another tab", async () => {
    const storage = memoryStorage();
    const { app, client } = await start(undefined, { storage });
    await client.flush();
    const other = await app.client({ storage });
    const [first, second] = [other.docs.get(1), other.docs.get(2)];
    client.remarks.add({ docId: 1 });
    client.folders.remove(client.folders.get(2));
    await client.submit();
    await until(other, () => !other.docs.get(2));
    other.docs.update(first, { ...first, title: "Mine" });
    other.docs.remove(second);
    await other.submit();
    expect(other.docs.list()).toMatchObject([DISCUSSED]);
  });
});
