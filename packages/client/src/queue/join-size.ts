import { ensure, IfmatchError, type Row, SAVE_LIMITS, type SaveLimits } from "#protocol";
import type { Changeset } from "../ledger/changeset.js";
import { expectedRow } from "../ledger/expected-row.js";
import { toText } from "../model/records.js";
import { nameOf } from "../model/rows.js";
import type { State } from "../state/state.js";

// A join cannot be undone, so changesets that could each be saved must not become one that is too large for ever.

/** In characters. Nobody tells a client of a proxy's limit, so a join may outgrow its largest part only by so much. */
const MAX_GROWTH = 16_000;
/** A character takes up to three bytes. */
const MAX_BYTES = 3;

interface Size {
  /** Changes or actions, whichever are more. */
  readonly changes: number;
  /** In characters: the values that a request would carry. */
  readonly sent: number;
  /** Those, and the rows that the server may have to read. */
  readonly whole: number;
}

/** Of the one changeset that these would make. */
function sizeOf({ ledger }: State, parts: readonly Changeset[]): Size {
  const written = new Map<string, Row>();
  const expected = new Map<string, Row | null>();
  const actions: unknown[] = [];
  let replaced = 0;
  for (const change of parts.flatMap(({ slot }) => [...ledger.contents(slot)])) {
    const name = nameOf(change.set, change.id);
    const row = expectedRow(change);
    Object.assign(
      ensure(written, name, () => ({})),
      change.values,
    );
    expected.set(name, row);
    for (const action of change.actions) actions.push(action);
    if (row && change.op === "insert") replaced++;
  }
  // A message is JSON inside JSON, and has the names of its fields only once.
  const lengthOf = (value: unknown): number => JSON.stringify(toText(value)).length;
  const sent = lengthOf([[...written.values()].map(Object.values), actions]);
  return { changes: Math.max(written.size + replaced, actions.length), sent, whole: sent + lengthOf([...expected]) };
}

const limitsOf = (parts: readonly Changeset[]): SaveLimits =>
  Object.assign({}, SAVE_LIMITS, ...parts.map(({ limits }) => limits));

const largest = (state: State, parts: readonly Changeset[], measure: keyof Size): number =>
  parts.reduce((most, part) => Math.max(most, sizeOf(state, [part])[measure]), 0);

/** Whether the parts, joined, are about as sure to get through as the largest of them is. It errs towards no. */
export function isSafeToJoin(state: State, parts: readonly Changeset[]): boolean {
  const { maxChanges, maxRequestBytes, maxRequestValues, maxReplyBytes } = limitsOf(parts);
  const { changes, whole } = sizeOf(state, parts);
  if (changes > maxChanges) return false;
  const growth = whole - largest(state, parts, "whole");
  const room = Math.min(maxRequestValues, maxRequestBytes / MAX_BYTES, maxReplyBytes / MAX_BYTES);
  return growth <= 0 || (growth <= MAX_GROWTH && whole <= room);
}

/** Throws if the parts, joined, would surely pass a limit that none of them passes alone. */
export function refuseHopelessJoin(state: State, parts: readonly Changeset[]): void {
  const limits = limitsOf(parts);
  const size = sizeOf(state, parts);
  for (const [measure, option] of [
    ["changes", "maxChanges"],
    ["sent", "maxRequestBytes"],
  ] as const) {
    const value = limits[option];
    if (size[measure] <= value || largest(state, parts, measure) > value) continue;
    const message = `These edits and the refused saves that they correct would pass ${option} together. Save only the corrections, for one at a time.`;
    throw new IfmatchError("PAYLOAD_TOO_LARGE", message, { limit: { option, value } });
  }
}
