import { keptEditors, memoryStorage, openEditor, wouldLoseEdits } from "ifmatch/client";
import {
  ConflictList,
  ConflictResolver,
  createClientProvider,
  useConflicts,
  useEditForm,
  useEditor,
  useEntry,
  useList,
  useLoad,
  usePending,
  useRow,
  useSyncStatus,
} from "ifmatch/react";
import {
  Activity,
  Fragment,
  StrictMode,
  Suspense,
  startTransition,
  use,
  useEffect,
  useLayoutEffect,
  useState,
} from "react";
import { renderToString } from "react-dom/server";
import { describe, expect, it } from "vitest";
import { compileService } from "../../dist/server/internal.js";
import { failureOf } from "../support/app.js";
import { deferred } from "../support/network.js";
import { service, startDesk } from "./desk.js";
import { act, eventually, hydrateRoot, render, renderHook, screen, userEvent, withDom } from "./dom.js";

withDom();

const edit = (editor, id, patch) => act(() => void editor.tickets.update(editor.tickets.get(id), patch));
const FLAGS = ["isDirty", "hasChanges", "canUndo", "canRedo"];
const flagsOf = (editor) => FLAGS.filter((flag) => editor[flag]).join(" ");
const NEVER = new Promise(() => {});

describe.each([
  ["plainly", Fragment],
  ["in StrictMode", StrictMode],
])("useEditor, rendered %s", (_, Mode) => {
  /** `seen` has each screen's editor under the screen's name. */
  async function start() {
    const started = await startDesk();
    const seen = {};
    function Screen({ name = "editor", client = started.desk, keep, children }) {
      const editor = useEditor(client, { keep });
      seen[name] = editor;
      return [`${useRow(editor.tickets, 1)?.title}:${flagsOf(editor)};`, children?.(editor)];
    }
    const { container, rerender } = render(null, { wrapper: Mode });
    const show = (element) => act(async () => rerender(element));
    return { ...started, seen, Screen, show, text: () => container.textContent };
  }

  it("renders again for each of its flags and its conflicts, and for no other edit", async () => {
    const { desk, sql } = await startDesk();
    let renders = 0;
    const useShown = () => {
      const editor = useEditor(desk);
      renders++;
      return { editor, shown: `${flagsOf(editor)}|${editor.conflicts.length}` };
    };
    const { result } = renderHook(useShown, { wrapper: Mode });
    const { editor } = result.current;
    edit(editor, 1, { title: "M" });
    expect(result.current.shown).toBe("isDirty hasChanges canUndo|0");
    const before = renders;
    edit(editor, 1, { title: "Mine" });
    edit(desk, 2, { title: "The client's" });
    expect(renders).toBe(before);
    act(() => void editor.undo());
    expect(result.current.shown).toBe("canRedo|0");
    act(() => void editor.redo());
    await act(() => editor.enqueue());
    expect(result.current.shown).toBe("hasChanges canUndo|0");
    await sql("update tickets set title = 'Theirs' where id = 1");
    await act(() => desk.sync());
    expect(result.current.shown).toMatch(/\|1$/);
    expect(result.current.editor).toBe(editor);
  });

  it("gives each screen its own edits, and closes one's editor when it unmounts", async () => {
    const { desk, seen, Screen, show, text, stored } = await start();
    await show([<Screen key="a" name="a" />, <Screen key="b" name="b" />]);
    edit(seen.a, 1, { title: "Dropped" });
    edit(seen.b, 2, { title: "Saved" });
    expect(text()).toMatch(/^Dropped:.*;Ticket 1:/);
    await show([<Screen key="b" name="b" />]);
    expect([seen.a.isClosed, seen.b.isClosed]).toEqual([true, false]);
    await act(() => seen.b.submit());
    expect([await stored(1), await stored(2)]).toMatchObject([{ title: "Ticket 1" }, { title: "Saved" }]);
    expect(wouldLoseEdits(desk)).toBe(false);
  });

  it("lets a child edit as it mounts, and save as it unmounts", async () => {
    const { seen, Screen, show, stored } = await start();
    const saves = [];
    function Child({ editor }) {
      useEffect(() => {
        editor.tickets.update(editor.tickets.get(1), { title: "From an effect" });
        return () => void (seen.isLeaving && saves.push(editor.submit()));
      }, [editor]);
      return null;
    }
    await show(<Screen>{(editor) => <Child key="child" editor={editor} />}</Screen>);
    seen.isLeaving = true;
    await show(null);
    await Promise.all(saves);
    expect([(await stored(1)).title, seen.editor.isClosed]).toEqual(["From an effect", true]);
  });

  it("changes editors with its keep, and finds the first one's edits again", async () => {
    const { desk, seen, Screen, show, text } = await start();
    await show(<Screen keep="one" />);
    const first = seen.editor;
    edit(first, 1, { title: "Kept" });
    await show(<Screen keep="two" />);
    expect([text(), first.isClosed]).toEqual(["Ticket 1:;", true]);
    expect(keptEditors(desk)).toMatchObject([{ name: "one", isOpen: false }]);
    await show(<Screen keep="one" />);
    expect(text()).toBe("Kept:isDirty hasChanges;");
    expect(keptEditors(desk)).toMatchObject([{ name: "one", isOpen: true }]);
  });

  it("changes editors with its client", async () => {
    const { app, seen, Screen, show, text } = await start();
    await show(<Screen />);
    const first = seen.editor;
    edit(first, 1, { title: "Dropped" });
    await show(<Screen client={await app.client()} />);
    expect([text(), first.isClosed, seen.editor.isClosed]).toEqual(["undefined:;", true, false]);
  });

  it.each([
    ["an effect", useEffect],
    ["a layout effect", useLayoutEffect],
  ])("hands its keep to its successor in one commit, whose child edits in %s", async (_, useSomeEffect) => {
    const { seen, Screen, show, stored } = await start();
    function Child({ editor }) {
      useSomeEffect(() => void editor.tickets.update(editor.tickets.get(1), { priority: 7 }), [editor]);
      return null;
    }
    await show(<Screen key="old" name="old" keep="draft" />);
    edit(seen.old, 1, { title: "Kept" });
    await show(
      <Screen key="new" keep="draft">
        {(editor) => <Child key="child" editor={editor} />}
      </Screen>,
    );
    expect([seen.old.isClosed, seen.editor.isClosed]).toEqual([true, false]);
    await act(() => seen.editor.submit());
    expect(await stored(1)).toEqual({ title: "Kept", priority: 7 });
  });

  it("does not let go of its keep while it is shown", async () => {
    const { desk, Screen, show } = await start();
    await show(<Screen keep="draft" />);
    expect(() => openEditor(desk, { keep: "draft" })).toThrow(/already open in this tab/);
  });

  it.each([undefined, "draft"])("keeps edits and history under an Activity, with the keep %s", async (keep) => {
    const { seen, Screen, show, text } = await start();
    const under = (mode) => (
      <Activity mode={mode}>
        <Screen keep={keep} />
      </Activity>
    );
    await show(under("visible"));
    const { editor } = seen;
    edit(editor, 1, { title: "Mine" });
    await show(under("hidden"));
    await show(under("visible"));
    expect([text(), seen.editor === editor]).toEqual(["Mine:isDirty hasChanges canUndo;", true]);
    await show(under("hidden"));
    await show(null);
    expect(editor.isClosed).toBe(true);
  });

  it("passes a keep between the steps of a wizard, of which one is shown", async () => {
    const { seen, Screen, show, stored } = await start();
    const steps = (shown) =>
      ["one", "two"].map((name) => (
        <Activity key={name} mode={name === shown ? "visible" : "hidden"}>
          <Screen name={name} keep="wizard" />
        </Activity>
      ));
    await show(steps("one"));
    edit(seen.one, 1, { title: "First" });
    await show(steps("two"));
    edit(seen.two, 1, { priority: 7 });
    await show(steps("one"));
    await act(() => seen.one.submit());
    expect(await stored(1)).toEqual({ title: "First", priority: 7 });
  });

  it("can be shown again after the application has closed it", async () => {
    const { seen, Screen, show, text } = await start();
    const under = (mode) => (
      <Activity mode={mode}>
        <Screen />
      </Activity>
    );
    await show(under("visible"));
    edit(seen.editor, 1, { title: "Dropped" });
    act(() => seen.editor.close());
    await show(under("hidden"));
    await show(under("visible"));
    expect(text()).toBe("Ticket 1:;");
  });

  it("opens nothing for a transition that never commits, and goes on with the editor that is shown", async () => {
    const { desk, seen, Screen, show, text } = await start();
    const Stuck = () => use(NEVER);
    function Page() {
      const [keep, setKeep] = useState("shown");
      seen.setKeep = setKeep;
      return (
        <Suspense>
          <Screen name={keep} keep={keep} />
          {keep === "next" && <Stuck />}
        </Suspense>
      );
    }
    await show(<Page />);
    const { shown } = seen;
    await act(async () => startTransition(() => seen.setKeep("next")));
    await act(async () => void shown.tickets.update(shown.tickets.get(1), { title: "Still mine" }));
    expect([text(), !!seen.next]).toEqual(["Still mine:isDirty hasChanges canUndo;", true]);
    await act(async () => openEditor(desk, { keep: "next" }).close());
  });

  it("hydrates a server's page whatever is kept, and then shows that", async () => {
    const { app, Screen } = await start();
    const client = await app.client({ storage: memoryStorage() });
    await client.sync();
    const earlier = openEditor(client, { keep: "draft" });
    edit(earlier, 1, { title: "Kept" });
    earlier.close();
    const page = (each) => (
      <Mode>
        <Screen client={each} keep="draft" />
      </Mode>
    );
    const [container, mismatches, server] = [document.createElement("div"), [], await app.client()];
    container.innerHTML = renderToString(page(server));
    expect(renderToString(page(server))).toBe("undefined:;");
    const onRecoverableError = (error) => mismatches.push(error);
    const root = await act(async () => hydrateRoot(container, page(client), { onRecoverableError }));
    expect([container.textContent, mismatches]).toEqual(["Kept:isDirty hasChanges;", []]);
    await act(async () => root.unmount());
  });

  it("stands in while a provider's client opens, and keeps what was typed meanwhile", async () => {
    const { app, desk, stored } = await startDesk();
    const [opening, seen, row] = [deferred(), {}, { ...desk.tickets.get(1) }];
    const { Provider, useClient } = createClientProvider(compileService(service).description, () => opening.promise);
    function Screen() {
      const client = useClient();
      const editor = useEditor(client, { keep: "draft" });
      Object.assign(seen, { client, editor, form: useEditForm(editor.tickets, row) });
      return `${seen.form.values.title}:${flagsOf(editor)}:${keptEditors(client).length}:${wouldLoseEdits(client)}`;
    }
    const page = (
      <Provider>
        <Screen />
      </Provider>
    );
    expect(renderToString(page)).toBe("Ticket 1::0:false");
    render(page, { wrapper: Mode });
    act(() => seen.form.set("title", "Typed"));
    expect([seen.editor.isClosed, seen.editor.undo()]).toEqual([true, false]);
    expect((await failureOf(seen.editor.submit())).message).toContain("not open yet");
    seen.editor.close();
    opening.resolve(await app.client());
    await eventually(() => expect(seen.editor.isClosed).toBe(false));
    act(() => void seen.form.apply());
    expect(seen.client.hasChanges).toBe(false);
    await act(() => seen.editor.submit());
    expect((await stored(1)).title).toBe("Typed");
  });
});

describe("the other hooks, given an editor", () => {
  async function start(useIt) {
    const started = await startDesk();
    const useBoth = () => {
      const editor = useEditor(started.desk);
      return { editor, own: useIt(editor), client: useIt(started.desk) };
    };
    const { result } = renderHook(useBoth, { wrapper: StrictMode });
    return { ...started, editor: result.current.editor, now: () => result.current };
  }

  it.each([
    ["useRow", ({ tickets }) => useRow(tickets, 1).title, "Mine", "Ticket 1"],
    ["useList", ({ tickets }) => useList(tickets, { where: { title: "Mine" } }).length, 1, 0],
    ["useEntry", ({ tickets }) => useEntry(tickets, 1).state, "modified", "unchanged"],
    ["useLoad", ({ tickets }) => useLoad(tickets).rows[0]?.title, "Mine", "Ticket 1"],
    ["a live useLoad", ({ tickets }) => useLoad(tickets, {}, { live: true }).rows[0]?.title, "Mine", "Ticket 1"],
    ["useEditForm", ({ tickets }) => useEditForm(tickets, 1).values.title, "Mine", "Ticket 1"],
    ["usePending", (source) => usePending(source).length, 1, 0],
  ])("%s shows its edit to it alone, and follows undo, redo and Cancel", async (_, useIt, edited, unedited) => {
    const { editor, now } = await start(useIt);
    const shows = (own) => expect(now()).toMatchObject({ own, client: unedited });
    await eventually(() => shows(unedited));
    edit(editor, 1, { title: "Mine" });
    shows(edited);
    act(() => void editor.undo());
    shows(unedited);
    act(() => void editor.redo());
    shows(edited);
    act(() => void editor.rejectChanges());
    shows(unedited);
  });

  it("useLoad drops a row that it removes, and asks nothing when that is saved", async () => {
    const { desk, network } = await startDesk();
    const useBoth = () => {
      const editor = useEditor(desk);
      return { editor, load: useLoad(editor.tickets) };
    };
    const { result } = renderHook(useBoth);
    await eventually(() => expect(result.current.load.rows).toHaveLength(3));
    const [{ editor }, requests] = [result.current, network.log.length];
    act(() => editor.tickets.remove(editor.tickets.get(1)));
    expect(result.current.load.rows).toHaveLength(2);
    await act(() => editor.submit());
    await act(() => desk.steps.load());
    expect(network.log.length).toBe(requests + 2);
  });

  it("useSyncStatus shows the client's", async () => {
    const { editor, now } = await start((source) => useSyncStatus(source).queued);
    edit(editor, 1, { title: "Mine" });
    await act(() => editor.enqueue());
    expect(now()).toMatchObject({ own: 1, client: 1 });
  });

  describe("useEditForm", () => {
    const startForm = () => start(({ tickets }) => useEditForm(tickets, 1));

    it("drops typed text at Cancel, and can then be typed in again", async () => {
      const { editor, now } = await startForm();
      edit(editor, 1, { priority: 7 });
      act(() => now().own.set("title", "Typed"));
      act(() => now().client.set("title", "Another form's"));
      act(() => void editor.rejectChanges());
      expect(now().own).toMatchObject({ values: { title: "Ticket 1", priority: 1 }, isDirty: false });
      expect(now().client.values.title).toBe("Another form's");
      act(() => now().own.set("title", "Again"));
      expect(now().own.values.title).toBe("Again");
    });

    it("follows undo under typed text, and does not save what was undone", async () => {
      const { editor, now, stored } = await startForm();
      edit(editor, 1, { priority: 7 });
      act(() => now().own.set("title", "Typed"));
      act(() => void editor.undo());
      expect(now().own.values).toMatchObject({ title: "Typed", priority: 1 });
      act(() => void now().own.apply());
      await act(() => editor.submit());
      expect(await stored(1)).toEqual({ title: "Typed", priority: 1 });
    });

    it("follows an undo past a save", async () => {
      const { editor, now } = await startForm();
      edit(editor, 1, { title: "Saved" });
      await act(() => editor.submit());
      act(() => void editor.undo());
      expect(now().own.values.title).toBe("Ticket 1");
    });

    it.each([
      ["someone else", ({ sql, desk }) => sql("update tickets set title = 'Theirs' where id = 1").then(desk.sync)],
      [
        "another editor",
        ({ desk }) => {
          const other = openEditor(desk);
          other.tickets.update(other.tickets.get(1), { title: "Theirs" });
          return other.enqueue();
        },
      ],
    ])("still conflicts with %s, when an undo comes between", async (_, write) => {
      const started = await startForm();
      const { editor, now, stored } = started;
      edit(editor, 2, { priority: 7 });
      act(() => now().own.set("title", "Typed"));
      await act(() => write(started));
      act(() => void editor.undo());
      act(() => void now().own.apply());
      expect((await act(() => failureOf(editor.submit()))).code).toBe("CONFLICT");
      expect((await stored(1)).title).toBe("Theirs");
    });
  });

  it("useConflicts and the resolver's components settle its conflicts, which are not the client's", async () => {
    const { desk, sql, stored } = await startDesk();
    const seen = {};
    function Screen() {
      const editor = useEditor(desk);
      Object.assign(seen, { editor, ofClient: useConflicts(desk) });
      return (
        <ConflictList conflicts={useConflicts(editor)}>
          {(conflict) => <ConflictResolver conflict={conflict} onResolved={() => editor.submit()} />}
        </ConflictList>
      );
    }
    render(<Screen />, { wrapper: StrictMode });
    edit(seen.editor, 1, { title: "Mine" });
    await sql("update tickets set priority = 5 where id = 1");
    await act(() => failureOf(seen.editor.submit()));
    expect(seen.ofClient).toEqual([]);
    await userEvent.setup({ document }).click(screen.getByRole("button", { name: "Merge" }));
    await eventually(async () => expect(await stored(1)).toEqual({ title: "Mine", priority: 5 }));
    await eventually(() => expect(seen.editor.hasChanges).toBe(false));
  });
});
