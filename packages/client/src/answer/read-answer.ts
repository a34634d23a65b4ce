import {
  type Answer,
  type AnswerForm,
  decodeValue,
  formOf,
  type PackedRows,
  pick,
  type Row,
  rowId,
  type SubmitReply,
  type UnpackedRow,
  unpackRows,
} from "#protocol";
import { expectedRow } from "../ledger/expected-row.js";
import { REVISION } from "../ledger/origins.js";
import { overlaid } from "../ledger/stack.js";
import { stoodAt, without } from "../model/rows.js";
import type { Outgoing } from "../queue/outgoing.js";
import type { State } from "../state/state.js";

const NO_ROWS: PackedRows = { layouts: [], rows: [] };

interface AnsweredRow {
  /** As the changeset left it. From a pruned receipt, only its key and timestamp. */
  readonly saved: UnpackedRow;
  /** As the store has it now. It differs from `saved` only when the answer comes from a receipt. */
  readonly current: UnpackedRow;
}

/** One change that was sent, with all that the answer says of it. */
export interface AcceptedChange extends AnsweredRow {
  readonly kind: "change";
  readonly sent: Outgoing;
  /** It met a conflict, which the server's `onConflict` resolved. */
  readonly wasResolved: boolean;
  /** The `whenChanged` tokens that server code set. */
  readonly derived: readonly string[] | undefined;
}

/** A row that the changeset did not name, and that server code, a cascade or a child's write has written or removed. */
export interface SideEffect extends AnsweredRow {
  /** Its rows are still a `part` if it is a parent whose earlier state has left the cache. */
  readonly kind: "effect";
  /** Null if the row is new to this user. */
  readonly tokensBefore: Row | null;
}

/** A reply that has an answer. */
export type Accepted = Pick<SubmitReply, "current" | "currentEffects" | "documents"> & { readonly answer: Answer };

export interface Acceptance {
  readonly changes: readonly AcceptedChange[];
  readonly effects: readonly SideEffect[];
  /** Sets that had too many side effects to list. */
  readonly stale: readonly string[];
  readonly resolved: Answer["resolved"];
  /** A lean answer's rows have been filled in, so only a pruned one's are still incomplete. */
  readonly form: AnswerForm;
}

/** On the wire, an answer is lists that line up with the changes that were `sent`, and then with the moved parents. */
export function readAnswer({ sets, cache }: State, sent: readonly Outgoing[], reply: Accepted): Acceptance {
  const { answer } = reply;
  const rowAt = answeredRows(answer.saved, reply.current);
  const parents = answer.parentsFrom.map((version, at): SideEffect => {
    const row = rowAt(sent.length + at);
    const set = sets.get(row.saved.set);
    const timestamp = set?.roles.timestamp;
    const tokensBefore = timestamp && !row.saved.gone ? { [timestamp]: decodeValue(version) } : null;
    const cached = set && cache.get(set, rowId(set.key, row.saved.row));
    const isKnown = cached && tokensBefore && stoodAt(cached, tokensBefore);
    return { kind: "effect", ...(isKnown ? filledIn(row, cached) : row), tokensBefore };
  });
  // A server that knows no side effects passes on those in a receipt, without saying what has become of their rows.
  const isUnchecked = !!reply.current && !reply.currentEffects;
  const { rows = NO_ROWS, before = [], stale = [] } = (isUnchecked ? undefined : answer.effects) ?? {};
  const effectAt = answeredRows(rows, reply.currentEffects);
  const others = before.map(
    (tokens, at): SideEffect => ({ kind: "effect", ...effectAt(at), tokensBefore: decodeValue(tokens) as Row | null }),
  );
  const resolved = new Set(answer.resolved.map(({ change }) => change));
  const derived = new Map(answer.derived);
  return {
    changes: sent.map((item, at) => {
      const { change, op } = item;
      const row = rowAt(at);
      // A new row gets its fields in the order that loaded rows have.
      const known =
        op === "insert"
          ? pick(sets.get(change.set)?.roles.names ?? [], { ...change.values, ...row.saved.row })
          : expectedRow(change);
      const { saved, current } = filledIn(row, known, change.values);
      return { kind: "change", sent: item, saved, current, wasResolved: resolved.has(at), derived: derived.get(at) };
    }),
    effects: parents.concat(others),
    stale,
    resolved: answer.resolved,
    form: formOf(answer),
  };
}

/** A lean answer has only a part of a row. The rest is what the client `had`, with the `values` that it sent. */
function filledIn(answered: AnsweredRow, had: Row | null, values?: Row): AnsweredRow {
  const { set, row, part } = answered.saved;
  if (!part) return answered;
  // Most of the row is what the client had, so it is of that revision.
  const whole = overlaid(had, values, REVISION in row ? without([REVISION], row) : row);
  // A lazy field that the save may have changed is undefined in the part, and so leaves the row.
  const isWithheld = Object.values(row).includes(undefined);
  const saved = { set, row: Object.freeze(isWithheld ? pick(Object.keys(whole), whole) : whole), gone: false };
  return { saved, current: answered.current.part ? saved : answered.current };
}

function answeredRows(savedRows: PackedRows, currentRows: PackedRows | undefined): (at: number) => AnsweredRow {
  const allSaved = unpackRows(savedRows);
  const allCurrent = currentRows ? unpackRows(currentRows) : allSaved;
  return (at) => {
    const [saved, current] = [allSaved[at], allCurrent[at]];
    if (!saved || !current) throw new TypeError("The server's answer has fewer rows than the changeset wrote.");
    return { saved, current };
  };
}
