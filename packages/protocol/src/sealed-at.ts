// A host may delete a receipt only if every retry says how old its changeset is. A tab that knows no `sealedAt` can share
// a storage with one that does, and leaves that member out. It does repeat the id, so the id carries the time too.

/** Follows an id's 32 random digits. */
export const TIME_MARK = "@";

export const timedId = (random: string, sealedAt: number): string => random + TIME_MARK + sealedAt;

export function timeInId(id: string): number | undefined {
  return Number(/^[\da-f]{32}@(\d{1,15})\b/.exec(id)?.[1]) || undefined;
}
