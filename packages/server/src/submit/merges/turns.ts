import { ensure, rowId } from "#protocol";
import type { Call, Runtime } from "../../call/call.js";
import { rootOf, withDescendants } from "../../define/model.js";
import { Gate } from "../../store/gate.js";
import type { Change } from "../changeset/change.js";
import { memoize } from "../changeset/memoize.js";

/** In milliseconds. A changeset that has waited this long goes ahead without its turn. */
const PATIENCE = 10_000;

const gatesOf = memoize((_: Runtime) => new Map<string, Gate>());

const mergesAField = ({ op, set, values }: Change): boolean =>
  op === "update" && Object.keys(values).some((field) => set.entity.fields.get(field)?.options.merge);

export const asksToMerge = (changes: readonly Change[]): boolean => !!changes[0]?.mergeFrom;

/**
 * Changesets that ask to merge one row take turns in this host. Where rules must judge each merged row, they would
 * otherwise all judge the same version, and all but one would have to begin again.
 */
export async function inTurn<T>({ runtime }: Call, changes: readonly Change[], work: () => Promise<T>): Promise<T> {
  const change = asksToMerge(changes) ? changes.find(mergesAField) : undefined;
  if (!change) return work();
  const { set, key } = change;
  // A document's rows share one version, and a child's key does not say which document it is in.
  const root = rootOf(set);
  const name = withDescendants(root).length > 1 ? root.name : `${set.name} ${rowId(set.key, key)}`;
  const gates = gatesOf(runtime);
  const gate = ensure(gates, name, () => new Gate(1));
  const leave = await gate.enter(PATIENCE);
  try {
    return await work();
  } finally {
    if (leave && gate.waitingWeight === 0) gates.delete(name);
    leave?.();
  }
}
