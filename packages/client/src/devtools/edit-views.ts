import { type IfmatchError, sameValue } from "#protocol";
import type { Conflict } from "../edit/conflict.js";
import { conflictsIn } from "../edit/open-conflicts.js";
import { keptNameOf } from "../editors/names.js";
import type { Change } from "../ledger/change.js";
import { attemptsOf, CLIENT, firstSealOf, type SealedChangeset, type WriterId, writerOf } from "../ledger/changeset.js";
import { rowSeenBy } from "../ledger/expected-row.js";
import type { Link } from "../link/link.js";
import { outlineChange } from "../pending.js";
import { isStuck } from "../queue/faults.js";
import { findBlockers } from "../queue/waits-for.js";
import type { State } from "../state/state.js";
import { ago, type Cell, cellOf, keyText } from "./cells.js";
import { type Paged, pageOf } from "./paging.js";

/** One field from three sides. A side that has no value for it is undefined. */
export interface FieldView {
  readonly name: string;
  readonly base: Cell | undefined;
  readonly mine: Cell | undefined;
  readonly theirs: Cell | undefined;
  /** The server's value is no longer the base's, and in a conflict does not merge with this one. */
  readonly clashes: boolean;
}

export interface RowView {
  readonly set: string;
  readonly key: string;
  /** The change's `op`, or the conflict's `kind`. */
  readonly kind: string;
  readonly fields: readonly FieldView[];
  /** Its actions, and why it was refused. */
  readonly notes: readonly string[];
}

export interface ChangesetView {
  /** Names it for life, while its id changes. */
  readonly slot: string;
  readonly id: string;
  readonly standing: "queued" | "sent" | "waiting" | "conflict" | "refused" | "stuck";
  readonly writer: string;
  readonly age: string | undefined;
  readonly attempts: number;
  readonly error: Pick<IfmatchError, "code" | "message"> | undefined;
  readonly waitsFor: readonly string[];
  readonly rows: Paged<RowView>;
}

export interface WriterView {
  readonly id: WriterId;
  readonly name: string;
  /** False for a kept editor that has edits, and that no screen of this tab shows. */
  readonly isOpen: boolean;
  readonly rows: Paged<RowView>;
}

/** Which page of each list is shown. A changeset's or a writer's rows go by its slot or id. */
export type PageOf = (list: string) => number;

const cellIfAny = (value: unknown): Cell | undefined => (value === undefined ? undefined : cellOf(value));

function nameOfWriter(writer: WriterId): string {
  return writer === CLIENT ? "Client" : `Editor ${keptNameOf(writer) ?? writer.slice(0, 4)}`;
}

function changeView(state: State, change: Change): RowView {
  const set = state.sets.get(change.set);
  const base = change.op === "insert" ? undefined : rowSeenBy(change);
  const cached = set && state.cache.get(set, change.id);
  const fields = Object.entries(change.values).map(([name, value]) => ({
    name,
    base: cellIfAny(base?.[name]),
    mine: cellOf(value),
    theirs: cellIfAny(cached?.[name]),
    clashes: !!base && !!cached && !sameValue(base[name], cached[name]),
  }));
  const notes = [
    ...change.actions.map(({ name, input }) => `${name}(${cellIfAny(input)?.text ?? ""})`),
    ...(change.errors ?? []).flatMap(({ field, message }) => (field ? `${field}: ${message}` : [])),
  ];
  return { set: change.set, key: keyText(outlineChange(state, change).key), kind: change.op, fields, notes };
}

const rowsOf = (state: State, slot: string | undefined, page: number): Paged<RowView> =>
  pageOf(slot ? state.ledger.changesOf(slot) : [], page, (change) => changeView(state, change));

function standingOf(changeset: SealedChangeset, isWaiting: boolean): ChangesetView["standing"] {
  if (changeset.state !== "parked") return isWaiting ? "waiting" : changeset.state;
  if (changeset.error?.code === "CONFLICT") return "conflict";
  return isStuck(changeset) ? "stuck" : "refused";
}

export function queueView(link: Link, page: PageOf, now: number): Paged<ChangesetView> {
  const { state } = link;
  const blockers = findBlockers(link);
  return pageOf(state.ledger.queue, page("queue"), (changeset) => {
    const { slot, id, error } = changeset;
    const sealedAt = firstSealOf(changeset);
    return {
      slot,
      id,
      standing: standingOf(changeset, blockers.has(slot)),
      writer: nameOfWriter(writerOf(changeset)),
      age: sealedAt ? ago(sealedAt, now) : undefined,
      attempts: attemptsOf(changeset),
      error,
      waitsFor: blockers.get(slot) ?? [],
      rows: rowsOf(state, slot, page(slot)),
    };
  });
}

/** Those that have open edits, and the editors that are open in this tab. */
export function writersIn({ ledger, editors }: State): WriterId[] {
  const editing = ledger.changesets.filter(({ state }) => state === "open").map(writerOf);
  return [...new Set([...editors.keys(), ...editing])];
}

export function editorsView(state: State, page: PageOf): Paged<WriterView> {
  return pageOf(writersIn(state), page("editors"), (id) => ({
    id,
    name: nameOfWriter(id),
    isOpen: id === CLIENT || state.editors.has(id),
    rows: rowsOf(state, state.ledger.openOf(id)?.slot, page(id)),
  }));
}

/** Of every writer, row by row. */
export function allConflicts(state: State): Conflict[] {
  const slots = state.ledger.parked.map(({ slot }) => slot);
  return conflictsIn(state, slots);
}

export function conflictView({ set, key, kind, original, current, store, overlap, options }: Conflict): RowView {
  const sides = [original, current, store].filter((side) => !!side);
  const differs = (name: string): boolean => sides.some((side) => !sameValue(side[name], sides[0]?.[name]));
  const names = Object.keys(Object.assign({}, ...sides)).filter((name) => !name.startsWith("$") && differs(name));
  const fields = names.map((name) => ({
    name,
    base: cellIfAny(original?.[name]),
    mine: cellIfAny(current?.[name]),
    theirs: cellIfAny(store?.[name]),
    clashes: overlap.includes(name),
  }));
  return { set, key: keyText(key), kind, fields, notes: [`Can be resolved by ${options.join(", ")}`] };
}
