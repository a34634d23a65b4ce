import type { ChangeOutline, Operation } from "#protocol";
import type { Change } from "../ledger/change.js";
import type { State } from "../state/state.js";

/** One change on the wire. A replaced row makes two: its delete, then its insert. */
export interface Outgoing {
  readonly change: Change;
  readonly op: Operation;
}

export function outgoing({ ledger }: State, slot: string): Outgoing[] {
  const all: Outgoing[] = [];
  for (const change of ledger.changesOf(slot)) {
    if (change.op === "insert" && change.replacedRow) all.push({ change, op: "delete" });
    all.push({ change, op: change.op });
  }
  return all;
}

/** As much of it as decides which tokens the server compares. */
export const outlineOf = ({ change, op }: Outgoing): ChangeOutline => (op === change.op ? change : { ...change, op });
