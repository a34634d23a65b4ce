import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk } from "./desk.js";

const URGENT = { ticketId: 1, name: "urgent" };

describe.each(dialects)("the base of an edit on $name", (d) => {
  const { start, synced } = helpdesk(d);
  const guarded = [
    { set: "tickets", key: 1, field: "title" },
    { set: "comments", key: 1, field: "body" },
    { set: "tags", key: URGENT, field: "color" },
    { set: "steps", key: 1, field: "label" },
  ];

  it("is the row that a form opened with, or a copy of it, whatever has been loaded since", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    for (const hold of [(row) => row, structuredClone]) {
      for (const { set, key, field } of guarded) {
        const form = hold(desk[set].get(key));
        await app.sql(`update ${set} set ${field} = ${field} || '!'`);
        await desk.tickets.load({ include: ["comments", "steps", "tags"] });
        expect(desk[set].entry(form).isStale, set).toBe(true);
        desk[set].update(form, { [field]: "Mine" });
        expect((await failureOf(desk.submit())).conflicts, set).toMatchObject([{ set, original: form }]);
        desk.rejectChanges();
      }
    }
  });

  it("stays when a load or a pull arrives under the edit", async () => {
    const app = await start(synced);
    const { desk } = await app.loaded();
    for (const refresh of [desk.tickets.load, desk.sync]) {
      const seen = desk.tickets.get(1);
      desk.tickets.update(seen, { title: "Mine" });
      await app.sql("update tickets set priority = priority + 1 where id = 1");
      await refresh();
      expect(desk.tickets.get(1)).toEqual({ ...seen, title: "Mine" });
      expect(desk.tickets.entry(1)).toMatchObject({ original: seen, isStale: true });
      expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ fields: ["priority"] }]);
      desk.rejectChanges();
      expect(desk.tickets.get(1).priority).toBe(seen.priority + 1);
    }
  });

  it("moves over the client's own saves, so that one row serves a form for many", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    for (const hold of [(row) => row, structuredClone]) {
      for (const { set, key, field } of guarded) {
        const form = hold(desk[set].get(key));
        for (const value of ["One", "Two", form[field], "Three"]) {
          desk[set].update(form, { [field]: value });
          await desk.submit();
          expect(desk[set].get(key)[field], set).toBe(value);
        }
        expect(desk[set].entry(form).isStale, set).toBe(false);
      }
    }
  });

  it("does not move over someone else's write that lies between the client's own", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const form = desk.tickets.get(1);
    await app.sql("update tickets set title = 'Theirs' where id = 1");
    await desk.tickets.load();
    edit(desk.tickets, 1, { priority: 2 });
    await desk.submit();
    desk.tickets.update(form, { title: "Mine" });
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ overlap: ["title"] }]);
  });

  it("keeps the older tokens, and each editor's original, when edits began from two versions", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const old = desk.tickets.get(1);
    await app.sql("update tickets set title = 'Theirs', priority = 7 where id = 1");
    const [fresh] = (await desk.tickets.load({ where: { id: 1 } })).rows;
    const edits = [
      () => desk.tickets.update(old, { title: "Mine" }),
      () => desk.tickets.update(fresh, { priority: 8 }),
    ];
    for (const order of [edits, edits.toReversed()]) {
      for (const make of order) make();
      expect(desk.tickets.entry(1).original).toMatchObject({ version: old.version, title: "Printer", priority: 7 });
      expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ overlap: ["title"] }]);
      desk.rejectChanges();
    }
  });

  it("is checked for a removal too", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const seen = desk.tickets.get(2);
    await app.sql("update tickets set priority = 9 where id = 2");
    await desk.tickets.load();
    desk.tickets.remove(seen);
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ kind: "delete-update" }]);
  });

  it("keeps an edit made while its save is in flight, on the version that the save returned", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    for (const { set, key, field } of guarded) {
      const before = desk[set].get(key)[field];
      edit(desk[set], key, { [field]: "First" });
      const reply = network.holdReply("submit");
      const saving = desk.submit();
      await reply.answered;
      expect(desk[set].entry(key).isSaving).toBe(true);
      edit(desk[set], key, { [field]: before });
      reply.release();
      const [{ row }] = (await saving).saved;
      expect(desk[set].entry(key), set).toMatchObject({ state: "modified", original: row, isSaving: false });
      await desk.submit();
      expect(await app.column(`select ${field} from ${set}`), set).toContain(before);
    }
  });

  it("deletes a new row that was removed while its save was in flight", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    const draft = desk.tickets.add({ title: "Modem" });
    const reply = network.holdReply("submit");
    const saving = desk.submit();
    await reply.answered;
    expect(desk.rejectChanges()).toBe(false);
    desk.tickets.remove(draft);
    reply.release();
    await saving;
    expect([desk.tickets.get(draft.id), desk.tickets.entry(draft).state]).toEqual([undefined, "deleted"]);
    await desk.submit();
    expect(await app.column("select id from tickets order by id")).toEqual([1, 2, 3]);
  });

  it("does not let someone else's value into a later edit's base through a save's reply", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    await app.sql("update tags set weight = 5");
    edit(desk.tags, URGENT, { color: "blue" });
    await desk.enqueue();
    edit(desk.tags, URGENT, { weight: 1 });
    await desk.sync();
    expect(desk.tags.entry(URGENT).original).toMatchObject({ color: "blue", weight: 0 });
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ overlap: ["weight"] }]);
  });

  it("keeps a later edit's timestamp when the save met a conflict that the server resolved", async () => {
    const merge = ({ changeset: [{ values }] }) => ("title" in values ? { resolution: "Merge", merged: values } : null);
    const app = await start(synced.rules("tickets", { onConflict: merge }));
    const { desk } = await app.loaded();
    await app.sql("update tickets set priority = 5 where id = 1");
    edit(desk.tickets, 1, { title: "Mine" });
    await desk.enqueue();
    edit(desk.tickets, 1, { priority: 2 });
    await desk.sync();
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ fields: ["priority"], overlap: ["priority"] }]);
  });
});
