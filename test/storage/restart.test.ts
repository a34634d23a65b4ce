import { describe, expect, it } from "vitest";
import { edit, helpdesk, states } from "../client/desk.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { observed, storages } from "./storages.js";

/** All that an application can see of a client's rows and edits. */
function picture(desk) {
  const conflictData = ({ resolve: _, ...data }) => data;
  const sets = ["tickets", "comments", "steps", "tags", "events"].map((name) =>
    desk[name].list().map((row) => {
      const { conflict, ...entry } = desk[name].entry(row);
      return { row, entry, conflict: conflict && conflictData(conflict) };
    }),
  );
  return { sets, pending: desk.pending, conflicts: desk.conflicts.map(conflictData) };
}

describe.each(dialects)("a durable client on $name", (d) => {
  const { start, synced } = helpdesk(d);

  it.each(storages)("comes back from $name in every state, and applies each edit once", async ({ create }) => {
    const [app, storage] = [await start(synced), create()];
    let { desk, network } = await app.loaded({ storage });
    const restart = async (expected) => {
      const before = picture(desk);
      await desk.close();
      ({ desk, network } = await app.connect({ storage }));
      expect([states(desk), picture(desk), network.log]).toEqual([expected, before, []]);
    };

    const draft = desk.tickets.add({ title: "Modem", details: { constructor: [1] } });
    desk.steps.add({ ticketId: draft.id, label: "Dial" });
    desk.tickets.actions.raise(desk.tickets.get(1), 2);
    desk.comments.remove(desk.comments.get(1));
    await restart(["open"]);

    await desk.enqueue();
    desk.tags.add({ ticketId: draft.id, name: "new" });
    desk.tickets.update(draft, { priority: 4 });
    await restart(["queued", "open"]);

    network.dropReply("submit");
    await failureOf(desk.submit());
    await restart(["sent", "sent"]);

    edit(desk.tickets, 2, { title: "Mine" });
    await desk.enqueue();
    edit(desk.tickets, 3, { title: "Refused" });
    await desk.enqueue();
    await app.sql("update tickets set priority = 7 where id = 2");
    await desk.sync();
    await restart(["parked", "parked"]);
    expect(desk.tickets.entry(3).errors).toHaveLength(1);

    desk.conflicts[0].resolve("Merge");
    desk.tickets.rejectChanges(3);
    await restart(["parked"]);

    await desk.sync();
    await restart([]);
    const stored = await app.column("select title || priority from tickets order by id");
    expect(stored).toEqual(["Printer3", "Mine7", "Router1", "Modem4"]);
    expect(picture(desk)).toEqual(picture((await app.loaded()).desk));
    expect([desk.steps.list().length, desk.tags.list().length, desk.comments.list()]).toEqual([3, 2, []]);
  });

  it("throws the cache away with no edit or base lost, and downloads afresh", async () => {
    const [app, storage] = [await start(synced), observed()];
    const { desk: first } = await app.loaded({ storage });
    const edited = edit(first.tickets, 1, { title: "Mine" });
    await first.clearCache();
    await first.close();
    expect((await (await storage.open()).read()).cache).toEqual([]);

    const { desk } = await app.connect({ storage });
    expect([desk.tickets.list(), desk.tickets.entry(1).isStale]).toEqual([[edited], false]);
    await app.sql("update tickets set priority = 7 where id = 1");
    await desk.sync();
    expect(desk.tickets.list()).toHaveLength(3);
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ fields: ["priority"] }]);
  });

  it("writes the same for one edit, however large the cache is and however many edits are pending", async () => {
    const [app, storage] = [await start(synced), observed()];
    const { desk } = await app.loaded({ storage });
    const costOfEditing = async (id) => {
      await desk.flush();
      storage.batches.length = 0;
      edit(desk.tickets, id, { title: "Mine" });
      await desk.flush();
      return storage.batches.map(({ cache, modifications }) => [cache.length, modifications.length]);
    };
    desk.events.add({ text: "Opens the changeset" });
    expect(await costOfEditing(1)).toEqual([[0, 1]]);
    await app.sql(`insert into events (text) values ${Array(2000).fill("('Old')").join()}`);
    await desk.sync();
    for (let at = 0; at < 200; at++) desk.events.add({ text: "New" });
    expect(await costOfEditing(2)).toEqual([[0, 1]]);
  });
});
