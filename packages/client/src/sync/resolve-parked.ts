import { conflictsIn } from "../edit/open-conflicts.js";
import { applyOnConflict, type OnConflict, Rounds } from "../send/on-conflict.js";
import type { State } from "../state/state.js";
import { afterEachChange } from "./after-each-change.js";

/** Hands the conflicts of parked changesets to background sync's `onConflict`. A slow answer holds up no other work. */
export class ParkedResolver {
  /** By slot, the id under which a changeset was last asked about. It gets a new id each time that it is sent. */
  readonly #asked = new Map<string, { id: string; rounds: Rounds }>();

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
    for (const changeset of state.ledger.parked.filter(state.client.answersFor)) {
      const { slot, id } = changeset;
      const { id: lastId, rounds = new Rounds() } = this.#asked.get(slot) ?? {};
      this.#asked.set(slot, { id, rounds });
      if (id === lastId || !rounds.begin([changeset])) continue;
      applyOnConflict(state, conflictsIn(state, [slot]), this.onConflict, stop)
        .catch((error: unknown) => console.error("[ifmatch] onConflict failed:", error))
        .then(() => {
          // This tab lost the lead before it had its answers. If it leads again, it asks again.
          if (stop.aborted) this.#asked.delete(slot);
        });
    }
  }
}
