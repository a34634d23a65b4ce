import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk, ids } from "./desk.js";

describe.each(dialects)("editing on $name", (d) => {
  const { start } = helpdesk(d);

  it("shows edits at once, tells how each row stands, and saves them together", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const [printer, scanner] = [desk.tickets.get(1), desk.tickets.get(2)];
    expect(desk.hasChanges).toBe(false);
    expect(desk.tickets.update(printer, { title: "Plotter" })).toBe(desk.tickets.get(1));
    desk.tickets.remove(scanner);
    const draft = desk.tickets.add({ title: "Modem" });

    expect(desk.tickets.list().map(({ title }) => title)).toEqual(["Plotter", "Router", "Modem"]);
    expect(desk.tickets.entry(1)).toEqual({
      state: "modified",
      original: printer,
      changedFields: ["title"],
      isStale: false,
      isSaving: false,
      conflict: null,
      errors: [],
    });
    const statesNow = () => [2, 3, draft, 99].map((row) => desk.tickets.entry(row).state);
    expect(statesNow()).toEqual(["deleted", "unchanged", "added", "detached"]);
    expect(await app.column("select title from tickets order by id")).toEqual(["Printer", "Scanner", "Router"]);

    const { id, saved, resolved } = await desk.submit();
    expect([typeof id, resolved, desk.hasChanges]).toEqual(["string", [], false]);
    expect(saved.map(({ row }) => row)).toEqual([desk.tickets.get(1), null, desk.tickets.get(draft.id)]);
    expect(statesNow()).toEqual(["detached", "unchanged", "unchanged", "detached"]);
    expect(await app.column("select title from tickets order by id")).toEqual(["Plotter", "Router", "Modem"]);
  });

  it("lists local rows by the server's filter language, with edits applied", async () => {
    const { desk } = await (await start()).loaded();
    edit(desk.tickets, 1, { priority: 5 });
    edit(desk.tickets, 3, { priority: 3, status: "closed" });
    const queries = [
      { where: { priority: { gte: 2 } }, orderBy: { priority: "asc" } },
      { where: { OR: [{ status: "closed" }, { title: { startsWith: "Sc" } }] } },
      { where: { NOT: { status: "closed" }, note: null }, orderBy: { title: "desc" }, skip: 1, take: 1 },
    ];
    const local = queries.map((query) => ids(desk.tickets.list(query)));
    expect(local).toEqual([[3, 1], [2, 3], [1]]);
    await desk.submit();
    for (const [at, query] of queries.entries()) expect(ids((await desk.tickets.load(query)).rows)).toEqual(local[at]);
  });

  it("hands out frozen rows, and keeps its own copy of what it is given", async () => {
    const { desk } = await (await start()).loaded();
    const details = { parts: ["drum"] };
    const row = desk.tickets.update({ ...desk.tickets.get(1) }, { details });
    details.parts.push("toner");
    expect(desk.tickets.get(1).details).toEqual({ parts: ["drum"] });
    const given = [row, row.details.parts, desk.tickets.get(2), desk.tickets.list(), desk.tickets.entry(1).original];
    expect(given.map(Object.isFrozen)).toEqual(given.map(() => true));
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
  });

  it("keeps the identity of unchanged rows and lists", async () => {
    const { desk } = await (await start()).loaded();
    const others = () => desk.tickets.list({ where: { id: { gt: 1 } } });
    const [scanner, list] = [desk.tickets.get(2), others()];
    const edited = edit(desk.tickets, 1, { title: "Plotter" });
    await desk.tickets.load();
    await desk.enqueue();
    expect(desk.tickets.get(1)).toBe(edited);
    await desk.submit();
    expect(desk.tickets.get(2)).toBe(scanner);
    expect(others()).toBe(list);
  });

  it("keeps the identity of every list that is in use, however many there are", async () => {
    const { desk } = await (await start()).loaded();
    const lists = () => Array.from({ length: 300 }, (_, at) => desk.tickets.list({ take: at + 1 }));
    const first = lists();
    edit(desk.comments, 1, { body: "Torn" });
    expect(lists().every((list, at) => list === first[at])).toBe(true);
  });

  it("takes undefined for no edit and null for one, and sends nothing for a field set back", async () => {
    const app = await start();
    await app.sql("update tickets set note = 'Old' where id = 1");
    const { desk, network } = await app.loaded();
    const row = desk.tickets.get(1);
    expect(desk.tickets.update(row, { note: undefined })).toBe(row);
    edit(desk.tickets, 1, { title: "Plotter" });
    expect(edit(desk.tickets, 1, { title: "Printer" })).toBe(row);
    expect(await desk.submit()).toEqual({ id: null, saved: [], resolved: [] });
    expect(network.messages("submit")).toEqual([]);

    edit(desk.tickets, 1, { note: null, title: undefined });
    await desk.submit();
    expect(await app.sql("select title, note from tickets where id = 1")).toEqual([{ title: "Printer", note: null }]);
  });

  it("rejects the changes of a row, of a set, or of everything", async () => {
    const { desk } = await (await start()).loaded();
    const before = desk.tickets.list();
    edit(desk.tickets, 1, { title: "Plotter" });
    desk.tickets.remove(desk.tickets.get(2));
    desk.tickets.add({ title: "Modem" });
    edit(desk.comments, 1, { body: "Torn" });

    expect(desk.tickets.rejectChanges(2)).toBe(true);
    expect(() => desk.tickets.rejectChanges(desk.tickets.get(99))).toThrow(/Load the row first/);
    expect(desk.tickets.list().map(({ title }) => title)).toEqual(["Plotter", "Scanner", "Router", "Modem"]);
    desk.tickets.rejectChanges();
    expect([desk.tickets.list(), desk.hasChanges]).toEqual([before, true]);
    desk.rejectChanges();
    expect([desk.comments.get(1).body, desk.hasChanges]).toEqual(["Jammed", false]);
  });

  it("tells a listener once for each edit, until it unsubscribes", async () => {
    const { desk } = await (await start()).loaded();
    const seen = [];
    const stop = desk.subscribe(() => seen.push(desk.tickets.get(1).title));
    edit(desk.tickets, 1, { title: "Plotter", priority: 2 });
    edit(desk.tickets, 1, { title: "Plotter" });
    desk.rejectChanges();
    stop();
    edit(desk.tickets, 1, { title: "Unheard" });
    expect(seen).toEqual(["Plotter", "Printer"]);
  });

  it("refuses at once what the service would never take, and says why", async () => {
    const { desk } = await (await start()).loaded();
    const row = desk.tickets.get(1);
    expect(() => desk.tickets.update(row, { version: -5 })).toThrow(/Only the database sets/);
    expect(() => desk.tickets.update(row, { id: 9 })).toThrow(/A key never changes/);
    expect(() => desk.tickets.update(row, { origin: "mail" })).toThrow(/only when the row is added/);
    expect(() => desk.tickets.update(row, { secret: "x" })).toThrow(/no field "secret"/);
    expect(() => desk.tickets.update({ id: 1 }, { title: "Blind" })).toThrow(/not only its key/);
    expect(desk.hasChanges).toBe(false);
    expect(desk.tickets.update(row, { ...row, title: "Spread" }).title).toBe("Spread");
    desk.tickets.remove(row);
    expect(() => desk.tickets.update(row, { title: "Gone" })).toThrow(/has been removed/);
  });

  it("validates before sending, and puts each error on its entry until the field is edited", async () => {
    const { desk, network } = await (await start()).loaded();
    edit(desk.tickets, 1, { title: "", priority: 1.5 });
    const draft = desk.comments.add({ ticketId: 1 });
    const error = await failureOf(desk.submit());
    expect([error.code, error.issues.length, network.messages("submit")]).toEqual(["UNPROCESSABLE_CONTENT", 3, []]);
    expect(desk.comments.entry(draft).errors).toEqual([{ field: "body", message: "Is required." }]);
    edit(desk.tickets, 1, { title: "Plotter" });
    expect(desk.tickets.entry(1).errors).toMatchObject([{ field: "priority" }]);

    edit(desk.tickets, 1, { priority: 2 });
    desk.comments.update(draft, { body: "Torn" });
    expect((await desk.submit()).saved).toHaveLength(2);
  });

  it("puts the server's refusal on the entry, and saves the whole changeset once it is amended", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    edit(desk.tickets, 1, { title: "Refused" });
    edit(desk.tickets, 2, { priority: 4 });
    expect((await failureOf(desk.submit())).code).toBe("UNPROCESSABLE_CONTENT");
    expect(desk.tickets.entry(1).errors).toEqual([{ field: "title", message: "Is not wanted." }]);
    expect(desk.tickets.entry(2)).toMatchObject({ state: "modified", errors: [] });

    edit(desk.tickets, 1, { title: "Plotter" });
    expect(desk.tickets.entry(1).errors).toEqual([]);
    expect((await desk.submit()).saved).toHaveLength(2);
    expect(await app.column("select priority from tickets where id = 2")).toEqual([4]);
  });

  it("refuses all work once it is closed", async () => {
    const { desk } = await (await start()).loaded();
    await desk.close();
    expect(() => edit(desk.tickets, 1, { title: "Late" })).toThrow(/closed/);
    for (const work of [desk.tickets.load, desk.submit, desk.sync])
      expect((await failureOf(work())).code).toBe("USAGE");
  });
});
