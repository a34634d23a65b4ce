import { ConflictResolver, useConflictResolver, useConflicts } from "ifmatch/react";
import { StrictMode } from "react";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { startDesk } from "./desk.js";
import { act, render, renderHook, screen, userEvent, withDom } from "./dom.js";

withDom();

const CHANGE = "update tickets set title = 'Theirs', due_at = 0 where id = 1";
const DELETE = "delete from tickets where id = 1";
const INSERT = "insert into tickets (id, title) values (9, 'Theirs')";
const update = ({ edit }) => edit(1, { title: "Mine", priority: 5 });
const remove = ({ desk }) => desk.tickets.remove(desk.tickets.get(1));
const add = ({ desk }) => desk.tickets.add({ id: 9, title: "Mine", priority: 5 });
const rely = ({ desk, edit }) => [desk.tickets.ensureUnchanged(desk.tickets.get(1)), edit(2, { title: "Mine" })];
const addStep = ({ desk }) => desk.steps.add({ ticketId: 1, text: "Mine" });

async function conflicted(mine, theirs, options) {
  const app = await startDesk(options);
  mine(app);
  await app.sql(theirs);
  await failureOf(app.desk.submit());
  return app;
}

function show({ desk }, props) {
  const resolved = [];
  function First() {
    const [conflict] = useConflicts(desk);
    return conflict && <ConflictResolver conflict={conflict} onResolved={(how) => resolved.push(how)} {...props} />;
  }
  render(<First />, { wrapper: StrictMode });
  return resolved;
}

const click = (role, name) => userEvent.setup({ document }).click(screen.getByRole(role, { name }));
const buttons = () => screen.getAllByRole("button").map(({ textContent }) => textContent);
const table = () =>
  [...document.querySelectorAll("[data-field]")].map((row) => [...row.children].map(({ textContent }) => textContent));

describe("ConflictResolver", () => {
  it("shows original, mine and theirs for what changed, marks the overlap, and the rest on request", async () => {
    show(await conflicted(update, CHANGE));
    screen.getByRole("region", { name: "Tickets 1", description: /Someone else saved changes/ });
    expect(table()).toEqual([
      ["Title Both changed", "Ticket 1", "Mine", "Theirs"],
      ["Priority", "1", "5", "1"],
      ["Due at", "(empty)", "(empty)", "1970-01-01T00:00:00.000Z"],
    ]);
    expect(document.querySelectorAll("mark")).toHaveLength(4);
    await click("checkbox", "Show unchanged fields");
    expect(table().map(([name]) => name)).toEqual([
      "Id",
      "Title Both changed",
      "Priority",
      "Due at",
      "Editor",
      "Version",
    ]);
  });

  const ALL = ["Merge", "Keep mine", "Take theirs"];
  const GONE = ["Restore with my changes", "Accept the deletion"];
  const CHANGED = ["Delete anyway", "Take theirs"];
  const [MINE, THEIRS] = [
    { title: "Mine", priority: 5 },
    { title: "Theirs", priority: 1 },
  ];
  it.each([
    ["update-update", "Keep mine", update, CHANGE, ALL, 1, MINE],
    ["update-update", "Take theirs", update, CHANGE, ALL, 1, THEIRS],
    ["update-delete", "Restore with my changes", update, DELETE, GONE, 1, MINE],
    ["update-delete", "Accept the deletion", update, DELETE, GONE, 1, undefined],
    ["delete-update", "Delete anyway", remove, CHANGE, CHANGED, 1, undefined],
    ["delete-update", "Take theirs", remove, CHANGE, CHANGED, 1, THEIRS],
    ["delete-delete", "Continue", remove, DELETE, ["Continue"], 1, undefined],
    ["insert-insert", "Keep mine", add, INSERT, ALL, 9, MINE],
    ["insert-insert", "Take theirs", add, INSERT, ALL, 9, THEIRS],
    ["update-update", "Continue", rely, CHANGE, ["Continue"], 2, { title: "Mine", priority: 2 }],
    ["update-delete", "Continue", rely, DELETE, ["Continue"], 2, { title: "Mine", priority: 2 }],
    ["update-delete", "Accept the deletion", addStep, DELETE, ["Accept the deletion"], 1, undefined],
  ])("resolves %s with %s", async (kind, button, mine, theirs, offered, id, expected) => {
    const app = await conflicted(mine, theirs);
    const resolved = show(app);
    expect([screen.getByRole("region").dataset.kind, buttons()]).toEqual([kind, offered]);
    await click("button", button);
    expect([resolved.length, screen.queryByRole("region")]).toEqual([1, null]);
    await act(() => app.desk.submit());
    expect(await app.stored(id)).toEqual(expected);
  });

  it("says which side has no row", async () => {
    show(await conflicted(update, DELETE));
    expect(table()[0]).toEqual(["Title", "Ticket 1", "Mine", "(deleted)"]);
    expect(screen.queryByRole("radio")).toBeNull();
  });

  it("merges two added rows field by field", async () => {
    const app = await conflicted(add, INSERT);
    show(app);
    expect(table()[0]).toEqual(["Title Both changed", "(none)", "Mine", "Theirs"]);
    await click("radio", "Title Theirs Theirs");
    await click("radio", "Priority Mine 5");
    await click("button", "Merge");
    await act(() => app.desk.submit());
    expect(await app.stored(9)).toEqual({ title: "Theirs", priority: 5 });
  });

  it("merges only when each overlap has a choice, and leads to the one that has none", async () => {
    const app = await conflicted(update, CHANGE);
    const resolved = show(app);
    expect(
      screen.getByRole("button", { name: "Merge", description: /choose a value/ }).getAttribute("aria-disabled"),
    ).toBe("true");
    await click("button", "Merge");
    expect([resolved, document.activeElement]).toEqual([[], screen.getByRole("radio", { name: "Title Mine Mine" })]);
    await click("radio", "Title Theirs Theirs");
    await click("button", "Merge");
    await act(() => app.desk.submit());
    expect([resolved, await app.stored(1)]).toEqual([["Merge"], { title: "Theirs", priority: 5 }]);
  });

  it("saves a new child whose parent has moved on", async () => {
    const app = await conflicted(addStep, CHANGE);
    show(app);
    await click("button", "Merge");
    await act(() => app.desk.submit());
    expect([await app.sql("select text from steps"), await app.stored(1)]).toEqual([[{ text: "Mine" }], THEIRS]);
  });

  it("does not offer what the user may not do", async () => {
    show(await conflicted(update, DELETE, { user: "guest" }));
    expect(buttons()).toEqual(["Accept the deletion"]);
  });

  it("takes the application's classes, words and values, and never hides a change", async () => {
    show(await conflicted(update, CHANGE), {
      title: "Konflikt",
      headingLevel: 4,
      hiddenFields: ["id", "title", "editor", "version"],
      labels: { priority: "Priorität" },
      renderValue: (value, field) => (field === "priority" ? `P${value}` : undefined),
      text: { merge: "Zusammenführen", keepMine: undefined },
      classNames: { root: "card", button: "btn" },
      children: <button type="button">Später</button>,
    });
    screen.getByRole("heading", { name: "Konflikt", level: 4 });
    expect(table().slice(0, 2)).toEqual([
      ["Title Both changed", "Ticket 1", "Mine", "Theirs"],
      ["Priorität", "P1", "P5", "P1"],
    ]);
    expect(buttons()).toEqual(["Zusammenführen", "Keep mine", "Take theirs", "Später"]);
    expect(screen.getByRole("region").className).toBe("ifmatch-resolver card");
    expect(screen.getAllByRole("button")[0].className).toBe("ifmatch-resolver-button btn");
    expect(screen.queryByRole("checkbox")).toBeNull();
  });

  it("shows every kind of value as text", () => {
    const store = {
      flag: true,
      json: { big: 1n },
      bytes: new Uint8Array([1, 255]),
      bad: new Date(Number.NaN),
      html: "<b>x</b>",
    };
    const conflict = { set: "rows", key: { id: 1n }, kind: "update-update", original: {}, current: {}, store };
    render(<ConflictResolver conflict={{ ...conflict, fields: Object.keys(store), overlap: [], options: [] }} />);
    expect(table().map((row) => row[3])).toEqual(["Yes", '{"big":"1"}', "01 ff (2 B)", "Invalid Date", "<b>x</b>"]);
  });

  it("says so when the conflict was resolved elsewhere", async () => {
    const app = await conflicted(update, CHANGE);
    const [conflict] = app.desk.conflicts;
    render(<ConflictResolver conflict={conflict} onResolved={() => expect.unreachable()} />);
    conflict.resolve("StoreWins");
    await click("button", "Keep mine");
    expect(screen.getByRole("alert").textContent).toMatch(/no longer open/);
  });
});

describe("useConflictResolver", () => {
  it("tells who changed each field, and merges with a value that neither side had", async () => {
    const app = await conflicted(
      update,
      "update tickets set title = 'Theirs', priority = 5, editor = 'x' where id = 1",
    );
    const [conflict] = app.desk.conflicts;
    const { result } = renderHook(() => useConflictResolver(conflict));
    expect(result.current.fields.map(({ name, changedBy, isOverlap }) => [name, changedBy, isOverlap])).toEqual([
      ["id", null, false],
      ["title", "both", true],
      ["priority", "both", false],
      ["dueAt", null, false],
      ["editor", "theirs", false],
      ["version", null, false],
    ]);
    act(() => expect(result.current.resolve("Merge")).toBe(false));
    expect(result.current).toMatchObject({ undecided: ["title"], error: { code: "USAGE" } });
    act(() => expect(result.current.resolve("Merge", { title: "Ours" })).toBe(true));
    await app.desk.submit();
    expect(await app.stored(1)).toEqual({ title: "Ours", priority: 5 });
  });

  it("forgets a choice when the value that it was made against changes", async () => {
    const app = await conflicted(update, "update tickets set title = 'Theirs', priority = 7 where id = 1");
    const { result, rerender } = renderHook(useConflictResolver, { initialProps: app.desk.conflicts[0] });
    act(() => {
      result.current.choose("title", "mine");
      result.current.choose("priority", "mine");
    });
    await app.sql("update tickets set title = 'Newer' where id = 1");
    rerender((await failureOf(app.desk.submit())).conflicts[0]);
    expect(result.current.undecided).toEqual(["title"]);
  });
});
