import { ConflictError } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk } from "./desk.js";

const ticket = (title, priority) => [{ title, priority }];
const [CHANGE, DELETE] = ["update tickets set priority = 7 where id = 2", "delete from tickets where id = 2"];
const update = ({ tickets }) => edit(tickets, 2, { title: "Mine" });
const remove = ({ tickets }) => tickets.remove(tickets.get(2));

/** For each kind: the two acts, and what is stored after each resolution that it offers. */
const KINDS = [
  {
    kind: "update-update",
    mine: update,
    theirs: CHANGE,
    ends: { ClientWins: ticket("Mine", 1), StoreWins: ticket("Scanner", 7), Merge: ticket("Mine", 7) },
  },
  { kind: "update-delete", mine: update, theirs: DELETE, ends: { ClientWins: ticket("Mine", 1), StoreWins: [] } },
  { kind: "delete-update", mine: remove, theirs: CHANGE, ends: { ClientWins: [], StoreWins: ticket("Scanner", 7) } },
  { kind: "delete-delete", mine: remove, theirs: DELETE, ends: { ClientWins: [], StoreWins: [], Merge: [] } },
  {
    kind: "insert-insert",
    isNew: true,
    mine: ({ tickets }) => tickets.add({ id: 2, title: "Same" }),
    theirs: "insert into tickets (id, title, priority) values (2, 'Same', 7)",
    ends: { ClientWins: ticket("Same", 1), StoreWins: ticket("Same", 7), Merge: ticket("Same", 7) },
  },
];

describe.each(dialects)("conflicts on $name", (d) => {
  const { start, synced } = helpdesk(d);

  it.each(KINDS)("ends $kind as each resolution promises, and offers no other", async (each) => {
    const app = await start();
    for (const resolution of ["ClientWins", "StoreWins", "Merge"]) {
      await app.sql(DELETE);
      if (!each.isNew) await app.sql("insert into tickets (id, title) values (2, 'Scanner')");
      const { desk, network } = await app.loaded();
      each.mine(desk);
      desk.events.add({ text: resolution });
      await app.sql(each.theirs);
      const error = await failureOf(desk.submit());
      expect(error).toBeInstanceOf(ConflictError);
      expect(error.conflicts).toMatchObject([{ set: "tickets", key: { id: 2 }, kind: each.kind }]);
      const [conflict] = error.conflicts;
      expect([conflict.options, conflict.isDeleted]).toEqual([Object.keys(each.ends), each.theirs === DELETE]);
      expect(await app.column("select text from events")).not.toContain(resolution);
      if (!each.ends[resolution]) {
        expect(() => conflict.resolve(resolution)).toThrow(/cannot be resolved with Merge/);
        continue;
      }
      conflict.resolve(resolution);
      expect([desk.conflicts, network.messages("submit").length]).toEqual([[], 1]);
      expect(desk.tickets.list({ where: { id: 2 } })).toMatchObject(each.ends[resolution]);
      await desk.submit();
      expect(await app.sql("select title, priority from tickets where id = 2")).toEqual(each.ends[resolution]);
      expect(desk.tickets.list({ where: { id: 2 } })).toMatchObject(each.ends[resolution]);
      expect(await app.column("select text from events")).toContain(resolution);
    }
  });

  it("shows original, current and store, and merges only with a value for each overlap", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const original = desk.tickets.get(2);
    const current = desk.tickets.update({ ...original }, { title: "Mine", status: "closed", note: "Only mine" });
    await app.sql("update tickets set title = 'Theirs', status = 'closed', priority = 7 where id = 2");
    const [conflict] = (await failureOf(desk.submit())).conflicts;
    expect(conflict).toMatchObject({ original, current, fields: ["title", "status", "priority"], overlap: ["title"] });
    expect([conflict.original, conflict.current, conflict.store].every(Object.isFrozen)).toBe(true);
    expect(conflict.store).not.toHaveProperty("secret");
    expect(desk.conflicts[0]).toBe(conflict);
    expect(desk.tickets.entry(2).conflict).toBe(conflict);

    expect(() => conflict.resolve("Merge")).toThrow(/Both sides changed title/);
    conflict.resolve("Merge", { title: "Ours" });
    expect(() => conflict.resolve("StoreWins")).toThrow(/no longer open/);
    expect(desk.tickets.entry(2).original).toEqual(conflict.store);
    const [{ row }] = (await desk.submit()).saved;
    expect(row).toMatchObject({ title: "Ours", status: "closed", priority: 7, note: "Only mine" });
  });

  it("conflicts again while unresolved, and when the store moves after a resolution", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    update(desk);
    await app.sql(CHANGE);
    await failureOf(desk.submit());
    (await failureOf(desk.submit())).conflicts[0].resolve("ClientWins");
    await app.sql("update tickets set note = 'Again' where id = 2");
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ fields: ["note"] }]);
  });

  it("covers edits made after the conflict with its resolution", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    update(desk);
    await app.sql(CHANGE);
    await failureOf(desk.submit());
    edit(desk.tickets, 2, { priority: 3 });
    expect(desk.conflicts).toMatchObject([{ current: { title: "Mine", priority: 3 }, overlap: ["priority"] }]);
    desk.conflicts[0].resolve("Merge", { priority: 1 });
    await desk.submit();
    expect(await app.sql("select title, priority from tickets where id = 2")).toEqual(ticket("Mine", 1));
  });

  it("does not offer a re-insert to a user who may not insert", async () => {
    const app = await start(synced.rules("tickets", { authorize: ({ op }) => op !== "insert" }));
    const { desk } = await app.loaded();
    update(desk);
    await app.sql(DELETE);
    const error = await failureOf(desk.submit({ onConflict: "ClientWins" }));
    expect(error.conflicts).toMatchObject([{ options: ["StoreWins"], store: null }]);
  });

  it("resolves and resubmits by a named resolution, all or none", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    for (const id of [1, 2]) edit(desk.tickets, id, { title: "Mine" });
    await app.sql("update tickets set priority = 7; update tickets set title = 'Theirs' where id = 2");
    expect((await failureOf(desk.submit({ onConflict: "Merge" }))).conflicts).toHaveLength(2);
    expect(desk.conflicts).toHaveLength(2);
    desk.conflicts[1].resolve("StoreWins");
    expect((await desk.submit({ onConflict: "Merge" })).saved).toMatchObject([{ row: { title: "Mine", priority: 7 } }]);
    expect((await failureOf(desk.submit({ onConflict: "Mine" }))).code).toBe("USAGE");
  });

  it("asks a function, which may answer, resolve for itself or leave the conflict open", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    for (const id of [1, 2, 3]) edit(desk.tickets, id, { title: "Mine" });
    await app.sql("update tickets set title = 'Theirs'");
    const onConflict = async (conflict) => {
      if (conflict.key.id === 1) return { resolution: "Merge", values: { title: "Ours" } };
      if (conflict.key.id === 2) conflict.resolve("ClientWins");
    };
    expect((await failureOf(desk.submit({ onConflict }))).conflicts).toMatchObject([{ key: { id: 3 } }]);
    await desk.submit({ onConflict: () => "StoreWins" });
    expect(await app.column("select title from tickets order by id")).toEqual(["Ours", "Mine", "Theirs"]);
  });

  it("gives up after five resubmits, with the edit kept", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    const interfere = () => app.sql("update tickets set priority = priority + 1");
    update(desk);
    await interfere();
    const error = await failureOf(desk.submit({ onConflict: () => interfere().then(() => "Merge") }));
    expect(error).toBeInstanceOf(ConflictError);
    expect([network.messages("submit").length, desk.tickets.get(2).title]).toEqual([6, "Mine"]);
  });

  it("stops a changeset whose read dependency has changed, which no named resolution waves through", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    desk.tickets.ensureUnchanged(desk.tickets.get(2));
    desk.events.add({ text: "Decided" });
    await app.sql(CHANGE);
    const [conflict] = (await failureOf(desk.submit({ onConflict: "ClientWins" }))).conflicts;
    expect(conflict).toMatchObject({ isDependency: true, fields: ["priority"] });
    conflict.resolve("ClientWins");
    await desk.submit();
    expect(await app.sql("select title, priority from tickets where id = 2")).toEqual(ticket("Scanner", 7));
    expect(await app.column("select text from events")).toEqual(["Decided"]);
  });
});
