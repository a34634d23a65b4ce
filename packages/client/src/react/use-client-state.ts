import { sameValue } from "#protocol";
import { NOT_STARTED, type SyncStatus } from "../link/status.js";
import { sameItems } from "../model/same-items.js";
import type { PendingChangeset } from "../types.js";
import { NONE, type Source, useSnapshot } from "./use-snapshot.js";

/** The client's open conflicts. The component renders again when they change. Each one's `set` tells its row type. */
export function useConflicts<C>(
  client: Source & {
    /** What the hook gives. Every generated client has it. */
    readonly conflicts: readonly C[];
  },
): readonly C[] {
  return useSnapshot(client, () => client.conflicts, NONE, sameItems);
}

/** The changesets that the server has not accepted yet, in order. The open edits come last. */
export function usePending(
  client: Source & {
    /** What the hook gives. Every generated client has it. */
    readonly pending: readonly PendingChangeset[];
  },
): readonly PendingChangeset[] {
  return useSnapshot(client, () => client.pending, NONE, sameValue);
}

/**
 * The client's `status`: whether it is online, what it is doing, and what waits. The component renders again when that
 * changes.
 */
export function useSyncStatus(
  client: Source & {
    /** What the hook gives. Every generated client has it. */
    readonly status: SyncStatus;
  },
): SyncStatus {
  return useSnapshot(client, () => client.status, NOT_STARTED);
}
