import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk, ids } from "./desk.js";

describe.each(dialects)("new rows on $name", (d) => {
  const { start } = helpdesk(d);

  it("replaces temporary keys in foreign and composite keys, and still finds each row by its draft", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const draft = desk.tickets.add({ title: "Modem" });
    const comment = desk.comments.add({ ticketId: draft.id, body: "Slow" });
    const tag = desk.tags.add({ ticketId: draft.id, name: "new" });
    edit(desk.comments, 1, { ticketId: draft.id });
    expect(draft).toMatchObject({ status: "open", priority: 1, note: null });
    await desk.submit();

    const [id] = await app.column("select id from tickets where title = 'Modem'");
    expect(desk.tickets.get(draft.id)).toBe(desk.tickets.get(id));
    expect(desk.comments.get(comment).ticketId).toBe(id);
    expect(desk.tags.get(tag)).toBe(desk.tags.get({ ticketId: id, name: "new" }));
    expect(desk.comments.list({ where: { ticketId: draft.id } })).toHaveLength(2);
    expect(ids((await desk.tickets.load({ where: { id: draft.id } })).rows)).toEqual([id]);

    desk.tickets.update(draft, { priority: 2 });
    desk.tags.update({ ...tag }, { color: "green" });
    desk.comments.remove(comment);
    desk.comments.add({ ticketId: draft.id, body: "Later" });
    await desk.submit();
    expect(await app.column(`select body from comments where ticket_id = ${id} order by id`)).toEqual([
      "Jammed",
      "Later",
    ]);
  });

  it("shows observers only the finished state, once", async () => {
    const { desk } = await (await start()).loaded();
    const draft = desk.tickets.add({ title: "Modem" });
    desk.comments.add({ ticketId: draft.id, body: "Sent" });
    await desk.enqueue();
    desk.comments.add({ ticketId: draft.id, body: "Pending" });
    const picture = () => [ids(desk.tickets.list()), desk.comments.list().map(({ ticketId }) => ticketId)].join("|");
    const [first, seen] = [picture(), new Set()];
    desk.subscribe(() => seen.add(picture()));
    await desk.sync();
    const { id } = desk.tickets.get(draft);
    expect([...seen]).toEqual([first, `1,2,3,${id}|1,${id},${id}`]);
  });

  it("never takes the stored keys -1 and 0 for temporary or missing ones", async () => {
    const app = await start();
    await app.sql("insert into tickets (id, title) values (-1, 'Minus')");
    const { desk } = await app.loaded();
    desk.tickets.add({ id: 0, title: "Zero" });
    desk.tickets.add({ title: "Draft" });
    for (const ticketId of [-1, 0]) desk.comments.add({ ticketId, body: "Odd" });
    await desk.submit();
    for (const id of [-1, 0]) edit(desk.tickets, id, { priority: 9 });
    await desk.submit();
    expect(await app.column("select ticket_id from comments where body = 'Odd' order by 1")).toEqual([-1, 0]);
    expect(await app.column("select id from tickets where priority = 9 order by 1")).toEqual([-1, 0]);
    expect(desk.comments.list().map((row) => desk.comments.related(row, "ticket").id)).toEqual([1, -1, 0]);
  });

  it("sends nothing for a draft that is removed, and names a reference that is left dangling", async () => {
    const { desk, network } = await (await start()).loaded();
    const draft = desk.tickets.add({ title: "Modem" });
    const comment = desk.comments.add({ ticketId: draft.id, body: "Slow" });
    desk.tickets.remove(draft);
    expect(() => desk.tickets.update(draft, { title: "Back" })).toThrow(/Add it again/);
    expect((await failureOf(desk.submit())).issues).toMatchObject([{ set: "comments", field: "ticketId" }]);
    desk.comments.remove(comment);
    expect([desk.hasChanges, network.messages("submit")]).toEqual([false, []]);
  });

  it("finds nothing in the store under a key that is still temporary", async () => {
    const { desk } = await (await start()).loaded();
    const draft = desk.tickets.add({ title: "Modem" });
    expect((await desk.comments.load({ where: { ticketId: draft.id } })).rows).toEqual([]);
    expect(ids((await desk.tickets.load({ where: { id: { in: [1, draft.id] } } })).rows)).toEqual([1]);
  });

  it("replaces a row that is removed and added again under its key", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    desk.tags.remove(desk.tags.list()[0]);
    desk.tags.add({ ticketId: 1, name: "urgent", weight: 3 });
    expect(() => desk.tags.add({ ticketId: 1, name: "urgent" })).toThrow(/already has unsaved edits/);
    await desk.submit();
    expect(await app.sql("select color, weight from tags")).toEqual([{ color: null, weight: 3 }]);
    expect(desk.tags.list()).toMatchObject([{ color: null, weight: 3 }]);
  });

  it("lets a refused insert be amended any number of times, or removed, where only inserts are allowed", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const [kept, dropped] = [desk.events.add({ text: "Refused" }), desk.events.add({ text: "Refused" })];
    await failureOf(desk.submit());
    for (const text of ["W", "We", "Welcome"]) for (const draft of [kept, dropped]) desk.events.update(draft, { text });
    desk.events.remove(dropped);
    await desk.submit();
    expect(await app.column("select text from events")).toEqual(["Welcome"]);
  });

  it("holds an edit of a sealed insert to the rules of an update", async () => {
    const { desk } = await (await start()).loaded();
    const [ticket, event] = [desk.tickets.add({ title: "Modem" }), desk.events.add({ text: "Opened" })];
    desk.tickets.update(ticket, { origin: "mail" });
    await desk.enqueue();
    expect(() => desk.tickets.update(ticket, { origin: "phone" })).toThrow(/only when the row is added/);
    expect(() => desk.events.update(event, { text: "Closed" })).toThrow(/does not allow update/);
    await desk.submit();
    expect(desk.tickets.get(ticket).origin).toBe("mail");
  });
});
