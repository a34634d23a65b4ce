import type { SyncStatus } from "ifmatch/client";
import { retryChangeset } from "ifmatch/client";
import { useSyncStatus } from "ifmatch/react";
import { type ReactElement, useSyncExternalStore } from "react";
import { usePane } from "./context.js";

function describe({ isOnline, isLive, activity, error, syncedAt }: SyncStatus, isCutOff: boolean): [string, string] {
  if (isCutOff) return ["Paused", "off"];
  if (!isOnline) return ["Reconnecting…", "bad"];
  if (error) return ["Sync failed", "bad"];
  if (activity === "sending") return ["Saving…", "busy"];
  if (!syncedAt) return ["Syncing…", "busy"];
  return [isLive ? "Live" : "Synced", "good"];
}

export function SyncState(): ReactElement {
  const { desk, network } = usePane();
  const isOffline = useSyncExternalStore(network.subscribe, network.isOffline);
  const [words, tone] = describe(useSyncStatus(desk), isOffline);
  return (
    <span className="sync-state" data-tone={tone}>
      {words}
    </span>
  );
}

export function OfflineSwitch(): ReactElement {
  const { network } = usePane();
  const isOffline = useSyncExternalStore(network.subscribe, network.isOffline);
  return (
    <label className="switch">
      <input
        type="checkbox"
        role="switch"
        checked={isOffline}
        aria-checked={isOffline}
        onChange={({ target }) => network.setOffline(target.checked)}
      />
      Offline
    </label>
  );
}

/** The failures that waiting will not cure. */
export function SyncFailure(): ReactElement | null {
  const { desk } = usePane();
  const { error, storageError } = useSyncStatus(desk);
  const failure = storageError ?? (error?.retryable ? null : error);
  if (!failure) return null;
  const tryAgain = async (): Promise<void> => {
    // Background sync has given these up, and `sync` would leave them parked.
    for (const { id, error } of desk.pending)
      if (id && error?.code === "INTERNAL_SERVER_ERROR") await retryChangeset(desk, id);
    await desk.sync();
  };
  return (
    <div className="banner" data-tone="bad" role="alert">
      <p>{failure.message}</p>
      <button type="button" onClick={() => tryAgain().catch(() => {})}>
        Try again
      </button>
    </div>
  );
}
