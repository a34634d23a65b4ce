import type { Issue } from "#protocol";
import type { IssueOf, PendingChangeset } from "../types.js";

/** The options of `openEditor`. */
export interface EditorOptions {
  /**
   * Keeps the open edits in the client's storage under this name, so that an editor of the same name finds them after a
   * reload. Two tabs with one name share one editor. Without it, they live in this tab's memory until `close`.
   */
  readonly keep?: string | undefined;
}

/** Any generated client. */
export interface AnyClient {
  /** Every client has it, and no editor does. */
  stopSync(): void;
}

/** The members in which an editor differs from its client. */
export interface EditorCore<I = Issue> {
  /** Some edit of this editor has not been accepted by the server yet: it is open, queued, sent or parked. */
  readonly hasChanges: boolean;
  /** It has open edits: some that have not been submitted or enqueued. Ask the user before you close it. */
  readonly isDirty: boolean;
  /** It, or its client, has been closed. It can still be read, and any edit throws. */
  readonly isClosed: boolean;
  /** Its own changesets that have not been accepted yet, in order. The open edits come last. */
  readonly pending: readonly PendingChangeset[];
  /** `undo` has a step to take back. */
  readonly canUndo: boolean;
  /** `redo` has a step to make again. */
  readonly canRedo: boolean;
  /**
   * Takes back the last step. If that has been saved, it makes an open edit that puts back what the save replaced, and
   * which conflicts if someone has written the row since. False if there was nothing to undo.
   *
   * @example
   * const editor = openEditor(desk);
   * editor.tickets.update(ticket, { priority: 3 });
   * await editor.submit();
   * if (editor.undo()) await editor.submit();
   */
  undo(): boolean;
  /** Makes the step again that `undo` took back last. A new edit ends that. False if there was nothing to redo. */
  redo(): boolean;
  /**
   * Runs `edits`, which must be synchronous, as one step for `undo`, and gives its result. Listeners hear of it once.
   * If it throws, the edits that it has made stay, as that step.
   *
   * @example
   * const editor = openEditor(desk);
   * editor.asOneStep(() => editor.tickets.list().forEach((row) => editor.tickets.update(row, { priority: 1 })));
   */
  asOneStep<T>(edits: () => T): T;
  /** Every issue in the open edits that can be found without the server. Each also shows in its row's `entry`. */
  validate(): readonly I[];
  /**
   * Cancel. It drops the open edits, and this editor's parked changesets whole, and ends its history. It never touches a
   * save that is queued or sent, and gives false if the editor has one.
   */
  rejectChanges(): boolean;
  /**
   * Drops the open edits, unless they are kept. What has been sealed is still sent, and its conflicts and errors are from
   * now on the client's. Its listeners hear of the closing, and of nothing later. A second call does nothing.
   */
  close(): void;
}

type ClientOnly = "sync" | "startSync" | "stopSync" | "clearCache";

/**
 * One screen's own edits, with their own Save, Cancel and Undo. It has the client's sets, and shows the cache, the sealed
 * changesets and its own edits. `submit`, `enqueue`, `conflicts` and `onSettled` concern its own changesets alone.
 * Name its type as `Editor<typeof client>`.
 */
export type Editor<C> = Omit<C, ClientOnly | keyof EditorCore> & EditorCore<IssueOf<C>>;

/** The open edits that are kept under one name. */
export interface KeptEditor {
  /** What to pass as `keep` to go on with them. */
  readonly name: string;
  /** An editor of this name is open in this tab. */
  readonly isOpen: boolean;
  /** What they do to each of their rows. */
  readonly changes: readonly Omit<PendingChangeset["changes"][number], "values">[];
}
