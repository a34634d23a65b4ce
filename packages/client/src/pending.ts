import { pick, type Row } from "#protocol";
import { type Change, shownDraftOf } from "./ledger/change.js";
import { attemptsOf, type Changeset, firstSealOf } from "./ledger/changeset.js";
import { identifyingRow } from "./ledger/expected-row.js";
import type { Link } from "./link/link.js";
import { sameItems } from "./model/same-items.js";
import { findBlockers } from "./queue/waits-for.js";
import type { State } from "./state/state.js";
import type { PendingChangeset } from "./types.js";

type Outline = Omit<PendingChangeset["changes"][number], "values">;

const NONE: readonly string[] = Object.freeze([]);

/** All that `pending` says of a change, but for its values. */
export function outlineChange({ ledger, sets }: State, change: Change): Outline {
  const { set, id, op, actions } = change;
  const row: Row = identifyingRow(ledger.changesTo(set, id).find(identifyingRow)) ?? shownDraftOf(change) ?? {};
  return { set, key: pick(sets.get(set)?.key ?? [], row), op, actions: actions.map(({ name }) => name) };
}

/**
 * Gives a function that describes changesets as `pending` does. A keystroke must not cost a look at every change in the
 * queue, nor must one more `enqueue`, so it keeps what it has said of a sealed changeset while that is true.
 */
export function pendingLister(link: Link): (changesets: readonly Changeset[]) => PendingChangeset[] {
  const { state } = link;
  const { ledger } = state;
  let described = new WeakMap<Changeset, PendingChangeset>();
  let blockers = new Map<string, readonly string[]>();
  let [revision, queue]: [number, unknown] = [-1, undefined];

  const describe = (changeset: Changeset): PendingChangeset => {
    const waitsFor = blockers.get(changeset.slot) ?? NONE;
    const known = described.get(changeset);
    if (known && sameItems(known.waitsFor, waitsFor)) return known;
    const sealedAt = firstSealOf(changeset);
    const pending: PendingChangeset = {
      id: changeset.id,
      state: changeset.state,
      error: changeset.error ?? null,
      sealedAt: sealedAt ? new Date(sealedAt) : null,
      attempts: attemptsOf(changeset),
      waitsFor,
      changes: ledger
        .changesOf(changeset.slot)
        .map((change) => ({ ...outlineChange(state, change), values: { ...change.values } })),
    };
    if (changeset.state !== "open") described.set(changeset, pending);
    return pending;
  };

  return (changesets) => {
    const isAmended = revision !== ledger.sealedRevision;
    if (isAmended) described = new WeakMap();
    if (isAmended || queue !== ledger.queue) blockers = findBlockers(link);
    [revision, queue] = [ledger.sealedRevision, ledger.queue];
    return changesets.map(describe);
  };
}
