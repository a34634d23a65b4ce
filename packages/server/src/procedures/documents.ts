import {
  decodeValue,
  isPlainObject,
  pick,
  type Row,
  type StoredDocument,
  type UnpackedRow,
  unpackRows,
} from "#protocol";
import type { Call } from "../call/call.js";
import { readArray } from "../call/input.js";
import { setNamed } from "../define/model.js";
import { parseKey, parsePacked } from "../submit/1-parse/parse.js";
import { Conflicted } from "../submit/3-compare/report-conflicts.js";
import type { FirstAnswer } from "../submit/5-answer/server-answer.js";
import { documentsAround, withDocuments } from "../submit/bring-documents.js";
import type { Located } from "../submit/changeset/look-up.js";
import type { Outcome } from "../submit/submit.js";
import { reportFault } from "./failure.js";

// A packed submit can ask for `documents`. They are read once its outcome is settled, and that outcome must reach the
// client even if the read fails.

/** The same error. If it is a conflict, it has gained what the message asks for. */
export async function explained(call: Call, message: Row, error: unknown): Promise<unknown> {
  if (!(error instanceof Conflicted) || message.documents === undefined) return error;
  try {
    return await withDocuments(call, error, parsePacked(call, message), namedRows(call, message));
  } catch (failure) {
    reportFault(call, failure);
    return error;
  }
}

/** Undefined unless the changeset has restored a row, or was merged as it asked. A receipt does not say which inserts restored. */
export async function documentsAfter(
  call: Call,
  message: Row,
  outcome: Outcome,
): Promise<StoredDocument[] | undefined> {
  const { documents, shapes } = message;
  if (documents === undefined || outcome.kind === "spent") return undefined;
  const asksToRestore = Array.isArray(shapes) && shapes.some((shape) => isPlainObject(shape) && shape.restore);
  const inserts = outcome.kind === "applied" ? outcome.restoringInserts : [];
  try {
    const updates = asksToRestore ? parsePacked(call, message).filter(({ isRestore }) => isRestore) : [];
    const merged = message.mergeFrom
      ? resolvedRows(call, outcome.kind === "applied" ? outcome.answer : outcome.first)
      : [];
    return await documentsAround(call, [...updates, ...inserts, ...merged]);
  } catch (failure) {
    reportFault(call, failure);
    return undefined;
  }
}

function resolvedRows({ runtime }: Call, { saved, resolved }: FirstAnswer): Located[] {
  const rows = resolved.length > 0 ? unpackRows(saved) : [];
  return resolved.flatMap(({ change }) => {
    const { set: name, row, gone } = rows[change] as UnpackedRow;
    const set = setNamed(runtime.model, name);
    return gone ? [] : [{ set, key: pick(set.key, row) }];
  });
}

function namedRows({ runtime }: Call, { documents }: Row): Located[] {
  const named = readArray('"documents"', documents).slice(0, runtime.limits.maxChanges);
  return named.map((item) => {
    const [set, key] = readArray("A document", item);
    return parseKey(runtime, set, decodeValue(key));
  });
}
