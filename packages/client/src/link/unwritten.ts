import { IfmatchError, type ServiceDescription } from "#protocol";
import type { Watch } from "../cache/watch.js";
import { type Address, isCacheRecord } from "../model/records.js";
import type { Notice } from "../state/notice.js";
import { recordToText } from "../state/records.js";
import type { Operation } from "../state/state.js";
import type { Area, Records } from "../storage/storage.js";

/** A record as the storage last had it, and as memory has it now. */
interface UnwrittenRecord {
  readonly address: Address;
  readonly before: unknown;
  after: unknown;
  /** It belongs to an editor that lives in memory. It is undone with the rest, but not written. */
  isVolatile: boolean;
}

export interface UnwrittenOperation {
  readonly run: Operation<unknown>;
  /** The cached rows that other tabs have written since it first ran. Undefined until it is replayed. */
  foreign: Watch | undefined;
}

/** What has happened in memory since the last write: enough to write it, or to undo it and do it again. */
export class Unwritten {
  /** By their keys in the storage. */
  readonly records: Map<string, UnwrittenRecord> = new Map();
  readonly operations: UnwrittenOperation[] = [];
  readonly notices: Notice[] = [];

  #hasStoredRecords = false;

  /** There is nothing to write. */
  get isEmpty(): boolean {
    return !this.#hasStoredRecords && this.notices.length === 0;
  }

  /** A record that changes several times keeps its first `before` and its last `after`. */
  record(address: Address, before: unknown, after: unknown, isVolatile: boolean = false): void {
    const key = JSON.stringify(address);
    const known = this.records.get(key);
    this.#hasStoredRecords ||= !isVolatile;
    if (known) {
      known.after = after;
      known.isVolatile &&= isVolatile;
    } else this.records.set(key, { address, before, after, isVolatile });
  }

  /** Takes in what happened after this. */
  append(later: Unwritten): this {
    for (const { address, before, after, isVolatile } of later.records.values())
      this.record(address, before, after, isVolatile);
    for (const operation of later.operations) this.operations.push(operation);
    this.notices.push(...later.notices);
    return this;
  }

  /** Throws if some record cannot be encoded. None is then written, since a batch is only right as a whole. */
  recordsByArea(service: ServiceDescription): Record<Area, Records> {
    const [cache, modifications]: [Records[number][], Records[number][]] = [[], []];
    for (const [key, { address, after, isVolatile }] of this.records)
      if (!isVolatile) (isCacheRecord(address) ? cache : modifications).push([key, textOf(service, address, after)]);
    return { cache, modifications };
  }
}

function textOf(service: ServiceDescription, address: Address, value: unknown): string | undefined {
  try {
    return recordToText(address, value, service);
  } catch (cause) {
    const message = `The record ${JSON.stringify(address)} cannot be stored, so mend or reject that edit.`;
    throw new IfmatchError("STORAGE", `${message} ${(cause as Error).message}`, { cause });
  }
}
