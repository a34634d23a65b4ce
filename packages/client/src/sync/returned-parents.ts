import type { Row } from "#protocol";
import type { Change, FieldError } from "../ledger/change.js";
import type { Changeset } from "../ledger/changeset.js";
import { sameRow } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import { Ancestry } from "../queue/ancestors.js";
import { enterQueue, newChangesetId } from "../queue/enter-queue.js";
import { MAX_RESUBMITS } from "../send/on-conflict.js";
import type { State } from "../state/state.js";
import { afterEachChange } from "./after-each-change.js";

/** The row that a foreign key points at, as each set on its table has it cached: say the set itself, and its recycle bin. */
type Parent = readonly (Row | undefined)[];

/** One for each error of a changeset. */
type Parents = readonly Parent[];

interface Refusal {
  /** The changeset gets a new id each time that it is sent. */
  readonly id: string | null;
  /** As the client had them when it learnt of the refusal, or none if it is not known what it had. */
  readonly parents: Parents;
  readonly resends: number;
}

/**
 * Sends a changeset again that was refused only for its foreign keys, once the rows that they point at are back, as a
 * soft-deleted row may be. Only news of those rows sets it off, so a refusal that stands is not asked for over and over.
 */
export class ReturnedParents {
  /** By slot. */
  readonly #refusals = new Map<string, Refusal>();

  constructor(private readonly state: State) {}

  watch(stop: AbortSignal): void {
    // These may have been refused before a restart, and their parents may have come back since.
    for (const { slot, id } of this.state.ledger.parked)
      if (!this.#refusals.has(slot)) this.#refusals.set(slot, { id, parents: [], resends: 0 });
    afterEachChange(this.state, stop, () => this.#look());
  }

  #look(): void {
    const { ledger } = this.state;
    for (const slot of this.#refusals.keys()) if (!ledger.changeset(slot)) this.#refusals.delete(slot);
    for (const changeset of ledger.parked) {
      const { slot, id, error } = changeset;
      if (error?.code !== "UNPROCESSABLE_CONTENT") continue;
      const parents = parentsOf(this.state, changeset);
      const known = this.#refusals.get(slot);
      const refusal = known?.id === id ? known : { id, parents, resends: known?.resends ?? 0 };
      const mustResend = refusal.resends < MAX_RESUBMITS && areBack(parents, refusal.parents);
      this.#refusals.set(slot, { id, parents, resends: refusal.resends + (mustResend ? 1 : 0) });
      if (mustResend) this.#resend(changeset);
    }
  }

  #resend({ slot, id }: Changeset): void {
    const { state } = this;
    const nextId = newChangesetId(state);
    state.run(() => {
      // Another tab may have amended or dropped it first.
      const changeset = state.ledger.changeset(slot);
      if (changeset?.state === "parked" && changeset.id === id) enterQueue(state, changeset, nextId);
    });
  }
}

function parentsOf(state: State, { slot }: Changeset): Parents {
  const ancestry = new Ancestry(state);
  const changes = [...state.ledger.contents(slot)];
  return changes.flatMap((change) => (change.errors ?? []).map((error) => parentOf(ancestry, change, error)));
}

/** Empty for an error that is not on a foreign key, which no row's return can mend. */
function parentOf(ancestry: Ancestry, change: Change, { field }: FieldError): Parent {
  const { sets, cache } = ancestry.state;
  const set = sets.get(change.set);
  const links = set?.description.references?.filter(({ from }) => from.includes(field ?? "")) ?? [];
  return links.map((link) => {
    const [id] = ancestry.targetsOf(link, ancestry.versionsOf(set as SetModel, change.id).at(-1) ?? {});
    return id === undefined ? undefined : cache.get(sets.get(link.set) as SetModel, id);
  });
}

/** The client has them all, and one has arrived or changed. A row that has just left a set has only moved to its bin. */
function areBack(now: Parents, before: Parents): boolean {
  const [rows, earlier] = [now.flat(), before.flat()];
  const hasLeft = rows.some((row, at) => !row && earlier[at]);
  const isNews = rows.some((row, at) => !sameRow(row, earlier[at]));
  return isNews && !hasLeft && now.every((parent) => parent.some(Boolean));
}
