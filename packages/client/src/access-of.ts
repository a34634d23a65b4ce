import type { AccessLevel } from "#protocol";
import { levelsOf } from "./fields/ask-levels.js";
import type { ReadableSet, SetTypes } from "./types.js";

/** A set's restricted fields. A file that was generated without any names none. */
type RestrictedOf<T> = T extends { restricted: infer Field extends string } ? Field : never;

/**
 * What the user may do with each of a set's restricted fields, so that a screen need not repeat the service's `access`
 * rule. It asks the server. Offline, it gives the server's last word, which a storage keeps.
 *
 * @throws `IfmatchError` (`NETWORK`) if the server cannot be reached, and has never been.
 *
 * @example
 * const levels = await accessOf(desk.tickets);
 */
export function accessOf<T extends SetTypes>(
  set: ReadableSet<T>,
): Promise<{ readonly [F in RestrictedOf<T>]: AccessLevel }> {
  return levelsOf(set) as Promise<{ readonly [F in RestrictedOf<T>]: AccessLevel }>;
}
