import type { IfmatchError, RowId, SaveLimits } from "#protocol";

/** Names an author of edits. Each has an open changeset of its own, and does not conflict with its own saves. */
export type WriterId = string;

/** The client itself, as a writer. All the tabs on one storage are this one writer. */
export const CLIENT: WriterId = "client";

/**
 * `open` takes one writer's new edits. `queued` has not reached the server. `sent` may have, so it
 * cannot change until its answer is known. `parked` met a conflict or a refusal.
 */
export type ChangesetState = "open" | "queued" | "sent" | "parked";

interface Common {
  /** Names it for life, while its id changes each time that it is sealed. */
  readonly slot: string;
  readonly order: number;
  readonly user?: string | undefined;
  /** Absent unless an editor made it. It is `CLIENT` once the client has taken it over from an editor that is closed. */
  readonly writer?: WriterId | undefined;
  /** The id on the wire, if the server has spent `id` on a refusal whose reply was lost. */
  readonly retryId?: string | undefined;
  /** The requests that have carried it under its id on the wire. */
  readonly attempts: number;
  /** Those under its earlier ids. */
  readonly earlierAttempts?: number | undefined;
  /** How often background sync has queued it again after a fault. */
  readonly retries?: number | undefined;
  /** The rows whose changes were rejected while it was sent. They are dropped once it is known not to be applied. */
  readonly rejected?: readonly (readonly [set: string, id: RowId])[] | undefined;
  /**
   * It was sent behind others, in the batch that began with this id. It then has `rejected` too, if only an empty one,
   * so that even a tab that knows no batches withdraws it, and does not send it again ahead of those that it builds on.
   */
  readonly batch?: string | undefined;
  /** Ids under which its edits were sealed before. */
  readonly replaces: readonly string[];
  /** The slots of the changesets that were joined into it. Other writers' edits that were built on those wait for it. */
  readonly absorbed?: readonly string[] | undefined;
  /** Its host's own limits, as its last refusal gave them. */
  readonly limits?: Partial<SaveLimits> | undefined;
  /** While it is parked: how many conflicts it has beyond those that fitted the reply. */
  readonly unreported?: number | undefined;
  readonly error?: Pick<IfmatchError, "code" | "message" | "reason"> | undefined;
}

export interface OpenChangeset extends Common {
  readonly state: "open";
  readonly id: null;
  /** Its editor lives in one tab's memory, so it is stored only once it is sealed. */
  readonly isVolatile?: true;
}

export interface SealedChangeset extends Common {
  readonly state: Exclude<ChangesetState, "open">;
  readonly id: string;
  /** When it got that id, in milliseconds. A tab that knows no `receiptDays` does not say. */
  readonly sealedAt?: number | undefined;
  /** When it got its first id, if it has had several. */
  readonly firstSealedAt?: number | undefined;
  /** It is sent, and all of it is `rejected`. No later edit takes over one of its inserts. */
  readonly isDiscarded?: true | undefined;
  /** It is parked because the server no longer knows whether it was applied. It never goes again, under any id. */
  readonly mayBeSaved?: true;
  /** It was stopped by a refusal, and nobody has asked for it to go again. It is only tried because the cause may have gone. */
  readonly isRetry?: true;
  /** Its conflicts were resolved by `onConflict: "Merge"`, which holds until it is parked again. The server may merge it too. */
  readonly isMerging?: true | undefined;
}

/** It is stored as it is, so its shape is part of the storage format. */
export type Changeset = OpenChangeset | SealedChangeset;

/** The member that names the writer of a changeset, or of its writes. */
export const ownedBy = (writer: WriterId): Pick<Changeset, "writer"> => (writer === CLIENT ? {} : { writer });

export const writerOf = ({ writer }: Pick<Changeset, "writer">): WriterId => writer ?? CLIENT;

/** Under all of its ids. */
export const attemptsOf = ({ attempts, earlierAttempts = 0 }: Changeset): number => earlierAttempts + attempts;

export const firstSealOf = (changeset: Changeset): number | undefined =>
  changeset.state === "open" ? undefined : (changeset.firstSealedAt ?? changeset.sealedAt);

export const wireId = ({ id, retryId }: SealedChangeset): string => retryId ?? id;
