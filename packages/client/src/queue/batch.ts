import { encodeValue, pick, type SubmitRequest, sameFields, timeInId, valueId } from "#protocol";
import type { Change } from "../ledger/change.js";
import { type SealedChangeset, wireId, writerOf } from "../ledger/changeset.js";
import { rowSeenBy } from "../ledger/expected-row.js";
import { ownTemporaryKeys } from "../ledger/temporary-keys.js";
import { findsOriginals } from "../merges/across-writers.js";
import { nameOf } from "../model/rows.js";
import type { State } from "../state/state.js";
import { schedule } from "./dependencies.js";
import { outgoing } from "./outgoing.js";
import { type Earlier, pack } from "./pack.js";
import { isForeign } from "./revisions.js";

/** In characters. It leaves room, within the megabyte that many proxies allow, for escapes and for other scripts. */
const MAX_LENGTH = 300_000;
/** A changeset of more changes is worth a request of its own, and is not packed only to be measured. */
const MAX_CHANGES = 1000;

export interface Packed {
  readonly changeset: SealedChangeset;
  readonly request: SubmitRequest;
}

/** What every request about a changeset has. */
export function envelopeOf(changeset: SealedChangeset): SubmitRequest {
  const id = wireId(changeset);
  // An id without a time is from a tab that could send it again and not say its age. Its receipt must stay.
  return { id, user: changeset.user, sealedAt: timeInId(id) && changeset.sealedAt };
}

/** Packs the first changesets that can go, at most `count`, each built on those before it. None may be sent already. */
export function packBatch(state: State, count: number): Packed[] {
  const batch: Packed[] = [];
  const earlier: Earlier = { rows: new Map(), temporaryKeys: new Set() };
  let length = 0;
  for (const { changeset, isHeld } of schedule(state)) {
    if (isHeld) continue;
    if (state.ledger.hasEditors && !mayFollow(state, changeset, batch)) break;
    if (batch.length === count || state.ledger.contents(changeset.slot).size > MAX_CHANGES) break;
    // Only a changeset that goes alone is sent the rows that its restore brings back.
    if ([...state.ledger.contents(changeset.slot)].some(({ isRestore }) => isRestore)) break;
    // The server builds a follower on an answer of its own revision.
    if ([...state.ledger.contents(changeset.slot)].some(isForeign)) break;
    try {
      const request = packNext(state, changeset, earlier);
      length += JSON.stringify(request).length;
      if (length > MAX_LENGTH) break;
      batch.push({ changeset, request });
    } catch {
      // What is wrong with it is reported when it goes first.
      break;
    }
  }
  return batch;
}

/** The server moves a follower over all that go before it. That is right only if each of its changes stands on them all. */
function mayFollow(state: State, changeset: SealedChangeset, batch: readonly Packed[]): boolean {
  const { ledger, sets } = state;
  if (batch.length > 0 && !amountsLineUp(state, changeset, batch)) return false;
  const others = batch.filter((each) => writerOf(each.changeset) !== writerOf(changeset));
  if (others.length === 0) return true;
  // Only a plain insert has no originals to move.
  const moved = [...ledger.contents(changeset.slot)].filter(
    (change) => change.op !== "insert" || change.replacedRow || sets.get(change.set)?.parent,
  );
  if (moved.length === 0) return true;
  // No row has shown what their actions will do.
  if (others.some((each) => ledger.changesOf(each.changeset.slot).some(({ actions }) => actions.length > 0)))
    return false;
  return moved.every((change) => {
    const builtOn = new Set(change.builtOn);
    const standsOn = ({ changeset: { slot } }: Packed): boolean =>
      builtOn.has(slot) && hasSeen(state, change, ledger.changeAt(slot, change.set, change.id));
    return others.every(standsOn);
  });
}

/** False if `earlier` is an insert that a resolution has made anew since the change was made. See `movesOnto`. */
function hasSeen({ bases }: State, change: Change, earlier: Change | undefined): boolean {
  const seen = rowSeenBy(change);
  if (earlier?.op !== "insert" || !seen) return true;
  return sameFields(Object.keys(earlier.values), bases.keys.within(seen), earlier.values);
}

/** Nor can the server tell that a follower's sum was made from another value than those before it will leave. */
function amountsLineUp({ ledger, sets, bases }: State, { slot }: SealedChangeset, batch: readonly Packed[]): boolean {
  return [...ledger.contents(slot)].every((change) => {
    const set = sets.get(change.set);
    if (!set?.merges.size || !change.builtOn) return true;
    const slots = new Set(batch.map(({ changeset }) => changeset.slot));
    const ahead = ledger.changesTo(change.set, change.id).filter((each) => slots.has(each.slot));
    return findsOriginals(bases, set, change, ahead);
  });
}

/** Packs a changeset, and adds its new rows to `earlier`. */
function packNext(state: State, changeset: SealedChangeset, earlier: Earlier): SubmitRequest {
  const changes = outgoing(state, changeset.slot);
  const packed = pack(state, changes, earlier);
  const drafts = changes.flatMap(({ change, op }, at) => {
    if (op !== "insert" || change.op !== "insert") return [];
    earlier.rows.set(nameOf(change.set, change.id), pick(state.sets.get(change.set)?.key ?? [], change.draft));
    return ownTemporaryKeys(change).map(([field, key]) => {
      earlier.temporaryKeys.add(valueId(key));
      return [at, field, encodeValue(key)] as const;
    });
  });
  return { ...envelopeOf(changeset), ...packed, drafts: drafts[0] && drafts };
}
