import { IfmatchError } from "#protocol";

/** The version of what a client stores. */
export const STORAGE_FORMAT = 1;

/** The two parts of a storage, as `StorageBatch` describes them. */
export const AREAS = ["cache", "modifications"] as const;
export type Area = (typeof AREAS)[number];

/** Texts by key. Undefined is a record that is deleted. */
export type Records = readonly (readonly [key: string, value: string | undefined])[];

export interface StorageBatch {
  /** Server rows and the feed's cursor. These may be thrown away, all together, at any time. */
  readonly cache: Records;
  /** The user's edits and queue. */
  readonly modifications: Records;
  /** Messages for other connections that read this write. */
  readonly notices: readonly string[];
}

export interface StorageSnapshot extends StorageBatch {
  /** How many writes the storage has had. The next `write` passes it as `expected`. */
  readonly revision: number;
  /** These are all the records, and not only those that were written since. */
  readonly isWhole: boolean;
}

export interface StorageConnection {
  /**
   * What has been written after revision `since`, or, without one, everything. It must be one consistent state. If the
   * storage may have been cleared and made anew since the last read, it gives everything, and until then `write` gives false.
   */
  read(since?: number): Promise<StorageSnapshot>;
  /**
   * Writes the batch whole and durably, as revision `expected + 1`. If the storage's revision is not `expected`, it
   * writes nothing and gives false.
   */
  write(expected: number, batch: StorageBatch): Promise<boolean>;
  /** Lets go of the file or the database. What is stored stays. */
  close(): void | Promise<void>;
}

/** Where a client keeps its cache and its modifications. Several clients, as in several tabs, may share one. */
export interface ClientStorage {
  /** The same for all that share it. It names their locks and their channel. */
  readonly name: string;
  /** Connects one client. The client calls it as it opens, and closes the connection with itself. */
  open(): Promise<StorageConnection>;
}

export function newerFormat(name: string, found: string | number): IfmatchError {
  return new IfmatchError(
    "UNSUPPORTED_VERSION",
    `The storage ${name} has format ${found}, and this ifmatch reads format ${STORAGE_FORMAT}. Upgrade ifmatch, or reload the page; nothing was changed.`,
  );
}

export function storageError(cause: unknown): IfmatchError {
  if (cause instanceof IfmatchError) return cause;
  const { name, message } = cause as Error;
  const reason = name === "QuotaExceededError" ? "it is full. Free some space, or call clearCache()." : message;
  return new IfmatchError("STORAGE", `The client's storage failed: ${reason}`, { cause });
}
