import { type Row, unpackRows } from "#protocol";
import { digestOfRow, type Projection } from "../../call/projection.js";
import type { Applied } from "../5-answer/answer.js";
import { type KeptAnswer, repacked } from "../5-answer/server-answer.js";
import { type Change, writesNothing } from "../changeset/change.js";

// A receipt's life: keep.ts says what it stores, replay.ts answers a retry from it, owner.ts says whose it is, and
// prune.ts shrinks it when it is old. expiry.ts says what follows from deleting it.
// `5-answer/server-answer.ts` reads and writes its body.

/**
 * What a receipt keeps of an answer. A change that wrote nothing must not cost its whole row, so a digest stands for
 * that, and the row is read again for a retry.
 */
export function keptOf(projection: Projection, { answer, rowOf }: Applied, changes: readonly Change[]): KeptAnswer {
  if (!changes.some(writesNothing)) return { answer, unwritten: undefined };
  const packer = projection.packer();
  const unwritten = new Map<number, string>();
  for (const [at, { set, row, gone, part }] of unpackRows(answer.saved).entries()) {
    // The rows of moved parents come after those of the changes.
    const change = changes[at];
    if (change && !gone && writesNothing(change)) {
      unwritten.set(at, digestOfRow(change.set, rowOf(change).after as Row));
      packer.add(set, row, true);
    } else if (part) packer.addPart(set, row);
    else packer.add(set, row, gone);
  }
  return { answer: repacked(answer, { saved: packer.packed }), unwritten };
}
