import { memoryStorage, openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { until } from "../observers/bind.js";
import { startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";

const version = { timestamp: true };

describe.each(dialects)("a comment that is queued for a soft-deleted ticket, on $name", (d) => {
  const tickets = d.table("tickets", {
    id: d.id(),
    title: d.text(),
    gone: d.boolean("gone").notNull().default(false),
    version: d.integer().notNull().default(1),
  });
  const comments = d.table("comments", {
    id: d.id(),
    ticketId: d.integer("ticket_id").references(() => tickets.id),
    body: d.text(),
  });

  async function start({
    hasBin,
    inEditor,
    validate,
    add = (desk) => desk.comments.add({ ticketId: 1, body: "Hello" }),
  } = {}) {
    const service = defineService("desk", {
      tickets: defineEntity("Ticket", tickets, { fields: { version, gone: { softDelete: true } } }),
      ...(hasBin && { bin: defineEntity("Binned", tickets, { fields: { version } }) }),
      comments: defineEntity("Comment", comments, { concurrencyCheck: true }),
    })
      .rules("comments", { allow: ["insert", "update"], ...(validate && { validate }) })
      .sync();
    const seed = "insert into tickets (id) values (1), (2); insert into comments (id, ticket_id) values (50, 2)";
    const app = await startApp(d, { tickets, comments }, service, { seed });
    const [storage, outcomes, heard] = [memoryStorage(), [], []];
    const open = async () => {
      const desk = await app.client({ storage });
      desk.onSettled(({ outcome }) => outcomes.push(outcome));
      return desk;
    };
    const desk = await open();
    await desk.sync();
    const writer = inEditor ? openEditor(desk) : desk;
    if (inEditor) writer.onSettled(({ outcome }) => heard.push(outcome));
    add(writer);
    await writer.enqueue();
    await app.sql("update tickets set gone = true where id = 1");
    desk.startSync({ pollInterval: 20 });
    await until(() => expect([desk.status.parked, desk.tickets.get(1)]).toEqual([1, undefined]));
    const restore = (id = 1) => app.sql("update tickets set gone = false where id = ?", id);
    /** Writes a ticket, and waits until the client has heard of it and has nothing to send. */
    const retitle = async (id, title) => {
      await app.sql("update tickets set title = ? where id = ?", title, id);
      await until(() => expect(desk.tickets.get(id)?.title).toBe(title));
      await desk.sync();
    };
    const count = async () => (await app.sql("select id from comments where ticket_id = 1")).length;
    return { app, desk, open, outcomes, heard, restore, retitle, count };
  }

  it.each([
    ["new", undefined],
    ["moved there", (desk) => desk.comments.update(desk.comments.get(50), { ticketId: 1 })],
  ])("is sent again when the ticket is back, and not before, if it is %s", async (_, add) => {
    const { desk, outcomes, restore, retitle, count } = await start({ add });
    await retitle(2, "Another");
    expect(outcomes).toHaveLength(1);
    await restore();
    await until(() => expect(desk.hasChanges).toBe(false));
    expect([outcomes.length, outcomes[1], await count()]).toEqual([2, "saved", 1]);
  });

  it("is not sent again because the ticket has arrived in the recycle bin", async () => {
    const { desk, outcomes, restore, retitle, count } = await start({ hasBin: true });
    await retitle(2, "Another");
    expect(outcomes).toHaveLength(1);
    await restore();
    await until(() => expect(desk.hasChanges).toBe(false));
    expect(await count()).toBe(1);
  });

  it("is sent again for the editor that saved it, which hears of that", async () => {
    const { heard, restore, count } = await start({ inEditor: true });
    await restore();
    await until(() => expect(heard[1]).toBe("saved"));
    expect(await count()).toBe(1);
  });

  it("is sent again after a restart, though the ticket came back before it", async () => {
    const { desk, open, restore, count } = await start();
    desk.stopSync();
    await restore();
    await desk.sync();
    await desk.close();
    const restarted = await open();
    restarted.startSync();
    await until(() => expect(restarted.hasChanges).toBe(false));
    expect(await count()).toBe(1);
  });

  it("waits for the last of its changeset's missing tickets", async () => {
    const { app, desk, outcomes, restore, retitle, count } = await start();
    desk.stopSync();
    desk.rejectChanges();
    await app.sql("update tickets set gone = true");
    for (const ticketId of [1, 2]) desk.comments.add({ ticketId, body: "Hello" });
    await desk.enqueue();
    desk.startSync({ pollInterval: 20 });
    await until(() => expect([desk.status.parked, desk.tickets.list()]).toEqual([1, []]));
    const refusals = outcomes.length;
    await restore(1);
    await retitle(1, "Back");
    expect(outcomes).toHaveLength(refusals);
    await restore(2);
    await until(async () => expect(await count()).toBe(1));
  });

  it("is tried once for each version of the ticket, and five times at most, if it is still refused", async () => {
    let isClosed = false;
    const { outcomes, restore, retitle } = await start({
      validate: () => (isClosed && { ticketId: "Is closed." }) || undefined,
    });
    isClosed = true;
    await restore();
    await until(() => expect(outcomes).toHaveLength(2));
    await retitle(2, "Another");
    expect(outcomes).toHaveLength(2);
    for (let at = 0; at < 7; at++) await retitle(1, `Title ${at}`);
    expect(outcomes).toHaveLength(6);
  });

  it("stays parked if something else is wrong with it", async () => {
    const { outcomes, restore, retitle } = await start({ validate: () => ({ ticketId: "No.", body: "Is rude." }) });
    await restore();
    await retitle(1, "Back");
    expect(outcomes).toHaveLength(1);
  });
});
