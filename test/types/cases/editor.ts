import { type Editor, type Issue, keptEditors, openEditor, watchLoad } from "ifmatch/client";
import { expectTypeOf } from "vitest";
import { createDeskClient, type Ticket } from "./desk.gen.js";

const desk = await createDeskClient({ url: "/trpc" });
const editor: Editor<typeof desk> = openEditor(desk, { keep: "draft" });
const ticket = editor.tickets.add({ title: "Printer", channel: "phone" });

expectTypeOf(editor.tickets).toEqualTypeOf(desk.tickets);
expectTypeOf(editor.submit).toEqualTypeOf(desk.submit);
expectTypeOf(editor.asOneStep(() => editor.tickets.update(ticket, { title: "New" }))).toEqualTypeOf<Ticket>();
expectTypeOf(editor.validate()).toExtend<readonly Issue[]>();
expectTypeOf(editor.close()).toEqualTypeOf<void>();
expectTypeOf(watchLoad(editor.tickets).rows).toEqualTypeOf<readonly Ticket[]>();
expectTypeOf(keptEditors(desk).map(({ name }) => name)).toEqualTypeOf<string[]>();
for (const conflict of editor.conflicts)
  if (conflict.set === "tickets") expectTypeOf(conflict.store).toEqualTypeOf<Ticket | null>();

// @ts-expect-error only the database sets a version
editor.tickets.update(ticket, { version: 2 });
// @ts-expect-error the client syncs, and not its editors
editor.startSync();
// @ts-expect-error an editor is opened on a client
openEditor(editor);
// @ts-expect-error a name is a string
openEditor(desk, { keep: 1 });
// @ts-expect-error only an editor has a history
desk.undo();
