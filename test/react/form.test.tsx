import { useEditForm } from "ifmatch/react";
import { StrictMode } from "react";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { startDesk } from "./desk.js";
import { act, render, renderHook, screen, userEvent, withDom } from "./dom.js";

withDom();

async function openForm({ keyOf = () => 1, ...options } = {}) {
  const app = await startDesk(options);
  const { desk, sql } = app;
  const { result, rerender } = renderHook((key) => useEditForm(desk.tickets, key), {
    initialProps: keyOf(desk),
    wrapper: StrictMode,
  });
  return {
    ...app,
    rerender,
    form: () => result.current,
    enter: (field, value) => act(() => result.current.set(field, value)),
    /** Gives the error, if the save fails. */
    save: () =>
      act(async () => {
        result.current.apply();
        return desk.submit().then(
          () => undefined,
          (error) => error,
        );
      }),
    async liveUpdate(statement) {
      await sql(statement);
      await act(() => desk.sync());
    },
  };
}

const THEIRS = "update tickets set title = 'Theirs' where id = 1";

describe("useEditForm", () => {
  it("keeps what is entered to itself until it is applied", async () => {
    const { desk, form, enter } = await openForm();
    enter("title", "Mine");
    enter("priority", 2);
    enter("priority", 1);
    expect(form()).toMatchObject({ values: { title: "Mine" }, changedFields: ["title"], isDirty: true });
    expect(desk.hasChanges).toBe(false);
    act(() => void form().apply());
    expect([form().isDirty, form().values.title, desk.tickets.get(1).title]).toEqual([false, "Mine", "Mine"]);
  });

  it.each(["before", "after"])("holds its opening row against an update that arrives %s the typing", async (when) => {
    const { desk, form, enter, save, liveUpdate, stored } = await openForm();
    if (when === "before") await liveUpdate(THEIRS);
    enter("priority", 5);
    if (when === "after") await liveUpdate(THEIRS);
    expect(desk.tickets.get(1).title).toBe("Theirs");
    expect(form()).toMatchObject({ values: { title: "Ticket 1", priority: 5 }, isStale: true });
    expect((await save()).conflicts).toMatchObject([{ original: { title: "Ticket 1" }, store: { title: "Theirs" } }]);
    expect(await stored(1)).toEqual({ title: "Theirs", priority: 1 });
  });

  it("holds it when it is given the live row in place of a key", async () => {
    const { desk, form, enter, rerender, liveUpdate } = await openForm({ keyOf: ({ tickets }) => tickets.get(1) });
    enter("priority", 5);
    await liveUpdate(THEIRS);
    rerender(desk.tickets.get(1));
    expect(form()).toMatchObject({ values: { title: "Ticket 1", priority: 5 }, isStale: true });
  });

  it("holds it when something else in this client edits and saves the newer row", async () => {
    const { desk, edit, enter, save, liveUpdate, stored } = await openForm();
    enter("title", "Mine");
    await liveUpdate(THEIRS);
    act(() => void edit(1, { priority: 4 }));
    await act(() => desk.submit());
    expect((await save()).conflicts).toMatchObject([{ overlap: ["title"] }]);
    expect((await stored(1)).title).toBe("Theirs");
  });

  it("holds a row that someone else deletes", async () => {
    const { form, enter, save, liveUpdate } = await openForm();
    await liveUpdate("delete from tickets");
    expect(form()).toMatchObject({ values: { title: "Ticket 1" }, isStale: true });
    enter("title", "Mine");
    const { conflicts } = await save();
    expect(conflicts[0].kind).toBe("update-delete");
    act(() => conflicts[0].resolve("StoreWins"));
    expect(form().values).toBeUndefined();
  });

  it("does not call a row stale because the cache was cleared", async () => {
    const { desk, form, enter, save } = await openForm();
    await act(() => desk.clearCache());
    await act(() => desk.sync());
    expect(form()).toMatchObject({ values: { title: "Ticket 1" }, isStale: false });
    enter("title", "Mine");
    expect(await save()).toBeUndefined();
  });

  it("takes the latest row on reset", async () => {
    const { form, enter, save, liveUpdate } = await openForm();
    enter("priority", 5);
    await liveUpdate(THEIRS);
    act(() => form().reset());
    expect(form()).toMatchObject({ values: { title: "Theirs", priority: 1 }, isStale: false, isDirty: false });
    enter("priority", 6);
    expect(await save()).toBeUndefined();
  });

  it("saves again and again, shows what the server set, and then holds that row", async () => {
    const { form, enter, save, liveUpdate } = await openForm();
    for (const title of ["One", "Two", "Three"]) {
      enter("title", title);
      expect(await save()).toBeUndefined();
    }
    await liveUpdate(THEIRS);
    expect(form()).toMatchObject({ values: { title: "Three", editor: "me" }, isStale: true });
  });

  it("keeps what is typed while a save is in flight", async () => {
    const { desk, form, enter, save, network, stored } = await openForm();
    enter("title", "First");
    act(() => void form().apply());
    const held = network.holdReply("submit");
    const saving = desk.submit();
    await held.answered;
    enter("priority", 5);
    held.release();
    await act(() => saving);
    expect(form()).toMatchObject({ values: { title: "First", priority: 5 }, isStale: false });
    expect(await save()).toBeUndefined();
    expect(await stored(1)).toEqual({ title: "First", priority: 5 });
  });

  it.each([
    ["StoreWins", { title: "Theirs", priority: 1 }],
    ["ClientWins", { title: "Ticket 1", priority: 5 }],
    ["Merge", { title: "Theirs", priority: 5 }],
  ])("shows the outcome of %s", async (resolution, values) => {
    const { form, enter, save, sql } = await openForm();
    enter("priority", 5);
    await sql(THEIRS);
    const { conflicts } = await save();
    act(() => conflicts[0].resolve(resolution));
    expect(form()).toMatchObject({ values, isStale: false });
  });

  it("gives errors by field and for the row, and clears a field's as it is entered", async () => {
    const { form, enter, save } = await openForm();
    enter("title", "");
    await save();
    expect(form().errors).toEqual({ title: "Needs a title." });
    enter("title", "Mine");
    expect(form().errors).toEqual({});
    enter("priority", 10);
    await save();
    expect(form().rowError).toBe("Too urgent.");
  });

  it("opens when the row arrives, and afresh for another key", async () => {
    const { desk, form, enter, rerender } = await openForm({ isEmpty: true });
    enter("title", "Too early");
    expect([form().values, form().apply()]).toEqual([undefined, undefined]);
    await act(() => desk.sync());
    enter("title", "Mine");
    rerender(2);
    expect(form()).toMatchObject({ values: { title: "Ticket 2" }, isDirty: false });
    rerender(null);
    expect(form().values).toBeUndefined();
  });

  it("stays open as a draft's temporary key gives way to the real one", async () => {
    const { desk, enter, save, rerender, stored } = await openForm({
      keyOf: ({ tickets }) => tickets.add({ title: "New" }).id,
    });
    enter("priority", 3);
    await act(() => desk.submit());
    rerender(4);
    expect(await save()).toBeUndefined();
    expect(await stored(4)).toEqual({ title: "New", priority: 3 });
  });

  it("drives an input, and applies a value that is set in the same event", async () => {
    const { desk, sql } = await startDesk();
    function Form() {
      const { values, set, apply } = useEditForm(desk.tickets, 1);
      const finish = () => {
        set("priority", 9);
        apply();
      };
      return <input value={values.title} onChange={({ target }) => set("title", target.value)} onBlur={finish} />;
    }
    render(<Form />, { wrapper: StrictMode });
    await userEvent.setup({ document }).type(screen.getByRole("textbox"), "{Home}My {Tab}");
    expect(desk.tickets.get(1)).toMatchObject({ title: "My Ticket 1", priority: 9 });
    await sql(THEIRS);
    expect((await failureOf(desk.submit())).code).toBe("CONFLICT");
  });
});
