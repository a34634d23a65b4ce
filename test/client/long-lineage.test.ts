import { openEditor } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { newState } from "./cases/fixtures.js";
import { edit, helpdesk } from "./desk.js";

/** More than the client remembers one by one. */
const SAVES = 2500;

describe("the client's memory of its writes", () => {
  const versioned = (id, at, step = 1) => ({
    set: "notes",
    before: { id, a: `${at}`, version: at * step },
    after: { id, a: `${at + 1}`, version: at * step + 1 },
    isWhole: true,
  });
  const byValue = (id, at) => ({ set: "cards", before: { id, a: `${at}` }, after: { a: `${at + 1}` }, isWhole: false });

  it.each([
    ["one row", 1, versioned],
    ["a hundred rows", 100, versioned],
    ["rows that are checked by value", 100, byValue],
    ["rows that others write too", 500, (id, at) => versioned(id, at, 2)],
    ["a row that a new editor saves each time", 1, (id, at) => ({ ...versioned(id, at), writer: `editor ${at}` })],
  ])("does not grow with the saves of %s", (_, rows, writeOf) => {
    const { sets, bases } = newState();
    const set = sets.get(writeOf(0, 0).set);
    const sizes = [0, 1].map((round) => {
      for (let count = round * 10_000; count < (round + 1) * 10_000; count++) {
        const id = count % rows;
        bases.lineage.add(set, { ...writeOf(id, Math.floor(count / rows)), id, isInsert: false, edited: ["a"] });
      }
      return JSON.stringify(Array.from({ length: rows }, (_, id) => bases.lineage.writesAfter(set, id, 0))).length;
    });
    expect(sizes[1] / sizes[0]).toBeLessThan(1.05);
  });
});

it("does not take a saved value for a discarded one, once its write is let go", () => {
  const { sets, bases } = newState();
  const write = (at, writer, field) => {
    const [before, after] = [{ version: at }, { version: at + 1 }];
    bases.lineage.add(sets.get("notes"), {
      set: "notes",
      id: 1,
      writer,
      before,
      after,
      isWhole: true,
      edited: [field],
    });
  };
  write(0, "form", "a");
  for (let at = 1; at < SAVES; at++) write(at, "other", "b");
  expect(bases.lineage.lastSaveOf("form", sets.get("notes"), 1, "a")).toBeGreaterThan(0);
});

describe("a form from before thousands of the client's own saves", () => {
  const saved = async (writer, set, row, patch) => {
    set.update(row, patch);
    await writer.submit();
  };
  async function saveOften(desk) {
    const drafts = Array.from({ length: 100 }, () => desk.tickets.add({ title: "Other" }));
    for (let count = 0; count < SAVES; count += drafts.length) {
      await desk.submit();
      for (const draft of drafts) edit(desk.tickets, draft, { note: `${count}` });
    }
    await desk.submit();
  }

  it("moves over them or conflicts, and never overwrites what it has not seen", async () => {
    const app = await helpdesk(sqlite).start();
    const { desk } = await app.loaded();
    const { tickets, comments } = desk;
    const forms = { alone: tickets.get(1), byValue: comments.get(1), shared: tickets.get(2), edited: tickets.get(3) };
    const editor = openEditor(desk);
    for (let count = 0; count < 8; count++) {
      if (count === 2) {
        await app.sql("update tickets set priority = 9 where id = 2");
        await tickets.load();
        await saved(editor, editor.tickets, editor.tickets.get(3), { priority: 9 });
      }
      for (const id of [1, 2, 3]) edit(tickets, id, { note: `Save ${count}` });
      await saved(desk, comments, comments.get(1), { stars: count });
    }
    await saveOften(desk);

    await saved(desk, tickets, forms.alone, { ...forms.alone, title: "Late" });
    await saved(desk, comments, forms.byValue, { body: "Late" });
    expect([tickets.get(1), comments.get(1)]).toMatchObject([
      { title: "Late", note: "Save 7" },
      { body: "Late", stars: 7 },
    ]);
    for (const form of [forms.shared, forms.edited]) {
      const { conflicts } = await failureOf(saved(desk, tickets, form, { priority: 2 }));
      expect(conflicts).toMatchObject([{ overlap: ["priority"] }]);
      desk.rejectChanges();
    }
  });
});
