import { conflictsIn } from "../edit/open-conflicts.js";
import { applyOnConflict, MAX_RESUBMITS, type OnConflict } from "../send/on-conflict.js";
import type { State } from "../state/state.js";
import { afterEachChange } from "./after-each-change.js";

/** Hands the conflicts of parked changesets to background sync's `onConflict`. A slow answer holds up no other work. */
export class ParkedResolver {
  /** By slot, the ids under which a changeset has been asked about. It gets a new id each time that it is sent. */
  readonly #asked = new Map<string, string[]>();

  constructor(
    private readonly state: State,
    private readonly onConflict: OnConflict,
  ) {}

  /** Asks about each refusal once, until `stop` aborts. */
  watch(stop: AbortSignal): void {
    const { state } = this;
    afterEachChange(state, stop, () => state.resolvingSubmits === 0 && this.#look(stop));
  }

  #look(stop: AbortSignal): void {
    const { state } = this;
    for (const slot of this.#asked.keys()) if (!state.ledger.changeset(slot)) this.#asked.delete(slot);
    for (const { slot, id } of state.ledger.parked.filter(state.client.answersFor)) {
      const asked = this.#asked.get(slot) ?? [];
      if (!id || asked.includes(id) || asked.length >= MAX_RESUBMITS) continue;
      this.#asked.set(slot, [...asked, id]);
      applyOnConflict(state, conflictsIn(state, [slot]), this.onConflict, stop)
        .catch((error: unknown) => console.error("[ifmatch] onConflict failed:", error))
        .then(() => {
          // This tab lost the lead before it had its answers. If it leads again, it asks again.
          if (stop.aborted) this.#asked.delete(slot);
        });
    }
  }
}
