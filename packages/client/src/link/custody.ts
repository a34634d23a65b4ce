import { CLIENT, type WriterId, writerOf } from "../ledger/changeset.js";
import type { State } from "../state/state.js";
import type { EditorLock, Tabs } from "./tabs.js";

export const lockOf = (editor: WriterId): EditorLock => `editor ${editor}`;

/**
 * Keeps `state.editorsElsewhere` true. An editor's sealed changesets are its own while it is open in any tab, and then
 * become the client's. An open editor holds a lock, so that this also notices a tab that has crashed.
 */
export class Custody {
  /** For each editor that has been looked into, a function that stops waiting for its lock. */
  readonly #known = new Map<WriterId, () => void>();

  constructor(
    private readonly state: State,
    private readonly tabs: Tabs,
  ) {
    tabs.listen({
      onMessage: (message) => {
        for (const editor of [...this.#known.keys()]) if (message === lockOf(editor)) this.#awaitClosing(editor);
      },
      onClose: () => {
        for (const editor of [...this.#known.keys()]) this.#forget(editor);
      },
    });
  }

  /** Looks into the editors whose changesets are new in the queue. Each counts as open until it is known not to be. */
  review(): void {
    const { ledger, editors } = this.state;
    if (!ledger.hasEditors) return;
    const absent = new Set(ledger.queue.map(writerOf).filter((writer) => writer !== CLIENT && !editors.has(writer)));
    for (const editor of [...this.#known.keys()]) if (!absent.has(editor)) this.#forget(editor);
    for (const editor of absent) if (!this.#known.has(editor)) this.#awaitClosing(editor);
  }

  /** Resolves when those that are closed already, as after a reload, are known to be. */
  async settle(): Promise<void> {
    const editors = [...this.state.editorsElsewhere];
    await Promise.all(
      editors.map(async (editor) => (await this.tabs.isLocked(lockOf(editor))) || this.noteClosed(editor)),
    );
  }

  noteClosed(editor: WriterId): void {
    this.#forget(editor);
    this.#known.set(editor, () => {});
    this.state.noteCustody(editor);
  }

  #awaitClosing(editor: WriterId): void {
    this.#forget(editor);
    this.state.editorsElsewhere.add(editor);
    const onGranted = (): void => this.noteClosed(editor);
    this.#known.set(editor, this.tabs.lock(lockOf(editor), { steal: false, onGranted, onLost() {} }));
    this.state.noteCustody(editor);
  }

  #forget(editor: WriterId): void {
    this.#known.get(editor)?.();
    this.#known.delete(editor);
    this.state.editorsElsewhere.delete(editor);
  }
}
