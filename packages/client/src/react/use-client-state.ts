import { useMemo } from "react";
import type { SyncStatus } from "../link/status.js";
import type { Source } from "../observers/observer.js";
import { observeConflicts, observePending, observeStatus } from "../observers/reads.js";
import type { PendingChangeset } from "../types.js";
import { useSnapshot } from "./use-observer.js";

/** The open conflicts of a client or an editor. The component renders again when they change. Each one's `set` tells its row type. */
export function useConflicts<C>(
  client: Source & {
    /** What the hook gives. Every client and editor has it. */
    readonly conflicts: readonly C[];
  },
): readonly C[] {
  return useSnapshot(useMemo(() => observeConflicts(client), [client]));
}

/** A client's or an editor's changesets that the server has not accepted yet, in order. The open edits come last. */
export function usePending(
  client: Source & {
    /** What the hook gives. Every client and editor has it. */
    readonly pending: readonly PendingChangeset[];
  },
): readonly PendingChangeset[] {
  return useSnapshot(useMemo(() => observePending(client), [client]));
}

/**
 * The client's `status`: whether it is online, what it is doing, and what waits. The component renders again when that
 * changes.
 */
export function useSyncStatus(
  client: Source & {
    /** What the hook gives. Every client and editor has it. */
    readonly status: SyncStatus;
  },
): SyncStatus {
  return useSnapshot(useMemo(() => observeStatus(client), [client]));
}
