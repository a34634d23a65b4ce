import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk } from "./desk.js";

const URGENT = { ticketId: 1, name: "urgent" };

describe.each(dialects)("edits of one row in several changesets, on $name", (d) => {
  const { start } = helpdesk(d);

  it("keeps a row that replaces a conflicting one out of that conflict's merge", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const edited = edit(desk.tags, URGENT, { color: "blue" });
    await desk.enqueue();
    desk.tags.remove(edited);
    desk.tags.add({ ...URGENT, color: "gold" });
    await app.sql("update tags set color = 'green'");
    await desk.sync();
    expect(desk.conflicts).toMatchObject([{ current: { color: "blue" } }]);
    desk.conflicts[0].resolve("Merge", { color: "teal" });
    await desk.submit({ onConflict: "ClientWins" });
    expect(await app.column("select color from tags")).toEqual(["gold"]);
  });

  it("keeps the edits of both when a load shows a new row beside its draft", async () => {
    const app = await start();
    const { desk, network } = await app.connect();
    const draft = desk.tickets.add({ title: "New" });
    const reply = network.holdReply("submit");
    const saving = desk.submit();
    await reply.answered;
    desk.tickets.update(draft, { priority: 5 });
    desk.tickets.update((await desk.tickets.load({ where: { title: "New" } })).rows[0], { note: "Both" });
    reply.release();
    await saving;
    await desk.submit();
    expect(await app.sql("select priority, note from tickets where title = 'New'")).toEqual([
      { priority: 5, note: "Both" },
    ]);
  });

  it.each([
    ["added again", [{ color: "gold" }]],
    ["added again and removed again", []],
  ])("does what was last asked of a queued new row that is removed and %s", async (_, expected) => {
    const app = await start();
    const { desk } = await app.connect();
    const key = { ticketId: 2, name: "new" };
    const draft = desk.tags.add({ ...key, color: "blue" });
    await desk.enqueue();
    desk.tags.remove(draft);
    const again = desk.tags.add({ ...key, color: "gold" });
    if (expected.length === 0) desk.tags.remove(again);
    await desk.submit();
    expect(await app.sql("select color from tags where name = 'new'")).toEqual(expected);
  });

  it("shows a refusal on its row although a later changeset edits that row", async () => {
    const { desk } = await (await start()).loaded();
    for (const title of ["Refused", "Fine"]) {
      edit(desk.tickets, 1, { title });
      await desk.enqueue();
    }
    await desk.sync();
    expect(desk.tickets.entry(1).errors).toEqual([{ field: "title", message: "Is not wanted." }]);
  });

  it("lets go of a changeset that was made while the server was known to be out of reach", async () => {
    const { desk, network } = await (await start()).loaded();
    network.isOffline = true;
    await failureOf(desk.tickets.load());
    edit(desk.tickets, 1, { title: "Second thoughts" });
    expect((await failureOf(desk.submit())).code).toBe("NETWORK");
    expect([desk.rejectChanges(), desk.hasChanges]).toEqual([true, false]);
  });

  it("drops a new child's queued edits with its parked insert when the parent is removed", async () => {
    const { desk } = await (await start()).loaded();
    const step = desk.steps.add({ ticketId: 1, label: "New" });
    edit(desk.tickets, 2, { title: "Refused" });
    await desk.enqueue();
    desk.steps.update(step, { label: "Newer" });
    await desk.enqueue();
    await desk.sync();
    desk.tickets.remove(desk.tickets.get(1));
    expect(desk.steps.list()).toEqual([]);
    expect(desk.pending.flatMap(({ changes }) => changes.map(({ set }) => set))).toEqual(["tickets", "tickets"]);
  });

  it("takes a value for an edit although the row that was replaced had it", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const old = edit(desk.tags, URGENT, { color: "blue" });
    await desk.enqueue();
    desk.tags.remove(old);
    const draft = desk.tags.add(URGENT);
    await desk.enqueue();
    desk.tags.update(draft, { color: "blue" });
    await desk.submit();
    expect(await app.column("select color from tags")).toEqual(["blue"]);
  });

  it.each(["delete-delete", "update-delete"])(
    "keeps a row that is added again behind a %s conflict that the store wins",
    async (kind) => {
      const app = await start();
      const { desk } = await app.loaded();
      if (kind === "update-delete") edit(desk.tags, URGENT, { color: "blue" });
      else desk.tags.remove(desk.tags.get(URGENT));
      await desk.enqueue();
      if (kind === "update-delete") desk.tags.remove(desk.tags.get(URGENT));
      desk.tags.add({ ...URGENT, color: "new" });
      await desk.enqueue();
      await app.sql("delete from tags");
      await desk.submit({ onConflict: "StoreWins" });
      expect(await app.column("select color from tags")).toEqual(["new"]);
    },
  );
});
