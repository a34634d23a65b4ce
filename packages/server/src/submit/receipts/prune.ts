import { type Effects, type PackedRows, unpackRows } from "#protocol";
import { Projection } from "../../call/projection.js";
import { Sight } from "../../call/sight.js";
import type { ServiceModel, SetModel } from "../../define/model.js";
import { isKeyOrVersion } from "../5-answer/lean.js";
import { type PrunedAnswer, toReceiptBody } from "../5-answer/server-answer.js";
import { packerLike, tokensIn } from "./repack.js";
import { readReceipt } from "./upgrade.js";

/**
 * The body of a pruned receipt: the keys and timestamps that a device's later changesets are waiting for. Undefined if the
 * changeset wrote nothing, and so needs no receipt.
 */
export function shrinkReceipt(model: ServiceModel, body: string): string | undefined {
  const { answer, unwritten } = readReceipt(model, body);
  if ((unwritten?.size ?? 0) === answer.saved.rows.length) return undefined;
  const pruned: PrunedAnswer = {
    ...answer,
    kind: "pruned",
    saved: shrinkRows(model, answer.saved),
    derived: [],
    ...(answer.effects && { effects: shrinkEffects(model, answer.effects) }),
  };
  return toReceiptBody({ answer: pruned, unwritten: undefined });
}

const isAwaited = (set: SetModel, field: string): boolean =>
  isKeyOrVersion(set, field) || !!set.description.fields[field]?.generated;

function shrinkRows(model: ServiceModel, rows: PackedRows): PackedRows {
  const packer = packerLike(new Projection(new Sight(model, undefined)), rows, isAwaited);
  for (const { set, row, gone } of unpackRows(rows)) packer.add(set, row, gone);
  return packer.packed;
}

function shrinkEffects(model: ServiceModel, effects: Effects): Effects {
  const before = unpackRows(effects.rows).map(({ set }, at) => {
    const timestamp = model.sets.get(set)?.roles.timestamp;
    return tokensIn(effects.before[at], timestamp ? [timestamp] : []);
  });
  return { ...effects, rows: shrinkRows(model, effects.rows), before };
}
