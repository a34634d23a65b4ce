import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk } from "./desk.js";

const SAVES = 70;

describe.each(dialects)("a row from before many of the client's own saves, on $name", (d) => {
  const { start } = helpdesk(d);

  it.each([
    ["tickets", 1, "title"],
    ["comments", 1, "body"],
    ["steps", 1, "label"],
    ["tags", { ticketId: 1, name: "urgent" }, "color"],
  ])("is edited without a conflict in %s", async (name, key, field) => {
    const { desk } = await (await start()).loaded();
    const set = desk[name];
    const copy = { ...set.get(key) };
    let row = set.get(key);
    for (let count = 0; count < SAVES; count++) {
      row = set.update(row, { [field]: `Save ${count}` });
      await desk.enqueue();
    }
    await desk.sync();
    for (const [seen, value] of [
      [row, "From the row"],
      [copy, "From a copy"],
    ]) {
      set.update(seen, { [field]: value });
      await desk.submit();
      expect(set.get(key)[field]).toBe(value);
    }
  });

  it("is found from its draft", async () => {
    const { desk } = await (await start()).loaded();
    const draft = desk.tickets.add({ title: "New" });
    for (let count = 0; count < SAVES; count++) {
      await desk.submit();
      edit(desk.tickets, draft, { note: `Save ${count}` });
    }
    await desk.submit();
    desk.tickets.update(draft, { title: "From the draft" });
    await desk.submit();
    expect(desk.tickets.get(draft)).toMatchObject({ title: "From the draft", note: `Save ${SAVES - 1}` });
  });

  it("still conflicts with another's write among them, and shows what that changed", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const form = desk.tickets.get(1);
    for (let count = 0; count < 8; count++) {
      if (count === 4) await app.sql("update tickets set priority = 9 where id = 1");
      await desk.tickets.load();
      edit(desk.tickets, 1, { note: `Save ${count}` });
      await desk.submit();
    }
    desk.tickets.update(form, { priority: 2 });
    const { conflicts } = await failureOf(desk.submit());
    expect(conflicts).toMatchObject([{ original: { note: "Save 3" }, overlap: ["priority"] }]);
  });
});
