import { ensure, type IfmatchError, type PackedConflict, rowId, type StoredDocument } from "#protocol";
import type { Source, Watches } from "../cache/admission.js";
import { type Top, topOf } from "../compositions/top.js";
import type { Change, ChangeConflict, FieldError } from "../ledger/change.js";
import type { SealedChangeset } from "../ledger/changeset.js";
import { expectedRow } from "../ledger/expected-row.js";
import { nameOf } from "../model/rows.js";
import type { Refusal } from "../net/failures.js";
import { type Outgoing, outgoing } from "../queue/outgoing.js";
import { namesOf } from "../state/notice.js";
import type { State } from "../state/state.js";
import { takeDocuments } from "./take-documents.js";

/** Why the server has not applied a changeset. */
export interface Refused {
  readonly error: IfmatchError;
  readonly conflicts: readonly PackedConflict[];
  readonly documents?: readonly StoredDocument[];
  readonly terms?: Refusal["terms"];
}

interface Mark {
  conflict?: ChangeConflict;
  errors?: FieldError[];
}

/** Takes in a refusal. The edits stay, with their conflicts and errors on them, and the cache learns what the store has. */
export function park(state: State, changeset: SealedChangeset, refused: Refused, watches: Watches): void {
  const { ledger } = state;
  const { error, terms: { limits, unreported } = {} } = refused;
  const sent = outgoing(state, changeset.slot);
  const marks = new Map<Change, Mark>();
  const markOf = (change: Change): Mark => ensure(marks, change, (): Mark => ({}));
  for (const [change, conflict] of takeConflicts(state, sent, refused, watches)) markOf(change).conflict ??= conflict;
  const { code, message, issues, limit, reason } = error;
  const addError = (change: Change, fieldError: FieldError): void => {
    const mark = markOf(change);
    mark.errors = [...(mark.errors ?? []), fieldError];
  };
  for (const { change: at, set, field, message: text } of issues) {
    const change = sent[at ?? -1]?.change;
    // An invariant's issue may be about a field of the row above the one that was changed.
    if (change) addError(change, { field: set === change.set ? field : null, message: text });
  }
  // A refusal that names no change is shown on every one, so that each form can say why it is not saved.
  if (marks.size === 0)
    for (const change of ledger.contents(changeset.slot)) addError(change, { field: null, message });
  for (const [change, mark] of marks) ledger.replace(change, { ...change, ...mark });
  const cause = { code, message, ...(reason && { reason }) };
  const parked = { state: "parked", error: cause, limits, unreported, isMerging: undefined } as const;
  ledger.putChangeset(changeset.slot, { ...changeset, ...parked });
  state.writerOf(changeset).onParked(changeset.slot);
  state.announce({
    settlement: { ...namesOf(changeset), error: { ...cause, issues, limit } },
    writes: [],
    aliases: [],
  });
}

/** Puts the stored rows in the cache, and gives each change that conflicts with its conflict. */
function takeConflicts(
  state: State,
  sent: readonly Outgoing[],
  { conflicts, documents = [] }: Refused,
  watches: Watches,
): [Change, ChangeConflict][] {
  const { cache, sets, bases } = state;
  const rootOf = (at: number): Top | undefined => {
    const change = sent[at]?.change;
    const set = change && sets.get(change.set);
    const top = set && topOf(bases, set, change);
    return top && !top.set.parent && top.set.children.length > 0 ? top : undefined;
  };
  // A document may drop a row on the way up to its root, or bring one.
  const rootsBefore = conflicts.map(({ change }) => rootOf(change));
  const wholes = takeDocuments(state, documents, watches);
  return conflicts.flatMap(({ change: at, fields: _, ...conflict }, index): [Change, ChangeConflict][] => {
    const change = sent[at]?.change;
    const root = rootsBefore[index] ?? rootOf(at);
    const whole = root && wholes.get(nameOf(root.set.name, rowId(root.set.key, root.key)));
    const set = sets.get(conflict.set);
    // A document was read after its conflicts, so it has the later word.
    if (set && !whole) {
      const source: Source = { kind: "conflict", watches, base: (change && expectedRow(change)) ?? undefined };
      const row = conflict.isStoreDeleted ? undefined : (conflict.store ?? undefined);
      cache.admit(source, set, rowId(set.key, conflict.store ?? conflict.key), row);
    }
    const document = root && { set: root.set.name, key: root.key, whole };
    return change ? [[change, document ? { ...conflict, document } : conflict]] : [];
  });
}
