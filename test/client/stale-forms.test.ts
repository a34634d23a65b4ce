import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk } from "./desk.js";

const URGENT = { ticketId: 1, name: "urgent" };
const everything = { include: ["comments", "steps", "tags"] };

describe.each(dialects)("two edits of one row that saw different things, on $name", (d) => {
  const { start } = helpdesk(d);

  it.each([
    ["tickets", 1, "title"],
    ["comments", 1, "body"],
    ["tags", URGENT, "color"],
    ["steps", 1, "label"],
  ])("shows an overlap on %s when an old form writes over a newer edit of the same field", async (set, key, field) => {
    const app = await start();
    const { desk } = await app.loaded();
    const form = desk[set].get(key);
    await app.sql(`update ${set} set ${field} = 'Theirs'`);
    await desk.tickets.load(everything);
    edit(desk[set], key, { [field]: "Theirs, and more" });
    desk[set].update(form, { [field]: "From the old form" });
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ set, overlap: [field] }]);
  });

  it("takes a copy of an edited row for this client's own, through any number of keystrokes", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const shown = edit(desk.comments, 1, { body: "a" });
    for (const body of ["ab", "abc", "abcd"]) desk.comments.update({ ...shown }, { body });
    await desk.submit();
    expect(await app.column("select body from comments")).toEqual(["abcd"]);
  });

  it("conflicts when it cannot tell which of two text versions is the older", async () => {
    const docs = d.table("docs", { id: d.id(), title: d.text(), body: d.text(), version: d.text() });
    const Doc = defineEntity("Doc", docs, { fields: { version: { timestamp: true } } });
    const service = defineService("pad", { docs: Doc }).rules("docs", { allow: ["update"] });
    const app = await startApp(d, { docs }, service, { seed: "insert into docs (id) values (1)" });
    const pad = await app.client();
    const [old] = (await pad.docs.load()).rows;
    await app.sql("update docs set body = 'Theirs'");
    pad.docs.update((await pad.docs.load()).rows[0], { title: "Mine" });
    await pad.clearCache();
    pad.docs.update(old, { body: "From the old form" });
    expect((await failureOf(pad.submit())).conflicts).toMatchObject([{ overlap: ["body"] }]);
  });

  it("does not take the removal of a draft for consent to delete the stored row that it is merged with", async () => {
    const app = await start();
    const { desk } = await app.connect();
    const draft = desk.tags.add({ ...URGENT, color: "blue" });
    await desk.enqueue();
    desk.tags.remove(draft);
    await desk.sync();
    desk.conflicts[0].resolve("Merge", { color: "red and blue" });
    await desk.sync();
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ kind: "delete-update" }]);
    expect(await app.column("select color from tags")).toEqual(["red and blue"]);
  });

  it("conflicts when a draft's form edits a row that is being merged", async () => {
    const app = await start();
    const { desk } = await app.connect();
    const draft = desk.tags.add({ ...URGENT, color: "blue" });
    (await failureOf(desk.submit())).conflicts[0].resolve("Merge", { color: "red and blue" });
    desk.tags.update(draft, { color: "navy" });
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([
      { overlap: ["color"], original: { color: null } },
    ]);
  });

  it("keeps a check on a field when a fresher row edits that field", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    desk.tags.ensureUnchanged(desk.tags.get(URGENT));
    await app.sql("update tags set color = 'green'");
    desk.tags.update((await desk.tags.load()).rows[0], { color: "pink" });
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ store: { color: "green" } }]);
  });

  it.each([
    [
      "a check on a fresh row follows a stale edit",
      (set, stale, fresh) => [set.update(stale, { body: "Mine" }), () => set.ensureUnchanged(fresh)],
    ],
    [
      "a stale removal follows a fresh edit",
      (set, stale, fresh) => [set.update(fresh, { body: "Mine" }), () => set.remove(stale)],
    ],
  ])("conflicts, with no cache to tell the rows apart, when %s", async (_, begin) => {
    const app = await start();
    const { desk } = await app.loaded();
    const stale = desk.comments.get(1);
    await app.sql("update comments set body = 'Theirs'");
    const [, finish] = begin(desk.comments, stale, (await desk.comments.load()).rows[0]);
    await desk.clearCache();
    finish();
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ store: { body: "Theirs" } }]);
  });
});
