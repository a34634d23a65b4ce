import { describe, expect, it } from "vitest";
import { sqlite } from "../support/dialects.js";
import { edit, helpdesk } from "./desk.js";

const { start } = helpdesk(sqlite);
const URGENT = { ticketId: 1, name: "urgent" };

/** The ways in which a form hands back its copy with one value entered, or with none. */
const spreading = (set, copy, values) => set.update(copy, { ...copy, ...values });
const altering = (set, copy, values) => set.update(Object.assign(copy, values), copy);
const STYLES = [
  ["spreads", spreading],
  ["alters", altering],
];

describe.each([
  ["a timestamp", "tickets", 1, ["note", "Beside", "Again"], ["title", "Mine"]],
  ["tokens by value", "comments", 1, ["stars", 4, 5], ["body", "Mine"]],
  ["whenChanged tokens", "tags", URGENT, ["weight", 4, 5], ["color", "Mine"]],
])("a copy of a row with %s", (_, name, key, [field, beside, again], [ownField, own]) => {
  // With no timestamp, the copy's values are the edit's originals, so a form must not alter it.
  const styles = name === "tickets" ? STYLES : STYLES.slice(0, 1);

  async function open() {
    const { desk } = await (await start()).loaded();
    const set = desk[name];
    async function stored() {
      await desk.submit();
      const row = (await set.load()).rows.find((each) => each === set.get(key));
      return [row[field], row[ownField]];
    }
    return { desk, set, stored, first: set.get(key) };
  }

  describe.each(styles)("that a form %s and hands back whole", (_, handBack) => {
    it.each([
      ["open", async () => {}],
      ["queued", (desk) => desk.enqueue()],
    ])("keeps an edit of another field that is %s", async (_, advance) => {
      const { desk, set, stored, first } = await open();
      const copy = { ...first };
      edit(set, key, { [field]: beside });
      await advance(desk);
      handBack(set, copy, { [ownField]: own });
      expect(await stored()).toEqual([beside, own]);
    });

    it("keeps that edit when nothing was entered, however often", async () => {
      const { set, stored, first } = await open();
      const copy = structuredClone(first);
      edit(set, key, { [field]: beside });
      handBack(set, copy, {});
      handBack(set, copy, {});
      expect(await stored()).toEqual([beside, first[ownField]]);
    });

    it("keeps an edit that replaced the pending value which the copy shows", async () => {
      const { set, stored } = await open();
      const copy = { ...edit(set, key, { [field]: beside }) };
      edit(set, key, { [field]: again });
      handBack(set, copy, { [ownField]: own });
      expect(await stored()).toEqual([again, own]);
    });

    it("still writes over that edit with a value of its own", async () => {
      const { set, stored, first } = await open();
      const copy = { ...first };
      edit(set, key, { [field]: beside });
      handBack(set, copy, { [field]: again });
      expect(await stored()).toEqual([again, first[ownField]]);
    });

    it.each([
      ["one copy", (copy) => copy],
      ["a fresh copy each time", (copy) => ({ ...copy })],
    ])("still takes back its own edit, with %s", async (_, next) => {
      const { set, stored, first } = await open();
      const copy = { ...first };
      for (const value of [own, first[ownField]]) handBack(set, next(copy), { [ownField]: value });
      expect(await stored()).toEqual([first[field], first[ownField]]);
    });
  });

  it("keeps what another copy has entered", async () => {
    const { set, stored, first } = await open();
    const [one, other] = [{ ...first }, { ...first }];
    spreading(set, other, { [field]: beside });
    spreading(set, one, { [ownField]: own });
    expect(await stored()).toEqual([beside, own]);
  });

  it.each(styles)("keeps saved edits, if the form %s it", async (_, handBack) => {
    const { desk, set, stored, first } = await open();
    const copy = { ...first };
    for (const value of [beside, again]) {
      edit(set, key, { [field]: value });
      await desk.submit();
    }
    handBack(set, copy, { [ownField]: own });
    expect(await stored()).toEqual([again, own]);
  });

  it.each(styles)("sets a saved value back, if the form %s a new copy", async (_, handBack) => {
    const { desk, set, stored, first } = await open();
    edit(set, key, { [field]: beside });
    await desk.submit();
    handBack(set, { ...set.get(key) }, { [field]: first[field], [ownField]: own });
    expect(await stored()).toEqual([first[field], own]);
  });
});

describe("a form on copies", () => {
  it("keeps a value that it has put into its copy, beside another in the patch", async () => {
    const { desk } = await (await start()).loaded();
    const copy = { ...desk.tickets.get(1) };
    for (const title of ["B", "C"]) desk.tickets.update(Object.assign(copy, { title }), { ...copy, note: title });
    expect(desk.tickets.get(1)).toMatchObject({ title: "C", note: "C" });
  });

  it.each(["First", "Second"])("takes one field back with a fresh copy, and has %s in another", async (note) => {
    const { desk } = await (await start()).loaded();
    const row = desk.tickets.get(1);
    spreading(desk.tickets, { ...row }, { title: "Mine", note: "First" });
    spreading(desk.tickets, { ...row }, { note });
    expect(desk.tickets.get(1)).toMatchObject({ title: "Printer", note });
  });

  it("keeps an edit beside it that took more keystrokes and saves than are remembered", async () => {
    const { desk } = await (await start()).loaded();
    const copy = { ...desk.tickets.get(1) };
    for (let count = 1; count <= 40; count++) {
      edit(desk.tickets, 1, { note: `${count}` });
      if (count % 10 === 0) await desk.submit();
    }
    spreading(desk.tickets, copy, { title: "Mine" });
    expect(desk.tickets.get(1)).toMatchObject({ title: "Mine", note: "40" });
  });
});

describe("a copy of a draft", () => {
  it.each(STYLES)("that a form %s keeps an edit that was made beside it", async (_, handBack) => {
    const { desk } = await (await start()).loaded();
    const draft = desk.tickets.add({ title: "Modem", note: "First" });
    const copy = { ...draft };
    desk.tickets.update(draft, { note: "Beside" });
    handBack(desk.tickets, copy, { title: "Mine" });
    expect((await desk.submit()).saved[0].row).toMatchObject({ title: "Mine", note: "Beside" });
  });
});
