import { openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";

const version = { timestamp: true };
const exclude = { exclude: true };
const allow = ["insert", "update", "delete"];

describe.each(dialects)("one row, edited through two sets of its table, on $name", (d) => {
  const columns = () => ({
    id: d.id(),
    name: d.text(),
    notes: d.text(),
    low: d.integer().notNull().default(0),
    high: d.integer().notNull().default(10),
    visits: d.integer().notNull().default(0),
    edits: d.integer().notNull().default(0),
    gone: d.date("gone"),
    version: d.integer().notNull().default(1),
  });
  const people = d.table("people", columns());
  const redeclared = d.table("people", { key: d.id("id"), label: d.text("name"), version: columns().version });
  const visits = { merge: "sum" };

  async function start({ rules = {}, fields = {} } = {}) {
    const service = defineService("club", {
      narrow: defineEntity("Name", people, { fields: { version, visits, notes: exclude, ...fields } }),
      wide: defineEntity("Person", people, { fields: { version, visits, ...fields } }),
      labels: defineEntity("Label", redeclared, { fields: { version } }),
    })
      .rules("narrow", { allow, ...rules })
      .rules("wide", { allow, ...rules })
      .rules("labels", { allow });
    const app = await startApp(d, { people }, service, { seed: "insert into people (id, name) values (1, 'Ann')" });
    const club = await app.client();
    await Promise.all([club.narrow.load(), club.wide.load(), club.labels.load()]);
    const edit = (set, patch) => club[set].update(club[set].get(1), patch);
    const stored = async () => (await app.sql("select * from people"))[0];
    return { app, club, edit, stored };
  }

  it("is saved, shows in each cache, and can be edited again from the rows as they were", async () => {
    const { club, edit, stored } = await start();
    const before = { narrow: club.narrow.get(1), wide: club.wide.get(1) };
    edit("narrow", { name: "Anna" });
    edit("wide", { notes: "Paid" });
    const { saved } = await club.submit();
    const { version } = await stored();
    expect(await stored()).toMatchObject({ name: "Anna", notes: "Paid" });
    expect(saved.map(({ row }) => row)).toEqual([club.narrow.get(1), club.wide.get(1)]);
    expect([club.narrow.get(1), club.wide.get(1), club.labels.get(1)]).toMatchObject([
      { name: "Anna", version },
      { name: "Anna", notes: "Paid", version },
      { label: "Anna", version },
    ]);
    club.narrow.update(before.narrow, { low: 1 });
    club.wide.update(before.wide, { high: 9 });
    await club.submit();
    expect(await stored()).toMatchObject({ name: "Anna", notes: "Paid", low: 1, high: 9 });
  });

  it("is applied once, and answered again from its receipt", async () => {
    const { app, stored } = await start();
    const change = (set, values) => ({ set, op: "update", key: { id: 1 }, values, original: { version: 1 } });
    const changeset = {
      id: "both-sets-0123456789",
      changes: [change("narrow", { low: 1 }), change("wide", { high: 9 })],
    };
    const answer = await app.plain().submit.mutate(changeset);
    const row = await stored();
    expect((await app.plain().submit.mutate(changeset)).saved).toEqual(answer.saved);
    expect(answer.saved.map((each) => each.row)).toMatchObject(
      Array(2).fill({ low: 1, high: 9, version: row.version }),
    );
    expect(await stored()).toEqual(row);
  });

  it("is saved by an editor, which can undo both edits afterwards", async () => {
    const { club, stored } = await start();
    const editor = openEditor(club);
    editor.narrow.update(editor.narrow.get(1), { name: "Anna" });
    editor.wide.update(editor.wide.get(1), { notes: "Paid" });
    await editor.submit();
    expect(await stored()).toMatchObject({ name: "Anna", notes: "Paid" });
    expect([editor.undo(), editor.undo()]).toEqual([true, true]);
    await editor.submit();
    expect(await stored()).toMatchObject({ name: "Ann", notes: null });
  });

  it("is saved from the queue, with a later changeset behind it", async () => {
    const { club, edit, stored } = await start();
    for (const step of [1, 2]) {
      edit("narrow", { low: step });
      edit("wide", { high: 10 + step });
      await club.enqueue();
    }
    await club.sync();
    expect([club.pending, await stored()]).toMatchObject([[], { low: 2, high: 12 }]);
  });

  it.each(["Merge", "ClientWins"])("conflicts in each set, and is saved after %s", async (resolution) => {
    const { app, club, edit, stored } = await start();
    edit("narrow", { name: "Anna" });
    edit("wide", { notes: "Paid" });
    await app.sql("update people set low = 3");
    const { conflicts } = await failureOf(club.submit());
    expect([conflicts.map(({ set }) => set), await stored()]).toMatchObject([["narrow", "wide"], { name: "Ann" }]);
    for (const conflict of conflicts) conflict.resolve(resolution);
    await club.submit();
    expect(await stored()).toMatchObject({ name: "Anna", notes: "Paid", low: resolution === "Merge" ? 3 : 0 });
  });

  it("is merged by the server's onConflict", async () => {
    const { app, club, edit, stored } = await start({
      rules: { onConflict: ({ values }) => ({ resolution: "Merge", merged: values }) },
    });
    edit("narrow", { name: "Anna" });
    edit("wide", { notes: "Paid" });
    await app.sql("update people set low = 3");
    await club.submit();
    expect(await stored()).toMatchObject({ name: "Anna", notes: "Paid", low: 3 });
  });

  it("takes one value for a field through both", async () => {
    const { club, edit, stored } = await start();
    edit("narrow", { name: "Anna" });
    edit("wide", { name: "Anna" });
    await club.submit();
    expect((await stored()).name).toBe("Anna");
  });

  it.each([
    ["two values for a field", "wide", { name: "Anna" }, { name: "Anne" }],
    ["two values for a column that has two names", "labels", { name: "Anna" }, { label: "Anne" }],
    ["two additions to a sum, which look alike", "wide", { visits: 1 }, { visits: 1 }],
  ])("refuses %s, on both edits", async (_, other, first, second) => {
    const { club, edit, stored } = await start();
    edit("narrow", first);
    edit(other, second);
    expect(await failureOf(club.submit())).toMatchObject({
      code: "UNPROCESSABLE_CONTENT",
      issues: [
        { set: "narrow", field: Object.keys(first)[0], message: expect.stringContaining(`through ${other}`) },
        { set: other, field: Object.keys(second)[0], message: expect.stringContaining("through narrow") },
      ],
    });
    expect((await stored()).version).toBe(1);
    club[other].rejectChanges();
    await club.submit();
    expect(await stored()).toMatchObject(first);
  });

  it("shows `validate` the row that both edits make", async () => {
    const validate = ({ row }) => (row.low > row.high ? "The range is empty." : undefined);
    const { club, edit } = await start({ rules: { validate } });
    edit("narrow", { low: 8 });
    edit("wide", { high: 2 });
    expect((await failureOf(club.submit())).message).toContain("The range is empty.");
  });

  it("shows the second handler what the first has written", async () => {
    const onUpdate = ({ store, values }) => ({ ...store, ...values, edits: store.edits + 1 });
    const { club, edit, stored } = await start({ rules: { onUpdate } });
    edit("narrow", { name: "Anna" });
    edit("wide", { notes: "Paid" });
    await club.submit();
    expect(await stored()).toMatchObject({ name: "Anna", notes: "Paid", edits: 2 });
  });

  it("is saved through one set while the other requires it to be unchanged", async () => {
    const { club, edit, stored } = await start();
    club.narrow.ensureUnchanged(club.narrow.get(1));
    edit("wide", { name: "Anna" });
    await club.submit();
    expect(club.narrow.get(1)).toMatchObject({ name: "Anna", version: (await stored()).version });
  });

  describe.each([
    ["for good", {}, undefined],
    ["softly", { gone: { softDelete: true } }, expect.objectContaining({ name: "Ann", gone: expect.anything() })],
  ])("and removed %s", (_, fields, left) => {
    it.each([
      ["after an update", ({ edit }) => edit("narrow", { name: "Anna" })],
      ["through both", ({ club }) => club.narrow.remove(club.narrow.get(1))],
    ])("%s, is gone from both", async (_, first) => {
      const started = await start({ fields });
      const { club, stored } = started;
      first(started);
      club.wide.remove(club.wide.get(1));
      await club.submit();
      expect([club.narrow.list(), club.wide.list(), club.hasChanges, await stored()]).toEqual([[], [], false, left]);
    });
  });

  it("is refused, with an issue, as a new row of both", async () => {
    const { club } = await start();
    club.narrow.add({ id: 5 });
    club.wide.add({ id: 5 });
    expect(await failureOf(club.submit())).toMatchObject({ code: "UNPROCESSABLE_CONTENT", issues: [{ set: "wide" }] });
  });
});
