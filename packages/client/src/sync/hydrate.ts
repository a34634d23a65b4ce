import {
  checkKind,
  decodeValue,
  encodeValue,
  isPlainObject,
  type Row,
  type RowId,
  rowId,
  type ValueKind,
} from "#protocol";
import { misuse } from "../model/misuse.js";
import { compareVersions } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { State } from "../state/state.js";
import { impliedLinks } from "./implied-links.js";

/**
 * Takes rows of unknown age into the cache, with any associations that are nested in them. False if it left one out
 * although the cache may not have it as it is now.
 *
 * | The client                                                 | The row is                       |
 * | ---------------------------------------------------------- | -------------------------------- |
 * | has it, or a later version                                 | not needed                       |
 * | has an earlier version                                     | taken                            |
 * | has it with other values, and no timestamp orders the two  | left out                         |
 * | lacks it, and has edits of it or has seen it go            | left out                         |
 * | lacks it, and has synced the set                           | left out: it may be deleted      |
 * | lacks it                                                   | taken                            |
 */
export function hydrate(state: State, root: SetModel, given: unknown, isSynced: (set: SetModel) => boolean): boolean {
  const { cache, ledger, feed } = state;
  const rows = readRows(state, root, given);
  return state.run(() => {
    let isComplete = true;
    for (const [set, id, row] of rows) {
      const isDraft = set.key.some((field) => isTemporary(row[field]));
      const isEdited = ledger.changesTo(set.name, id).length > 0;
      const isSyncedWhole = isSynced(set) && !!feed.cursor?.isEstablished;
      const mayBeGone = isDraft || isEdited || isSyncedWhole || cache.hasDeparted(set, id);
      if (cache.admit({ kind: "hydration", mayBeGone }, set, id, row)) continue;
      const cached = cache.get(set, id);
      isComplete &&= compareVersions(set, row, cached) !== undefined;
    }
    return isComplete;
  });
}

function readRows(state: State, set: SetModel, given: unknown): [SetModel, RowId, Row][] {
  if (!Array.isArray(given) || !given.every(isPlainObject))
    throw misuse(`hydrate takes an array of rows of ${set.name}.`);
  return given.flatMap((each) => {
    const row = readRow(set, each);
    const nested = Object.entries(set.description.associations ?? {}).flatMap(([name, link]) => {
      const far = [each[name] ?? []].flat() as Row[];
      return [...readRows(state, state.sets.get(link.set) as SetModel, far), ...impliedLinks(state, link, row, far)];
    });
    return [[set, rowId(set.key, row), row], ...nested];
  });
}

/** A frozen copy with the set's fields alone. JSON has turned any date into text. */
export function readRow({ name, description, roles }: SetModel, given: Row): Row {
  const isExpected = ([field]: [string, unknown]): boolean =>
    given[field] !== undefined || !roles.optional.includes(field);
  const entries = Object.entries(description.fields)
    .filter(isExpected)
    .map(([field, { kind, items }]) => {
      const read = (value: unknown, as: ValueKind): unknown => {
        if (items && as !== "json" && Array.isArray(value)) return value.map((item) => read(item, items));
        if (as === "date" && typeof value === "string") return new Date(value);
        const problem =
          value === undefined ? "It is missing." : value !== null && as !== "date" && checkKind(as, value);
        if (problem) throw misuse(`This is no whole row from the server, because of ${name}.${field}. ${problem}`);
        return value;
      };
      return [field, decodeValue(encodeValue(read(given[field], kind)))];
    });
  return Object.freeze(Object.fromEntries(entries));
}
