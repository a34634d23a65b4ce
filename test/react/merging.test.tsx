import { ConflictList, ConflictResolver, useConflictResolver, useConflicts } from "ifmatch/react";
import { describe, expect, it, vi } from "vitest";
import { failureOf } from "../support/app.js";
import { startDesk } from "./desk.js";
import { act, render, renderHook, screen, userEvent, withDom } from "./dom.js";

withDom();

const user = () => userEvent.setup({ document });
const click = (role, name) => user().click(screen.getByRole(role, { name }));
const texts = (selector) => [...document.querySelectorAll(selector)].map(({ textContent }) => textContent);

/** Both sides changed `body`. */
const conflictOn = (original, mine, theirs, more = {}) => ({
  ...{ set: "notes", key: { id: 1 }, kind: "update-update", options: ["ClientWins", "StoreWins", "Merge"] },
  ...{ original: { body: original }, current: { body: mine }, store: { body: theirs } },
  ...{ fields: ["body"], overlap: ["body"], merged: {}, resolve: vi.fn(), ...more },
});

function show(conflict, props) {
  render(<ConflictResolver conflict={conflict} {...props} />);
  return conflict.resolve.mock.calls;
}

describe("the resolver", () => {
  it("marks each side's words, and offers both for a text with no merge attribute", async () => {
    const calls = show(conflictOn("It jams daily", "Urgent: It jams daily", "It jams hourly"));
    expect(["mine", "theirs"].map((side) => texts(`[data-column=${side}] :is(del, ins)`))).toEqual([
      ["Urgent: "],
      ["daily", "hourly"],
    ]);
    await click("radio", "Body Both");
    await click("button", "Merge");
    expect(calls).toEqual([["Merge", { body: "Urgent: It jams hourly" }]]);
  });

  it("shows a merged field with its result, and asks for no choice", async () => {
    const calls = show(conflictOn(10, 9, 9, { overlap: [], merged: { body: 8 } }));
    expect([texts("tbody th"), texts("[data-result]"), screen.queryByRole("radio")]).toEqual([
      ["Body Merged"],
      ["Result 8"],
      null,
    ]);
    await click("button", "Merge");
    expect(calls).toEqual([["Merge", {}]]);
  });

  it("shows the paths at which an object changed", () => {
    show(conflictOn({ a: { b: 1 }, c: 1 }, { a: { b: 2 }, c: 1 }, { a: { b: 1 }, d: 3 }));
    expect(texts("[data-column=mine] :is(code, del, ins)")).toEqual(["a.b", "1", "2"]);
    expect(texts("[data-result=both] code")).toEqual(["a.b", "c", "d"]);
  });

  it("folds what nobody changed, until it is asked for", async () => {
    const filler = "Nothing happens here. ".repeat(5000);
    const [original, mine, theirs] = ["one", "two", "three"].map((word) => `${filler}Step ${word} fails. ${filler}`);
    show(conflictOn(original, mine, theirs));
    for (const cell of texts("[data-column]")) expect(cell).toMatch(/^\[…\].{50,90} one.{50,100}\[…\]$/);
    await click("checkbox", "Show whole texts");
    expect(texts("[data-column=original]")[0] === original).toBe(true);
  });

  it("draws no marks on texts that differ in too many places", () => {
    const text = (word) => `${word} stays `.repeat(600);
    show(conflictOn(text("a"), text("b"), text("c")));
    expect([texts("ins"), texts("[data-column=mine]")]).toEqual([[], [text("b")]]);
  });

  it.each([
    [["a", "b", "c"], "ours", "ours"],
    [[1, 2, 3], "2.5", 2.5],
    [[1n, 2n, 3n], "9007199254740993", 9007199254740993n],
    [[[1], [2], [3]], "[[2, 3]", [2, 3]],
  ])("takes a value of the user's own, in place of %s", async (values, keys, expected) => {
    const calls = show(conflictOn(...values));
    expect(screen.queryByRole("radio", { name: "Body Both" })).toBeNull();
    await click("radio", "Body Another value");
    await user().clear(screen.getByRole("textbox", { name: "Body Another value" }));
    await user().type(screen.getByRole("textbox"), keys);
    await click("button", "Merge");
    expect(calls).toEqual([["Merge", { body: expected }]]);
  });

  it.each([
    ["short lines", ["a", "b", "c"], "INPUT"],
    ["a line break", ["a", "b", "c\nd"], "TEXTAREA"],
    ["a long text", ["a", "b".repeat(201), "c"], "TEXTAREA"],
  ])("gives a box that suits %s", async (_, values, tagName) => {
    show(conflictOn(...values));
    await click("radio", "Body Another value");
    expect(screen.getByRole("textbox").tagName).toBe(tagName);
  });

  it("keeps a typed value while a side is tried, and when the stored value changes", async () => {
    const conflict = conflictOn("a", "b", "c");
    const { rerender } = render(<ConflictResolver conflict={conflict} />);
    await click("radio", "Body Another value");
    await user().type(screen.getByRole("textbox"), " typed");
    await click("radio", /Body Theirs/);
    rerender(<ConflictResolver conflict={{ ...conflict, store: { body: "d" } }} />);
    await click("radio", "Body Another value");
    await click("button", "Merge");
    expect(conflict.resolve.mock.calls).toEqual([["Merge", { body: "b typed" }]]);
  });

  it.each(["Keep mine", "Take theirs"])("holds back %s while it would ignore a typed value", async (name) => {
    const calls = show(conflictOn("a", "b", "c"));
    await click("radio", "Body Another value");
    await click("button", name);
    expect([calls, document.activeElement]).toEqual([[], screen.getByRole("textbox")]);
    screen.getByRole("button", { name, description: /Only “Merge” saves/ });
    await click("radio", /Body Mine/);
    await click("button", name);
    expect(calls).toHaveLength(1);
  });

  it("keeps a typed value in a list, when another conflict comes first and when it is looked at", async () => {
    const [typedIn, other] = [conflictOn("a", "b", "c"), conflictOn("x", "y", "z", { key: { id: 2 } })];
    const list = (conflicts) => (
      <ConflictList conflicts={conflicts}>{(conflict) => <ConflictResolver conflict={conflict} />}</ConflictList>
    );
    const { rerender } = render(list([typedIn]));
    await click("radio", "Body Another value");
    await user().type(screen.getByRole("textbox"), " typed");
    rerender(list([other, typedIn]));
    expect(document.activeElement).toBe(screen.getByRole("textbox"));
    await click("button", "Notes 2");
    expect(screen.queryByRole("textbox")).toBeNull();
    await click("button", "Notes 1");
    expect(screen.getByRole("textbox").value).toBe("b typed");
  });

  it("does not merge while a typed number is not one", async () => {
    const calls = show(conflictOn(1, 2, 3));
    await click("radio", "Body Another value");
    await user().type(screen.getByRole("textbox"), "x");
    await click("button", "Merge");
    expect([calls, document.activeElement]).toEqual([[], screen.getByRole("textbox")]);
    screen.getByRole("alert");
  });

  it("neither marks, combines nor lets the user type a value that the application draws", () => {
    show(conflictOn("to-do", "not-do", "to-be"), { renderValue: (value) => value.toUpperCase() });
    expect([texts("ins"), screen.getAllByRole("radio").length]).toEqual([[], 2]);
  });

  it("names the other change, in place of the fields that say so", () => {
    const conflict = conflictOn("a", "b", "c", { store: { body: "c", editor: "kim" }, fields: ["body", "editor"] });
    show(conflict, { otherChange: { by: "Kim", at: "gestern", fields: ["editor"] }, text: { otherChange: "Von" } });
    expect(texts(".ifmatch-resolver-byline, tbody th")).toEqual(["Von Kim · gestern", "Body Both changed"]);
  });
});

it("useConflictResolver gives the differences, and both edits as a choice", () => {
  const conflict = conflictOn("a b c", "a x c", "a b c d");
  const { result } = renderHook(() => useConflictResolver(conflict));
  const [{ both, differences }] = result.current.fields;
  expect([both, differences.mine.pieces.map(({ kind, text }) => `${kind}:${text}`)]).toEqual([
    "a x c d",
    ["kept:a ", "removed:b", "added:x", "kept: c"],
  ]);
  act(() => result.current.choose("body", "both"));
  expect(result.current.undecided).toEqual([]);
});

describe("ConflictList", () => {
  async function showList() {
    const app = await startDesk();
    app.edit(1, { title: "Mine" });
    for (const id of [2, 3]) app.edit(id, { priority: 5 });
    await app.sql("update tickets set title = 'Theirs'");
    await failureOf(app.desk.submit());
    const List = () => (
      <ConflictList conflicts={useConflicts(app.desk)}>
        {(conflict) => <ConflictResolver conflict={conflict} />}
      </ConflictList>
    );
    render(<List />);
    return app;
  }

  it("shows the conflict that is selected", async () => {
    await showList();
    await click("button", "Tickets 3");
    expect([texts("h2"), texts("[aria-current=true]")]).toEqual([["Tickets 3"], ["Tickets 3"]]);
  });

  it("gives one resolution to all that can take it, and leaves the rest", async () => {
    const { desk, stored } = await showList();
    expect(texts("fieldset button")).toEqual(["Merge (2)", "Keep mine (3)", "Take theirs (3)"]);
    await click("button", "Merge (2)");
    expect([texts("h2"), screen.queryByRole("list")]).toEqual([["Tickets 1"], null]);
    await click("button", "Keep mine");
    await act(() => desk.submit());
    expect([await stored(1), await stored(3)]).toEqual([
      { title: "Mine", priority: 1 },
      { title: "Theirs", priority: 5 },
    ]);
  });
});
