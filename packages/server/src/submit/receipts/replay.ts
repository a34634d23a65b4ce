import { type Effects, type Encoded, type PackedRows, sameFields, unpackRows } from "#protocol";
import type { Call } from "../../call/call.js";
import { digestOfRow, rowPacker } from "../../call/projection.js";
import type { ServiceModel } from "../../define/model.js";
import { fromReceiptBody, type KeptAnswer, type ReplayedAnswer, repacked } from "../5-answer/server-answer.js";
import { versionFields } from "../compositions/seams.js";
import { packerLike, tokensIn } from "./repack.js";
import { type Revisited, revisit } from "./revisit.js";

export interface Replay {
  readonly answer: ReplayedAnswer;
  /** The caller can see every row that `saved` shows. */
  readonly isAllVisible: boolean;
}

/** Answers a retry from its receipt: the first answer, less what the caller may no longer see, and the rows as they are now. */
export async function replay(call: Call, body: string): Promise<Replay> {
  const { model } = call.runtime;
  const kept = fromReceiptBody(body);
  const { saved, effects } = kept.answer;
  const all = await revisit(call, [...unpackRows(saved), ...(effects ? unpackRows(effects.rows) : [])]);
  const savedRows = all.slice(0, saved.rows.length);
  const effectRows = all.slice(saved.rows.length);

  const first = repacked(kept.answer, {
    saved: replaySaved(model, kept, savedRows),
    ...(effects && { effects: replayEffects(model, effects, effectRows) }),
  });
  const current = asTheyAre(model, savedRows);
  const currentEffects = effects && asTheyAre(model, effectRows.filter(isReadable));
  return { answer: { kind: "replayed", first, current, currentEffects }, isAllVisible: savedRows.every(isVisible) };
}

const isReadable = ({ set }: Revisited): boolean => !!set;

const isVisible = ({ kept, isHidden, mayBeHidden }: Revisited): boolean => (kept.gone ? !isHidden : !mayBeHidden);

/**
 * The first case that fits decides:
 *
 * | The row                                          | Is sent               |
 * | ------------------------------------------------ | --------------------- |
 * | Was not kept whole, and is still as it was saved | Whole, as it is now   |
 * | May be hidden from the caller by now             | As gone: its key      |
 * | Is any other                                     | As the receipt has it |
 */
function replaySaved(model: ServiceModel, { answer, unwritten }: KeptAnswer, rows: readonly Revisited[]): PackedRows {
  const packer = packerLike(model, answer.saved);
  for (const [at, revisited] of rows.entries()) {
    const { kept, now, mayBeHidden } = revisited;
    if (now && canBeMadeWhole(revisited, unwritten?.get(at))) packer.add(kept.set, now);
    else if (mayBeHidden) packer.add(kept.set, kept.row, true);
    else if (kept.part) packer.addPart(kept.set, kept.row);
    else packer.add(kept.set, kept.row, kept.gone);
  }
  return packer.packed;
}

/** A lean row shows by its version that nobody has written it since, and an unwritten one by its digest. */
function canBeMadeWhole({ kept, set, now, isUnread }: Revisited, digest: string | undefined): boolean {
  if (!set || !now || isUnread) return false;
  if (!kept.part) return digest !== undefined && digest === digestOfRow(set, now);
  const versions = versionFields(set);
  return versions.length > 0 && sameFields(versions, kept.row, now);
}

/** No change is waiting for a side effect's row, so one that the caller may not read is left out altogether. */
function replayEffects(model: ServiceModel, effects: Effects, rows: readonly Revisited[]): Effects {
  const packer = packerLike(model, effects.rows);
  const before: Encoded[] = [];
  for (const [at, { kept, set, mayBeHidden }] of rows.entries()) {
    if (!set) continue;
    const isWithheld = mayBeHidden && !kept.gone;
    packer.add(kept.set, kept.row, kept.gone || isWithheld);
    before.push(tokensIn(effects.before[at], isWithheld ? [] : set.roles.ownTokens));
  }
  return { ...effects, rows: packer.packed, before };
}

function asTheyAre(model: ServiceModel, rows: readonly Revisited[]): PackedRows {
  const packer = rowPacker(model);
  for (const { kept, now, isUnread } of rows) {
    if (isUnread) packer.addPart(kept.set, kept.row);
    else packer.add(kept.set, now ?? kept.row, !now);
  }
  return packer.packed;
}
