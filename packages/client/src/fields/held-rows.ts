import { type Access, pick, type Row } from "#protocol";
import type { Source } from "../cache/admission.js";
import { overlaid } from "../ledger/stack.js";
import { hasOtherTimestamp } from "../model/rows.js";
import type { SetModel, Sets } from "../model/sets.js";
import type { Notice } from "../state/notice.js";
import { hiddenFields } from "./levels.js";

/** The same row if it has none of these fields. */
export function lacking(fields: readonly string[], row: Row): Row {
  if (!fields.some((field) => field in row)) return row;
  return Object.freeze(
    pick(
      Object.keys(row).filter((field) => !fields.includes(field)),
      row,
    ),
  );
}

/** What the cache holds of a row that is offered to it. A reply can be older than the loss of access, and a page much older. */
export function toHold(
  access: Access | undefined,
  source: Source,
  set: SetModel,
  row: Row,
  cached: Row | undefined,
): Row {
  if (set.roles.optional.length === 0) return row;
  const kept = cached && keptFields(source, set, row, cached);
  const whole = kept?.length ? Object.freeze(overlaid(row, pick(kept, cached as Row))) : row;
  return lacking(hiddenFields(access, set), whole);
}

/** The optional fields that the cached row has, the offered one lacks, and that must still be as they were. */
function keptFields(source: Source, set: SetModel, row: Row, cached: Row): string[] {
  // What was cached has been through this already. After a restored backup, one version can stand for two states.
  if (source.kind === "cached" || (source.kind === "pull" && source.isAfresh)) return [];
  if (hasOtherTimestamp(set, row, cached)) return [];
  return set.roles.optional.filter((field) => field in cached && !(field in row));
}

/** A storage keeps its latest notices, and nothing takes a field out of those later. Other tabs have it from the cache. */
export function withoutOptionalFields(sets: Sets, notice: Notice): Notice {
  const plain = (set: string, row: Row): Row => lacking(sets.get(set)?.roles.optional ?? [], row);
  const { settlement, writes } = notice;
  const saved = settlement.saved?.map((each) => ({ ...each, row: each.row && plain(each.set, each.row) }));
  return {
    ...notice,
    settlement: saved ? { ...settlement, saved } : settlement,
    writes: writes.map((each) => ({
      ...each,
      before: plain(each.set, each.before),
      after: plain(each.set, each.after),
    })),
  };
}
