import { useMemo } from "react";
import { isPlainObject, type Row, sameValue } from "#protocol";
import { sameItems } from "../model/same-items.js";
import { NONE, type Source, useSnapshot } from "./use-snapshot.js";

/** Deeper than this, a value is taken for new. It may be circular. */
const MAX_DEPTH = 50;

/**
 * What `select` takes from each row of a list, or without it the rows. React needs one answer until the store changes,
 * and `select` may make new functions or elements at each call. So it runs once for each render and each change.
 */
export function useSelection<R>(
  source: Source,
  list: () => readonly R[],
  select: ((row: R) => unknown) | undefined,
): readonly unknown[] {
  const counted = useMemo(() => counting(source), [source]);
  let last: { rows: readonly R[]; changes: number; selected: readonly unknown[] } | undefined;
  const read = (): readonly unknown[] => {
    const [rows, changes] = [list(), counted.changes];
    // `select` may read other rows, so any change counts. Holding `rows` also makes the client keep their list.
    if (last?.rows !== rows || last.changes !== changes)
      last = { rows, changes, selected: select ? rows.map((row) => select(row)) : rows };
    return last.selected;
  };
  return useSnapshot(counted, read, NONE, select ? sameData : sameItems);
}

function counting(source: Source): Source & { readonly changes: number } {
  const counted = {
    changes: 0,
    subscribe(listener: () => void): () => void {
      // The client may have changed between the render and now.
      counted.changes++;
      return source.subscribe(() => {
        counted.changes++;
        listener();
      });
    },
  };
  return counted;
}

/** Plain data is compared by its contents. Anything else may have parts that cannot be seen, and must be identical. */
function sameData(a: unknown, b: unknown, depth: number = 0): boolean {
  if (Object.is(a, b)) return true;
  if ((a instanceof Date && b instanceof Date) || (a instanceof Uint8Array && b instanceof Uint8Array))
    return sameValue(a, b);
  const areAlike = Array.isArray(a) ? Array.isArray(b) : isPlainObject(a) && isPlainObject(b);
  if (!areAlike || depth > MAX_DEPTH) return false;
  const [left, right] = [a as Row, b as Row];
  const names = Object.keys(left);
  return (
    names.length === Object.keys(right).length &&
    names.every((name) => Object.hasOwn(right, name) && sameData(left[name], right[name], depth + 1))
  );
}
