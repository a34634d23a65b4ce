import type { Editor, PendingChangeset, SyncStatus } from "ifmatch/client";
import {
  ConflictList,
  ConflictResolver,
  useConflictResolver,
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
import type { ReactNode } from "react";
import { expectTypeOf } from "vitest";
import type { HelpdeskClient, Ticket } from "../../../examples/helpdesk/src/helpdesk.gen.js";

// Compiled, and never run.

declare const desk: HelpdeskClient;

export function Hooks(): void {
  const editor = useEditor(desk, { keep: "draft" });
  expectTypeOf(editor).toEqualTypeOf<Editor<HelpdeskClient>>();
  expectTypeOf(useRow(editor.tickets, 1)).toEqualTypeOf<Ticket | undefined>();
  expectTypeOf(useList(editor.tickets, { where: { status: "open" } })).toEqualTypeOf<readonly Ticket[]>();
  expectTypeOf(useEntry(editor.tickets, 1).original).toEqualTypeOf<Ticket | null>();
  expectTypeOf(useLoad(editor.tickets, { query: "overdue", input: { days: 1 } }).rows).toEqualTypeOf<
    readonly Ticket[]
  >();
  expectTypeOf(useEditForm(editor.tickets, 1).values).toEqualTypeOf<Ticket | undefined>();
  expectTypeOf(useConflicts(editor)).toEqualTypeOf<typeof editor.conflicts>();
  expectTypeOf(usePending(editor)).toEqualTypeOf<readonly PendingChangeset[]>();
  expectTypeOf(useSyncStatus(editor)).toEqualTypeOf<SyncStatus>();
  // @ts-expect-error only the database sets a version
  useEditForm(editor.tickets, 1).set("version", 2);
  // @ts-expect-error an editor has no editors
  useEditor(editor);
  // @ts-expect-error a name is text
  useEditor(desk, { keep: 1 });
}

export function Own({ conflict }: { conflict: Editor<HelpdeskClient>["conflicts"][number] }): ReactNode {
  return useConflictResolver(conflict).undecided.length;
}

export function Resolver(): ReactNode {
  const { conflicts } = useEditor(desk);
  return (
    <ConflictList conflicts={conflicts}>
      {(conflict) => <ConflictResolver conflict={conflict} labels={{ title: "Title" }} />}
    </ConflictList>
  );
}
