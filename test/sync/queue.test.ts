import { describe, expect, it } from "vitest";
import { edit, helpdesk, states } from "../client/desk.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { batchesOn } from "./batches.js";

/** Seals each function's edits as one changeset, and gives the ids. */
async function enqueueEach(desk, ...steps) {
  const ids = [];
  for (const step of steps) {
    step();
    ids.push((await desk.enqueue()).id);
  }
  return ids;
}

describe.each(dialects)("the queue on $name", (d) => {
  const { start, synced } = helpdesk(d);

  it("sends changesets in order, each on the versions and keys that the earlier ones got", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    const settled = [];
    desk.onSettled(({ id, outcome }) => settled.push([id, outcome]));
    expect(await desk.enqueue()).toEqual({ id: null });
    let draft = {};
    let tag = {};
    const ids = await enqueueEach(
      desk,
      () => {
        draft = desk.tickets.add({ title: "Modem" });
      },
      () => {
        tag = desk.tags.add({ ticketId: draft.id, name: "new" });
        edit(desk.comments, 1, { ticketId: draft.id });
      },
      () => [desk.tickets.update(draft, { priority: 2 }), desk.tags.update(tag, { color: "blue" })],
      () => [desk.tickets.actions.raise(draft, 3), edit(desk.comments, 1, { body: "Moved" })],
      () => desk.tags.remove(tag),
      () => desk.tags.add({ ticketId: draft.id, name: "new", weight: 1 }),
      () => desk.tags.update(tag, { weight: 2 }),
    );
    expect([desk.status.queued, network.messages("submit")]).toEqual([7, []]);

    await desk.sync();
    expect(
      batchesOn(network)
        .flat()
        .map(({ id }) => id),
    ).toEqual(ids);
    expect(settled).toEqual(ids.map((id) => [id, "saved"]));
    const joined = `select priority, body, color, weight from tickets t
      join comments c on c.ticket_id = t.id join tags g on g.ticket_id = t.id`;
    expect(await app.sql(joined)).toEqual([{ priority: 5, body: "Moved", color: null, weight: 2 }]);
    expect(desk.status).toMatchObject({ queued: 0, parked: 0, error: null, syncedAt: expect.any(Date) });
  });

  it("parks a conflict with its dependants only, and sends them all once it is resolved", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const settled = [];
    desk.onSettled((each) => settled.push(each));
    let draft = {};
    const [stale, sameRow, newRow, indirect, free] = await enqueueEach(
      desk,
      () => {
        edit(desk.tickets, 2, { title: "Mine" });
        draft = desk.tickets.add({ title: "Modem" });
      },
      () => [edit(desk.tickets, 2, { note: "Later" }), edit(desk.tickets, 3, { note: "Along" })],
      () => desk.comments.add({ ticketId: draft.id, body: "Slow" }),
      () => edit(desk.tickets, 3, { priority: 3 }),
      () => desk.comments.add({ ticketId: 2, body: "Free" }),
    );
    await app.sql("update tickets set priority = 7 where id = 2");
    await desk.sync();
    expect(settled.splice(0)).toMatchObject([
      { id: stale, outcome: "conflict", error: { conflicts: [{ key: { id: 2 } }] } },
      { id: free, outcome: "saved" },
    ]);
    expect(desk.status).toMatchObject({ parked: 1, queued: 3 });

    desk.conflicts[0].resolve("Merge");
    await desk.sync();
    expect(settled.map(({ id }) => id)).toEqual([expect.not.stringMatching(stale), sameRow, newRow, indirect]);
    expect([settled[0].replaces, desk.hasChanges]).toEqual([[stale], false]);
    expect(desk.tickets.get(2)).toMatchObject({ title: "Mine", note: "Later", priority: 7 });
  });

  it("makes a submit answer for the changesets that its resolution sets free", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    await enqueueEach(
      desk,
      () => edit(desk.tickets, 2, { title: "Mine" }),
      () => [edit(desk.tickets, 2, { note: "Later" }), edit(desk.tickets, 3, { note: "Along" })],
    );
    await app.sql("update tickets set priority = 7");
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ key: { id: 2 } }]);
    desk.conflicts[0].resolve("Merge");
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ key: { id: 3 } }]);
  });

  it("parks a refusal until it is amended, and frees its dependants when it is rejected", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    const outcomes = [];
    desk.onSettled(({ outcome, error }) => outcomes.push([outcome, error?.code]));
    let draft = {};
    await enqueueEach(
      desk,
      () => {
        draft = desk.tickets.add({ title: "Refused" });
      },
      () => desk.comments.add({ ticketId: draft.id, body: "Orphan" }),
    );
    await desk.sync();
    await desk.sync();
    expect([outcomes, network.messages("submit").length]).toEqual([[["refused", "UNPROCESSABLE_CONTENT"]], 1]);

    desk.tickets.rejectChanges(draft);
    await desk.sync();
    const orphan = desk.comments.list().at(-1);
    expect(desk.comments.entry(orphan).errors).toMatchObject([{ field: "ticketId" }]);
    desk.comments.update(orphan, { ticketId: 2 });
    await desk.submit();
    expect(await app.column("select body from comments where ticket_id = 2")).toEqual(["Orphan"]);
  });

  it("saves other edits while a conflict stays open", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    edit(desk.tickets, 2, { title: "Mine" });
    await app.sql("update tickets set priority = 7 where id = 2");
    await failureOf(desk.submit());
    desk.events.add({ text: "Unrelated" });
    expect([(await desk.submit()).saved.length, desk.conflicts.length]).toEqual([1, 1]);
  });

  it("lets nothing overtake or alter a changeset whose reply was lost, and applies it once", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    const draft = desk.events.add({ text: "First" });
    edit(desk.tickets, 1, { title: "Mine" });
    network.dropReply("submit");
    expect(await failureOf(desk.submit())).toMatchObject({ code: "NETWORK", retryable: true });
    expect([states(desk), desk.status.isOnline]).toEqual([["sent"], false]);

    desk.events.add({ text: "Second" });
    edit(desk.tickets, 1, { priority: 2 });
    expect((await desk.submit()).saved).toHaveLength(4);
    const [lost, retry] = network.messages("submit");
    expect(retry).toEqual(lost);
    expect(await app.column("select text from events order by id")).toEqual(["First", "Second"]);
    expect([desk.events.get(draft).id]).toEqual(await app.column("select min(id) from events"));
  });

  it("learns of a conflict whose report was lost", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    edit(desk.tickets, 1, { title: "Mine" });
    await app.sql("update tickets set priority = 7");
    network.dropReply("submit");
    await failureOf(desk.submit());
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ fields: ["priority"] }]);
  });

  it("shows the row as it is now when a late retry gets the first answer, and guards the edit behind it", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    for (const id of [1, 2]) edit(desk.tickets, id, { title: "Mine" });
    network.dropReply("submit");
    await failureOf(desk.submit());
    edit(desk.tickets, 2, { title: "Mine again" });
    await app.sql("update tickets set title = 'Theirs'");
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ original: { title: "Mine" } }]);
    expect(desk.tickets.get(1).title).toBe("Theirs");
  });

  it("finishes a queue from months ago, whose receipt has been pruned", async () => {
    const stamp = () => ({ note: "Set by the server" });
    const app = await start(synced.rules("tickets", { onInsert: stamp }));
    const { desk, network } = await app.loaded();
    const draft = desk.tickets.add({ title: "Modem" });
    edit(desk.comments, 1, { stars: 1 });
    network.dropReply("submit");
    await failureOf(desk.submit());
    desk.tickets.update(draft, { priority: 2 });
    desk.steps.add({ ticketId: draft.id, label: "Dial" });
    edit(desk.comments, 1, { stars: 2 });
    expect((await app.host.prune({ before: new Date(Date.now() + 60_000) })).receipts).toBe(1);

    await desk.sync();
    expect(desk.tickets.entry(draft).original).toMatchObject({ note: "Set by the server" });
    await desk.submit();
    expect(await app.column("select priority from tickets where title = 'Modem'")).toEqual([2]);
    expect([await app.column("select stars from comments"), states(desk)]).toEqual([[2], []]);
  });

  it("gives overlapping submits one request and one answer", async () => {
    const { desk, network } = await (await start()).loaded();
    desk.events.add({ text: "Double click" });
    const [first, second] = await Promise.all([desk.submit(), desk.submit()]);
    expect([second, network.messages("submit").length]).toEqual([first, 1]);
  });
});
