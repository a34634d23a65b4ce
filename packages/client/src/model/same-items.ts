export const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a === b || (a.length === b.length && a.every((item, at) => item === b[at]));

/** `old` if it has the same items as `next`, so that a reader can tell by identity that nothing has changed. */
export const keptIfSame = <T>(old: readonly T[], next: readonly T[]): readonly T[] =>
  sameItems(old, next) ? old : Object.freeze(next);
