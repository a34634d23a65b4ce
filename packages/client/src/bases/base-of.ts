import { type IfmatchError, PARENT_VERSION, pick, type Row, sameFields, sameValue } from "#protocol";
import { type Base, baseOn } from "../ledger/base.js";
import { expectedBase, expectedRow } from "../ledger/expected-row.js";
import { revisionOf } from "../ledger/origins.js";
import type { Standpoint } from "../ledger/standpoint.js";
import { draftFor } from "../model/draft.js";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { sameStored } from "../model/spelling.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { Bases, EditedRow } from "./bases.js";
import { fieldsSetBy, type Intent } from "./intent.js";
import { mergeBases } from "./merge-bases.js";
import type { SavedWrite } from "./saved-write.js";
import { draftShown, slotsShown } from "./shown.js";

/**
 * The server's row behind the row that the user saw, moved over the accepted saves that it `movesOver`. Null
 * for a draft that has not been saved.
 */
export function baseOf(bases: Bases, row: EditedRow): Base | null {
  const { seen, set, id, cached } = row;
  if (seen.row === cached) return baseOn(cached);
  const { lineage } = bases;
  const { standing } = seen;
  const base = standing
    ? lineage.catchUp(
        standpointOf(bases, row),
        set,
        id,
        standing.base,
        standing.at,
        standing.base ? undefined : draftShown(bases, row),
      )
    : baseOfUnknownRow(bases, row);
  seen.remember({ standing: { base, at: lineage.count } });
  return base && set.key.some((field) => isTemporary(base.row[field])) ? null : base;
}

/** A copy shows another writer's save if it has every value that the save's user set. */
function standpointOf(bases: Bases, { seen, set, id, changes }: EditedRow): Standpoint {
  const { writer, origin, row } = seen;
  if (!bases.hasOtherWriters(writer)) return { writer };
  if (origin) return { writer, builtOn: slotsShown(bases.ledger, seen, changes) };
  const isShown = ({ edited = [], before, after, isInsert }: SavedWrite): boolean =>
    edited.length > 0 && sameFields(edited, row, after) && (isInsert || !sameFields(edited, row, before));
  return {
    writer,
    builtOn: [...bases.lineage.writesSince(set, id, row)].filter(isShown).flatMap(({ slot }) => slot ?? []),
  };
}

/** For a copy, and for a row that the cache has since replaced. Only its values say how old it is. */
function baseOfUnknownRow(bases: Bases, row: EditedRow): Base | null {
  const { lineage, keys } = bases;
  const { seen, set, id, changes, cached } = row;
  const top = changes.at(-1);
  const pending = (top && expectedRow(top)) ?? undefined;
  const start = recognise(set, keys.within(seen.row), cached, pending);
  // Tokens can return to earlier values, so a row that is current must not be taken for one from before a write.
  const { tokens } = set.roles;
  const isCurrent = !!cached && tokens.length > 0 && sameFields(tokens, start, cached);
  return isCurrent ? baseOn(start) : lineage.catchUp(standpointOf(bases, row), set, id, baseOn(start), 0);
}

/** A copy may have been altered or have lost precision, so the row that has the same tokens stands in for it. */
function recognise(set: SetModel, seen: Row, ...candidates: (Row | undefined)[]): Row {
  const { timestamp, names, always } = set.roles;
  const row: Record<string, unknown> = {};
  const twin = timestamp && candidates.find((each) => each && sameValue(each[timestamp], seen[timestamp]));
  // This client cannot tell which fields a row of another revision should have.
  if (!twin && revisionOf(seen)) return seen;
  for (const field of names) {
    const source =
      twin && field !== PARENT_VERSION ? twin : candidates.find((each) => each && sameStored(set, field, each, seen));
    const value = (source ?? seen)[field];
    if (value !== undefined) row[field] = value;
  }
  const isOnlyKey = Object.keys(row).length <= set.key.length && names.length > set.key.length;
  if (isOnlyKey && (always.length > 0 || !candidates.some(Boolean))) {
    throw misuse(
      `This takes the row of ${set.name} that the user saw, and not only its key: its tokens show what the edit is based on.`,
    );
  }
  return twin ? { ...twin, ...row } : row;
}

/**
 * The user edits a draft, and its key has turned out to be that of the `stored` row. The user has seen nothing of that
 * row, so the base is blank in its timestamp and in all that the edit overwrites, and the save conflicts.
 */
function blankBase(set: SetModel, draft: Row, stored: Row, intent: Intent): Row {
  const blank = draftFor(set, pick(set.key, draft));
  if (intent.kind === "remove") return blank;
  return { ...stored, ...pick([set.roles.timestamp ?? "", ...fieldsSetBy(intent)], blank) };
}

export function othersDraft(subject: string): IfmatchError {
  return misuse(
    `${subject} a draft of another editor, or of the client. Submit or enqueue it there first, and read it again.`,
  );
}

/** The base for a new change, on top of the row's changes so far. Null while the row awaits its insert. */
export function nextBase(bases: Bases, row: EditedRow, intent: Intent): Base | null {
  const { seen, set, changes, cached } = row;
  const top = changes.at(-1);
  if (!top) {
    const base = baseOf(bases, row);
    if (base) return base;
    const isDraft = bases.ledger.changesTo(set.name, row.id).some(({ op }) => op === "insert");
    if (isDraft) throw othersDraft(`This row of ${set.name} is`);
    throw misuse(`This row of ${set.name} was added and then removed or rejected. Add it again.`);
  }
  const old = top.op === "insert" ? null : expectedBase(top);
  if (!old) return null;
  const offered = baseOf(bases, row)?.row ?? blankBase(set, seen.row, old.row, intent);
  return mergeBases(set, { old, seen: offered, cached, changes, intent });
}
