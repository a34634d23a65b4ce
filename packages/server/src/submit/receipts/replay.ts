import { type Effects, type Encoded, type PackedRows, type RowPacker, sameFields, unpackRows } from "#protocol";
import type { Call } from "../../call/call.js";
import { digestOfRow, type Projection } from "../../call/projection.js";
import { type KeptAnswer, type ReplayedAnswer, repacked } from "../5-answer/server-answer.js";
import { versionFields } from "../compositions/seams.js";
import { packerLike, tokensIn } from "./repack.js";
import { type Revisited, revisit } from "./revisit.js";
import { readReceipt } from "./upgrade.js";

export interface Replay {
  readonly answer: ReplayedAnswer;
  /** The caller can see every row that `saved` shows. */
  readonly isAllVisible: boolean;
}

/** Answers a retry from its receipt: the first answer, less what the caller may no longer see, and the rows as they are now. */
export async function replay(call: Call, body: string): Promise<Replay> {
  const { projection } = call;
  const kept = readReceipt(call.runtime.model, body);
  const { saved, effects } = kept.answer;
  const all = await revisit(call, [...unpackRows(saved), ...(effects ? unpackRows(effects.rows) : [])]);
  const savedRows = all.slice(0, saved.rows.length);
  const effectRows = all.slice(saved.rows.length);

  const first = repacked(kept.answer, {
    saved: replaySaved(projection, kept, savedRows),
    ...(effects && { effects: replayEffects(projection, effects, effectRows) }),
  });
  const current = asTheyAre(projection, savedRows);
  const currentEffects = effects && asTheyAre(projection, effectRows.filter(isReadable));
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
function replaySaved(
  projection: Projection,
  { answer, unwritten }: KeptAnswer,
  rows: readonly Revisited[],
): PackedRows {
  const packer = packerLike(projection, answer.saved);
  for (const [at, revisited] of rows.entries()) {
    const { kept, now, mayBeHidden } = revisited;
    if (now && canBeMadeWhole(revisited, unwritten?.get(at))) packer.add(kept.set, now);
    else if (mayBeHidden) packer.add(kept.set, kept.row, true);
    else if (kept.part) addKeptPart(packer, revisited);
    else packer.add(kept.set, kept.row, kept.gone);
  }
  return packer.packed;
}

/** A plan's receipt does not say whether the save changed a lazy field, so the client must not fill any in. */
function addKeptPart(packer: RowPacker, { kept, set }: Revisited): void {
  const lazy = set?.roles.optional.filter((field) => set.description.fields[field]?.lazy) ?? [];
  packer.addPart(kept.set, kept.row, [...new Set([...Object.keys(kept.row), ...lazy])]);
}

/** A lean row shows by its version that nobody has written it since, and an unwritten one by its digest. */
function canBeMadeWhole({ kept, set, now, isUnread }: Revisited, digest: string | undefined): boolean {
  if (!set || !now || isUnread) return false;
  if (!kept.part) return digest !== undefined && digest === digestOfRow(set, now);
  const versions = versionFields(set);
  return versions.length > 0 && sameFields(versions, kept.row, now);
}

/** No change is waiting for a side effect's row, so one that the caller may not read is left out altogether. */
function replayEffects(projection: Projection, effects: Effects, rows: readonly Revisited[]): Effects {
  const packer = packerLike(projection, effects.rows);
  const before: Encoded[] = [];
  for (const [at, { kept, set, mayBeHidden }] of rows.entries()) {
    if (!set) continue;
    const isWithheld = mayBeHidden && !kept.gone;
    packer.add(kept.set, kept.row, kept.gone || isWithheld);
    before.push(tokensIn(effects.before[at], isWithheld ? [] : set.roles.ownTokens));
  }
  return { ...effects, rows: packer.packed, before };
}

function asTheyAre(projection: Projection, rows: readonly Revisited[]): PackedRows {
  const packer = projection.packer();
  for (const revisited of rows) {
    const { kept, now, isUnread } = revisited;
    if (isUnread) addKeptPart(packer, revisited);
    else packer.add(kept.set, now ?? kept.row, !now);
  }
  return packer.packed;
}
