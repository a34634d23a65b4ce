import { ConflictList, ConflictResolver, useConflicts } from "ifmatch/react";
import { StrictMode } from "react";
import { describe, expect, it } from "vitest";
import { addLine, booksOn, conflictsOf, edit, rework, storedIn, twoUsers } from "../documents/books.js";
import { dialects } from "../support/dialects.js";
import { act, render, screen, userEvent, withDom } from "./dom.js";

withDom();

async function start(options) {
  const app = await booksOn(dialects[0], options).start();
  return { app, ...(await twoUsers(app)) };
}

function show(writer) {
  const resolved = [];
  const onResolved = (how) => resolved.push(how);
  const childSets = { lines: { title: ({ item }) => item, labels: { qty: "Quantity" }, hiddenFields: ["item"] } };
  const All = () => (
    <ConflictList conflicts={useConflicts(writer)} onResolved={onResolved}>
      {(conflict) => <ConflictResolver conflict={conflict} childSets={childSets} onResolved={onResolved} />}
    </ConflictList>
  );
  render(<All />, { wrapper: StrictMode });
  return resolved;
}

const click = (role, name) => userEvent.setup({ document }).click(screen.getByRole(role, { name }));
const buttons = () => screen.getAllByRole("button").map(({ textContent }) => textContent);
const listed = (name) =>
  [...screen.getByRole("list", { name }).children].map(({ textContent }) => textContent.replace(/ +/g, " "));

describe("the resolver's card", () => {
  it("shows a document with each side's children, and merges once each doubt has a choice", async () => {
    const { app, editor, other } = await start();
    edit(editor.lines, 1, { qty: 2 });
    edit(editor.lines, 2, { qty: 7 });
    edit(editor.lines, 3, { qty: 8 });
    addLine(editor, 5, "Tape");
    await rework(other);
    await conflictsOf(editor);
    const resolved = show(editor);
    expect(screen.getAllByRole("region")).toHaveLength(1);
    expect(listed("Your changes (2)")).toEqual(["Pen You changed Quantity1 2", "Tape You added Quantity1"]);
    expect(listed("Their changes (2)").sort()).toEqual(["Clip They addedQuantity1", "Notes 2 They removedBodyruled"]);
    expect(listed("Changed by both of you (2)")).toEqual([
      expect.stringContaining("Ink You changed They changed"),
      expect.stringContaining("Pad You changed They removed"),
    ]);
    await click("button", "Merge");
    expect([resolved, document.activeElement.type]).toEqual([[], "radio"]);
    await click("radio", "Quantity Theirs 5");
    await click("button", "Merge");
    expect(document.activeElement).toBe(screen.getByRole("radio", { name: "Keep it" }));
    await click("radio", "Keep it");
    await click("button", "Merge");
    expect(resolved).toEqual(["Merge"]);
    await act(() => editor.submit());
    expect((await storedIn(app)).lines).toEqual(["Pen 2", "Ink 5", "Pad 8", "Clip 1", "Tape 1"]);
  });

  it("lists the first of many children, and the rest on request", async () => {
    const { editor, other } = await start();
    edit(editor.invoices, 1, { title: "Mine" });
    for (let id = 10; id < 40; id++) addLine(other, id, "Bulk");
    await other.submit();
    await conflictsOf(editor);
    show(editor);
    expect(listed("Their changes (30)")).toHaveLength(20);
    await click("checkbox", "Show all (30)");
    expect(listed("Their changes (30)")).toHaveLength(30);
  });

  it("shows the client's new lines, says which button discards one, and merges them all at once", async () => {
    const { app, client, other } = await start();
    addLine(client, 5, "Tape");
    addLine(client, 6, "Glue");
    await rework(other);
    await conflictsOf(client);
    show(client);
    expect(listed("Your changes (1)")).toEqual(["Tape You added Quantity1"]);
    expect(buttons()).toEqual(["Invoices 1 · Lines 5", "Invoices 1 · Lines 6", "Merge (2)", "Merge", "Discard my row"]);
    await click("button", "Merge (2)");
    await act(() => client.submit());
    expect((await storedIn(app)).lines).toEqual(["Pen 1", "Ink 5", "Clip 1", "Tape 1", "Glue 1"]);
  });

  it.each(["client", "editor"])("restores for the %s without undoing what was saved before the delete", async (who) => {
    const { app, other, [who]: writer } = await start({ isSoft: true });
    edit(writer.invoices, 1, { title: "Mine" });
    edit(other.invoices, 1, { priority: 3 });
    await other.submit();
    other.invoices.remove(other.invoices.get(1));
    await other.submit();
    await conflictsOf(writer);
    const resolved = show(writer);
    await click("button", "Restore with my changes");
    await act(() => writer.submit());
    expect([resolved, await storedIn(app)]).toMatchObject([["Merge"], { title: "Mine", priority: 3 }]);
  });
});
