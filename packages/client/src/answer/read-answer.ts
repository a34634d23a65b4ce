import {
  type Answer,
  decodeValue,
  type PackedRows,
  type Row,
  type SubmitReply,
  type UnpackedRow,
  unpackRows,
} from "#protocol";
import type { Sets } from "../model/sets.js";
import type { Outgoing } from "../queue/pack.js";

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
  readonly kind: "effect";
  /** Null if the row is new to this user. */
  readonly tokensBefore: Row | null;
}

/** A reply that has an answer. */
export type Accepted = Pick<SubmitReply, "current" | "currentEffects"> & { readonly answer: Answer };

export interface Acceptance {
  readonly changes: readonly AcceptedChange[];
  readonly effects: readonly SideEffect[];
  /** Sets that had too many side effects to list. */
  readonly stale: readonly string[];
  readonly resolved: Answer["resolved"];
  readonly isPruned: boolean;
}

/** On the wire, an answer is lists that line up with the changes that were `sent`, and then with the moved parents. */
export function readAnswer(sets: Sets, sent: readonly Outgoing[], reply: Accepted): Acceptance {
  const { answer } = reply;
  const rowAt = answeredRows(answer.saved, reply.current);
  const parents = answer.parentsFrom.map((version, at): SideEffect => {
    const row = rowAt(sent.length + at);
    const timestamp = sets.get(row.saved.set)?.roles.timestamp;
    return {
      kind: "effect",
      ...row,
      tokensBefore: timestamp && !row.saved.gone ? { [timestamp]: decodeValue(version) } : null,
    };
  });
  const { rows = NO_ROWS, before = [], stale = [] } = answer.effects ?? {};
  const effectAt = answeredRows(rows, reply.currentEffects);
  const others = before.map(
    (tokens, at): SideEffect => ({ kind: "effect", ...effectAt(at), tokensBefore: decodeValue(tokens) as Row | null }),
  );
  const resolved = new Set(answer.resolved.map(({ change }) => change));
  const derived = new Map(answer.derived);
  return {
    changes: sent.map((item, at) => {
      const { saved, current } = rowAt(at);
      return { kind: "change", sent: item, saved, current, wasResolved: resolved.has(at), derived: derived.get(at) };
    }),
    effects: parents.concat(others),
    stale,
    resolved: answer.resolved,
    isPruned: !!answer.pruned,
  };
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
