import { type Answer, decodeValue, type PackedRows, type UnpackedRow, unpackRows } from "#protocol";
import type { Outgoing } from "../queue/pack.js";

interface AnsweredRow {
  /** As the changeset left it. From a pruned receipt, only its key and timestamp. */
  readonly saved: UnpackedRow;
  /** As the store has it now. It differs from `saved` only when the answer comes from a receipt. */
  readonly current: UnpackedRow;
}

/** One change that was sent, with all that the answer says of it. */
export interface AcceptedChange extends AnsweredRow {
  readonly sent: Outgoing;
  /** It met a conflict, which the server's `onConflict` resolved. */
  readonly wasResolved: boolean;
  /** The `whenChanged` tokens that server code set. */
  readonly derived: readonly string[] | undefined;
}

/** A composition's parent that got a new version because its children were written. */
export interface MovedParent extends AnsweredRow {
  readonly versionBefore: unknown;
}

export interface Acceptance {
  readonly changes: readonly AcceptedChange[];
  readonly parents: readonly MovedParent[];
  readonly resolved: Answer["resolved"];
  readonly isPruned: boolean;
}

/** On the wire, an answer is lists that line up with the changes that were `sent`, and then with the moved parents. */
export function readAnswer(sent: readonly Outgoing[], answer: Answer, currentRows: PackedRows | undefined): Acceptance {
  const saved = unpackRows(answer.saved);
  const current = currentRows ? unpackRows(currentRows) : saved;
  const resolved = new Set(answer.resolved.map(({ change }) => change));
  const derived = new Map(answer.derived);
  return {
    changes: sent.map((item, at) => ({
      sent: item,
      saved: nth(saved, at),
      current: nth(current, at),
      wasResolved: resolved.has(at),
      derived: derived.get(at),
    })),
    parents: answer.parentsFrom.map((version, at) => ({
      saved: nth(saved, sent.length + at),
      current: nth(current, sent.length + at),
      versionBefore: decodeValue(version),
    })),
    resolved: answer.resolved,
    isPruned: !!answer.pruned,
  };
}

function nth(rows: readonly UnpackedRow[], at: number): UnpackedRow {
  const row = rows[at];
  if (!row) throw new TypeError("The server's answer has fewer rows than the changeset wrote.");
  return row;
}
