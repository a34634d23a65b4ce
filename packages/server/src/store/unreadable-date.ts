import { createHash } from "node:crypto";
import { withMicroseconds } from "#protocol";

/**
 * An Invalid Date for a stored value that no Date can stand for. All of those are alike, so as tokens they would hide a
 * change. This one carries a digest of the value, where a valid one carries its microseconds.
 */
export function unreadableDate(stored: string): Date {
  return withMicroseconds(new Date(Number.NaN), createHash("sha256").update(stored).digest().readUInt32BE() % 1000);
}
