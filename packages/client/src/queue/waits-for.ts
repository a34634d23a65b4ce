import { ensure } from "#protocol";
import type { State } from "../state/state.js";
import { Ancestry } from "./ancestors.js";
import { Footprint } from "./footprint.js";
import type { Held } from "./held.js";

/** By slot, the ids of the parked changesets that hold a queued one back, be it through others. It reads only the `held`. */
export function findBlockers({ state, held }: { state: State; held: Held }): Map<string, readonly string[]> {
  const blockers = new Map<string, readonly string[]>();
  if (held.slots.size === state.ledger.parked.length) return blockers;
  const ancestry = new Ancestry(state);
  /** For each claim of a held changeset, the parked ones behind it. */
  const causes = new Map<string, Set<string>>();
  for (const changeset of held.changesets()) {
    if (changeset.state === "sent") continue;
    const footprint = new Footprint(ancestry).include(changeset.slot);
    const ids = new Set<string>();
    if (changeset.state === "parked") ids.add(changeset.id);
    else {
      for (const name of footprint.demands()) for (const id of causes.get(name) ?? []) ids.add(id);
      if (ids.size === 0) continue;
      blockers.set(changeset.slot, Object.freeze([...ids]));
    }
    for (const name of footprint.claims()) for (const id of ids) ensure(causes, name, () => new Set()).add(id);
  }
  return blockers;
}
