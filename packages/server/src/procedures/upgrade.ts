import { decodeValue, type Encoded, encodeValue, type Operation, pick, type Row, writeMessage } from "#protocol";
import type { Call } from "../call/call.js";
import { readArray, readObject } from "../call/input.js";
import { latestOf } from "../define/revisions.js";
import { NoUpgrade, readRevision, upgradeValues } from "../submit/revisions/steps.js";

/** Tells a client what its older edits are in its own revision, so that it can show them and resolve their conflicts. */
export function packedUpgrade(call: Call, message: Row): string {
  const isSameRevision = message.revision === latestOf(call.runtime.model.revisions);
  const parts = isSameRevision ? readArray('"parts"', message.parts).map((part) => upgradePart(call, part)) : undefined;
  return writeMessage({ user: call.user, parts });
}

/** Null where a save would be refused. The save then gives the cause. */
function upgradePart({ runtime: { model }, sight }: Call, given: unknown): Encoded {
  const part = readObject("A part", given);
  const set = model.sets.get(part.set as string);
  if (!set) return null;
  const isOriginal = part.isOriginal === true;
  const about = { set: set.name, op: part.op as Operation, revision: readRevision(model, part.revision), isOriginal };
  try {
    const values = upgradeValues(model, about, readObject("A part's values", decodeValue(part.values)));
    const shown = pick(Object.keys(sight.describe(set).fields), values);
    return isOriginal || Object.keys(shown).length === Object.keys(values).length ? encodeValue(shown) : null;
  } catch (error) {
    if (error instanceof NoUpgrade) return null;
    throw error;
  }
}
