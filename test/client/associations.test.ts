import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk, ids } from "./desk.js";

describe.each(dialects)("associations and actions on $name", (d) => {
  const { start } = helpdesk(d);

  it("navigates over local rows, drafts and edits included", async () => {
    const { desk } = await (await start()).loaded();
    const [printer, comment] = [desk.tickets.get(1), desk.comments.get(1)];
    expect(desk.comments.related(comment, "ticket")).toBe(printer);
    expect(desk.tickets.related(printer, "comments")).toBe(desk.tickets.related(printer, "comments"));
    const draft = desk.tickets.add({ title: "Modem" });
    const added = desk.comments.add({ ticketId: 1, body: "New" });
    desk.comments.update(comment, { ticketId: draft.id });
    expect(desk.tickets.related(printer, "comments")).toEqual([added]);
    expect(desk.comments.related(comment, "ticket")).toBe(draft);
    await desk.submit();
    expect(ids(desk.tickets.related(draft, "comments"))).toEqual([1]);
    expect(() => desk.tickets.related(printer, "constructor")).toThrow(/no association/);
  });

  it("forgets the rows that an include no longer brings", async () => {
    const app = await start();
    await app.sql("insert into steps (id, ticket_id, label) values (3, 2, 'Elsewhere')");
    const { desk } = await app.loaded();
    await app.sql("delete from steps where id = 2; delete from tags");
    await desk.comments.load({ include: ["ticket.steps"] });
    expect([ids(desk.steps.list()), desk.tags.list().length]).toEqual([[1, 3], 1]);
    await desk.tickets.load({ where: { id: 1 }, include: ["tags"] });
    expect(desk.tags.list()).toEqual([]);
  });

  it("takes the children along when their parent is removed or rejected", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const labels = () => desk.steps.list().map(({ label }) => label);
    const editSteps = () => [edit(desk.steps, 1, { label: "Pull" }), desk.steps.add({ ticketId: 1, label: "Plug" })];
    editSteps();
    desk.tickets.rejectChanges(1);
    expect([labels(), desk.hasChanges]).toEqual([["Unplug", "Wait"], false]);

    const draft = desk.tickets.add({ title: "Modem" });
    desk.steps.add({ ticketId: draft.id, label: "Dial" });
    desk.tickets.remove(draft);
    expect(desk.hasChanges).toBe(false);

    const [step] = editSteps();
    desk.tickets.remove(desk.tickets.get(1));
    expect([labels(), desk.steps.entry(1).state]).toEqual([[], "deleted"]);
    expect(() => desk.steps.update(step, { label: "Late" })).toThrow(/has been removed/);
    await desk.submit();
    expect([labels(), await app.sql("select * from steps")]).toEqual([[], []]);
  });

  it("takes the children's parked edits along too", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    edit(desk.steps, 1, { label: "Pull" });
    desk.steps.add({ ticketId: 1, label: "Plug" });
    await app.sql("update tickets set priority = 2 where id = 1");
    await failureOf(desk.submit());
    await desk.tickets.load();
    desk.tickets.remove(desk.tickets.get(1));
    expect(desk.conflicts).toEqual([]);
    await desk.submit();
    expect([desk.hasChanges, await app.sql("select * from steps")]).toEqual([false, []]);
  });

  it("keeps a child with its parent", async () => {
    const { desk } = await (await start()).loaded();
    const draft = desk.steps.add({ ticketId: 1, label: "Plug" });
    for (const step of [desk.steps.get(1), draft])
      expect(() => desk.steps.update(step, { ticketId: 2 })).toThrow(/cannot change parents/);
    expect(() => desk.steps.add({ ticketId: 99, label: "Lost" })).toThrow(/load or add that parent first/);
  });

  it("makes two editors of one parent's children conflict, and merges their work", async () => {
    const app = await start();
    const [{ desk: ann }, { desk: bob }] = [await app.loaded(), await app.loaded()];
    edit(ann.steps, 1, { label: "Ann's" });
    await ann.submit();
    edit(bob.steps, 2, { label: "Bob's" });
    bob.steps.add({ ticketId: 1, label: "New" });
    expect((await failureOf(bob.submit())).conflicts).toMatchObject([{ set: "steps" }, { set: "tickets" }]);
    await bob.submit({ onConflict: "Merge" });
    expect(await app.column("select label from steps order by id")).toEqual(["Ann's", "Bob's", "New"]);
  });

  it("never conflicts with its own queued writes to a parent and its children", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const draft = desk.tickets.add({ title: "Modem" });
    for (const ticketId of [1, draft.id]) {
      const first = desk.steps.add({ ticketId, label: "First" });
      await desk.enqueue();
      edit(desk.tickets, ticketId, { priority: 2 });
      await desk.enqueue();
      const second = desk.steps.add({ ticketId, label: "Second" });
      await desk.enqueue();
      desk.steps.update(first, { label: "Edited" });
      await desk.enqueue();
      desk.steps.remove(second);
      await desk.enqueue();
    }
    desk.steps.remove(desk.steps.get(2));
    await desk.submit();
    expect(await app.column("select label from steps order by id")).toEqual(["Unplug", "Edited", "Edited"]);
  });

  it("runs actions on stored rows and on drafts, and guards them with the row's tokens", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const draft = desk.tickets.add({ title: "Modem" });
    for (const row of [desk.tickets.get(1), draft]) for (const by of [2, 3]) desk.tickets.actions.raise(row, by);
    expect(desk.pending[0].changes.map(({ actions }) => actions.length)).toEqual([2, 2]);
    expect((await desk.submit()).saved.map(({ row }) => row.priority)).toEqual([6, 6]);

    desk.tickets.actions.raise(desk.tickets.get(1), 1);
    await app.sql("update tickets set priority = 10 where id = 1");
    (await failureOf(desk.submit())).conflicts[0].resolve("Merge");
    expect((await desk.submit()).saved[0].row.priority).toBe(11);
  });

  it("drops a row's actions when it is rejected or removed", async () => {
    const { desk, network } = await (await start()).loaded();
    for (const row of desk.tickets.list({ take: 2 })) desk.tickets.actions.raise(row, 1);
    desk.tickets.rejectChanges(1);
    desk.tickets.remove(desk.tickets.get(2));
    expect((await desk.submit()).saved).toEqual([{ set: "tickets", key: { id: 2 }, row: null }]);
    expect(JSON.stringify(network.messages("submit"))).not.toContain("raise");
  });
});
