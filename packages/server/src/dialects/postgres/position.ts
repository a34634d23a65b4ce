import { shortHash } from "../../store/installation.js";
import type { LogPosition } from "../../store/store.js";
import type { Proof } from "./proof.js";

/**
 * Transactions commit in any order, so a sequence number cannot mark a place. A position is a snapshot instead: what
 * follows it is the work of the transactions that it could not see.
 */
export interface Position {
  /** Transaction ids mean nothing in another cluster, or after a dump is restored. */
  readonly origin: string;
  /** The newest entry, as its number and nonce. If it is gone, the log was pruned, repaired or restored. */
  readonly anchor: string;
  readonly seen: string;
  /** While the work up to a later snapshot takes several batches: that snapshot, and the last entry read. */
  readonly window?: readonly [until: string, xid: string, seq: string, nonce?: string];
  /** Stands for the tables' partitions and heirs, since dropping, detaching or attaching one fires no trigger. */
  readonly parts?: string | undefined;
  /** Shows that the later of the two snapshots is of this database's history. */
  readonly proof?: Proof | undefined;
}

const NUMBER = /^\d{1,18}$/;

/** As PostgreSQL reads one: `xmin:xmax:running`, with the running ids in order between the two. */
function isSnapshot(text: string): boolean {
  if (!/^[1-9]\d{0,17}:\d{1,18}:(\d{1,18}(,\d{1,18})*)?$/.test(text)) return false;
  const [xmin, xmax, ...running] = (text.match(/\d+/g) as string[]).map(BigInt) as [bigint, bigint, ...bigint[]];
  return xmin <= xmax && running.every((xid, at) => xid >= (running[at - 1] ?? xmin) && xid < xmax);
}

const isProof = ([since, oldestSeq, sumOfSeqs]: Proof): boolean =>
  isSnapshot(since) && NUMBER.test(oldestSeq) && /^\d{1,30}$/.test(sumOfSeqs);

/** Undefined for anything that is not a position. It comes from a client. */
export function parsePosition(text: LogPosition): Position | undefined {
  try {
    const position: Position = JSON.parse(text);
    const [until, ...place] = position.window ?? [position.seen, "0", "0"];
    const isSound =
      [position.seen, until].every(isSnapshot) && place.length >= 2 && place.every((part) => NUMBER.test(part ?? ""));
    if (position.proof !== undefined && !isProof(position.proof)) return undefined;
    return isSound && position.anchor.match(/^\d{1,18}:\d{1,18}$/) ? position : undefined;
  } catch {
    return undefined;
  }
}

export interface Part {
  readonly oid: number;
  readonly isEmpty: boolean;
}

/** The highest oid, and a digest of all up to it. */
export function markOfParts(parts: readonly Part[], highest: number = parts.at(-1)?.oid ?? 0): string {
  return `${highest}:${shortHash(parts.flatMap(({ oid }) => (oid <= highest ? [oid] : [])).join())}`;
}

/** A partition that is new since the position and still empty, as one made ahead of its month is, has brought no rows. */
export function hasSameParts({ parts: mark }: Position, parts: readonly Part[]): boolean {
  if (mark === undefined) return true;
  const highest = Number.parseInt(mark, 10);
  return mark === markOfParts(parts, highest) && parts.every(({ oid, isEmpty }) => oid <= highest || isEmpty);
}
