import type { WriterId } from "../ledger/changeset.js";
import { lockOf } from "../link/custody.js";
import type { Tabs } from "../link/tabs.js";

/** Holds the lock by which other tabs know that an editor is open. `link/custody.ts` is the other side. */
export class EditorLockHolder {
  #stopListening: (() => void) | undefined;
  #letGo: (() => void) | undefined;
  #isHeld = false;

  constructor(
    private readonly tabs: Tabs,
    private readonly editor: WriterId,
  ) {}

  take(): void {
    if (this.#stopListening) return;
    this.#stopListening = this.tabs.listen({
      // A lock would keep the page out of the browser's cache for the Back button.
      onPresence: (presence) => (presence === "frozen" ? this.#drop() : this.#request()),
      onClose: () => this.release(),
    });
    this.#request();
  }

  /** True if this tab had it. */
  release(): boolean {
    const wasHeld = this.#isHeld;
    this.#stopListening?.();
    this.#stopListening = undefined;
    this.#drop();
    return wasHeld;
  }

  #request(): void {
    const lock = lockOf(this.editor);
    const onGranted = (): void => {
      this.#isHeld = true;
      this.tabs.tell(lock);
    };
    this.#letGo ??= this.tabs.lock(lock, { steal: false, onGranted, onLost() {} });
  }

  #drop(): void {
    this.#letGo?.();
    this.#letGo = undefined;
    this.#isHeld = false;
  }
}
