import type { Conflict } from "../edit/conflict.js";
import { internalsOfClient } from "../editors/names.js";
import type { AnyClient } from "../editors/types.js";
import type { Link } from "../link/link.js";
import type { SyncStatus } from "../link/status.js";
import { Listeners, type Observer } from "../observers/observer.js";
import { discardChangeset } from "../repair/discard-changeset.js";
import { retryChangeset } from "../repair/retry-changeset.js";
import { derived, observe } from "../saver-members.js";
import { CacheBrowser, type CacheView } from "./cache-view.js";
import { ago } from "./cells.js";
import {
  allConflicts,
  type ChangesetView,
  conflictView,
  editorsView,
  queueView,
  type RowView,
  type WriterView,
  writersIn,
} from "./edit-views.js";
import { type LoggedRequest, NetworkTap } from "./network-tap.js";
import { type Paged, pageOf } from "./paging.js";

export const TABS = ["queue", "editors", "conflicts", "cache", "sync"] as const;
export type Tab = (typeof TABS)[number];

export type View =
  | { readonly tab: "queue"; readonly changesets: Paged<ChangesetView> }
  | { readonly tab: "editors"; readonly writers: Paged<WriterView> }
  | { readonly tab: "conflicts"; readonly conflicts: Paged<RowView> }
  | ({ readonly tab: "cache" } & CacheView)
  | { readonly tab: "sync"; readonly synced: string; readonly requests: readonly LoggedRequest[] };

export interface DevtoolsSnapshot {
  readonly service: string;
  readonly status: SyncStatus;
  readonly isOffline: boolean;
  readonly losesNextReply: boolean;
  /** How the last retry or discard ended. */
  readonly notice: string;
  /** Undefined while the panel is closed. Only the tab that shows is worked out. */
  readonly open: { readonly counts: Partial<Record<Tab, number>>; readonly view: View } | undefined;
}

/** The client may change thousands of times a second. The panel follows it once in this many milliseconds. */
const FRAME_MS = 50;
/** Ages are shown in seconds. */
const TICK_MS = 1000;

/** All that the devtools show and do, with no framework. A server has no snapshot. */
export class DevtoolsObserver implements Observer<DevtoolsSnapshot | undefined> {
  readonly #link: Link;
  readonly #tap: NetworkTap;
  readonly #cache: CacheBrowser;
  readonly #conflicts: () => readonly Conflict[];
  readonly #listeners = new Listeners();
  readonly #pages = new Map<string, number>();
  #isOpen: boolean;
  #tab: Tab = "queue";
  #notice = "";
  #snapshot: DevtoolsSnapshot | undefined;
  #frame: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly client: AnyClient,
    isOpen: boolean,
  ) {
    this.#link = internalsOfClient(client, "Devtools").link;
    const { state } = this.#link;
    this.#tap = new NetworkTap(this.#link, this.#refreshSoon);
    this.#cache = new CacheBrowser(state);
    this.#conflicts = derived(state, () => allConflicts(state));
    this.#isOpen = isOpen;
  }

  readonly subscribe: Listeners["subscribe"] = this.#listeners.subscribe;
  readonly getServerSnapshot = (): undefined => undefined;
  readonly getSnapshot = (): DevtoolsSnapshot => {
    this.#snapshot ??= this.#look();
    return this.#snapshot;
  };

  /** Begins to follow the client. What it gives leaves the client as it was. */
  mount(): () => void {
    const detach = this.#tap.attach();
    const unobserve = observe(this.#link.state.observers, this.#refreshSoon);
    const ticks = setInterval(() => this.#isOpen && this.#refresh(), TICK_MS);
    this.#refresh();
    return () => {
      detach();
      unobserve();
      clearInterval(ticks);
    };
  }

  setOpen(isOpen: boolean): void {
    this.#isOpen = isOpen;
    this.#refresh();
  }

  showTab(tab: Tab): void {
    this.#tab = tab;
    this.#tell("");
  }

  /** A list is named by its tab, or by the slot or the writer whose rows it has. */
  showPage(list: string, page: number): void {
    this.#pages.set(list, page);
    this.#refresh();
  }

  showSet(name: string): void {
    this.#cache.choose(name);
    this.showPage("cache", 0);
  }

  search(text: string): void {
    this.#cache.search(text);
    this.showPage("cache", 0);
  }

  setOffline(isOffline: boolean): void {
    this.#tap.setOffline(isOffline);
    this.#refresh();
  }

  loseNextReply(loses: boolean): void {
    this.#tap.losesNextReply = loses;
    this.#refresh();
  }

  retry(id: string): Promise<void> {
    return this.#report("Sending…", async () => {
      const settled = await retryChangeset(this.client, id);
      return settled.outcome === "saved" ? "Saved." : `Not saved. ${settled.error.message}`;
    });
  }

  discard(id: string): Promise<void> {
    return this.#report("Discarding…", async () =>
      (await discardChangeset(this.client, id)) ? "Discarded." : "Not discarded: it was saved, or was gone already.",
    );
  }

  async #report(meanwhile: string, work: () => Promise<string>): Promise<void> {
    this.#tell(meanwhile);
    this.#tell(await work().catch((error: Error) => error.message));
  }

  #tell(notice: string): void {
    this.#notice = notice;
    this.#refresh();
  }

  #refresh(): void {
    this.#snapshot = undefined;
    this.#listeners.notify();
  }

  readonly #refreshSoon = (): void => {
    this.#frame ??= setTimeout(() => {
      this.#frame = undefined;
      this.#refresh();
    }, FRAME_MS);
  };

  #look(): DevtoolsSnapshot {
    const { state, status } = this.#link;
    const { isOffline, losesNextReply } = this.#tap;
    const open = this.#isOpen ? { counts: this.#counts(), view: this.#view() } : undefined;
    return {
      service: state.service.name,
      status: status.current,
      isOffline,
      losesNextReply,
      notice: this.#notice,
      open,
    };
  }

  #counts(): Partial<Record<Tab, number>> {
    const { state } = this.#link;
    const cache = [...state.sets.values()].reduce((sum, set) => sum + state.cache.rows(set).size, 0);
    return {
      queue: state.ledger.queue.length,
      editors: writersIn(state).length,
      conflicts: this.#conflicts().length,
      cache,
    };
  }

  #view(): View {
    const { state, status } = this.#link;
    const tab = this.#tab;
    const page = (list: string): number => this.#pages.get(list) ?? 0;
    switch (tab) {
      case "queue":
        return { tab, changesets: queueView(this.#link, page, Date.now()) };
      case "editors":
        return { tab, writers: editorsView(state, page) };
      case "conflicts":
        return { tab, conflicts: pageOf(this.#conflicts(), page(tab), conflictView) };
      case "cache":
        return { tab, ...this.#cache.view(page(tab)) };
      case "sync": {
        const { syncedAt } = status.current;
        return { tab, synced: syncedAt ? ago(syncedAt.getTime(), Date.now()) : "never", requests: this.#tap.requests };
      }
    }
  }
}
