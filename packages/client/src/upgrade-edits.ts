import { decodeValue, encodeValue, type RevisedValues, type Row, type UpgradeReply } from "#protocol";
import type { Change } from "./ledger/change.js";
import { type Changeset, wireId } from "./ledger/changeset.js";
import { expectedRow } from "./ledger/expected-row.js";
import { revisionOf } from "./ledger/origins.js";
import { storedNamesOf } from "./ledger/stored-origins.js";
import type { Link } from "./link/link.js";
import type { SetModel } from "./model/sets.js";
import { enterQueue, newChangesetId } from "./queue/enter-queue.js";
import { type Upgrade, upgradedChange } from "./revisions/upgraded-change.js";

// An older edit is sent as it was made, and the server upgrades it. But while it is open or parked the application works
// with it, and knows only this revision's fields. So the client asks the server what such an edit now is.

/** What a generated file names if its service is past the first revision. */
export function revisions(link: Link): void {
  const { state } = link;
  const { ledger, sets } = state;
  const ownRevision = state.service.revision as number;
  const isOlder = (revision: number | undefined): boolean => !!revision && revision < ownRevision;

  // A released tab on this storage parks the edits that it cannot read. They are not at fault.
  link.revisions.onTurn = () => {
    const isMisread = ({ error, slot }: Changeset): boolean =>
      (error?.code === "BAD_REQUEST" || error?.code === "PRECONDITION_FAILED") &&
      [...ledger.contents(slot)]
        .flatMap((change) => storedNamesOf(change, ownRevision))
        .some((name) => error.message.includes(name));
    for (const { slot } of ledger.parked.filter(isMisread)) {
      const id = newChangesetId(state);
      state.run(() => {
        const changeset = ledger.changeset(slot);
        if (changeset && isMisread(changeset)) enterQueue(state, changeset, id);
      });
    }
  };

  /** The server has been asked about these. */
  const asked = new WeakSet<Change>();
  const isDue = (change: Change): boolean =>
    (isOlder(revisionOf(expectedRow(change))) ||
      Object.values(change.origins ?? {}).some(({ revision }) => isOlder(revision))) &&
    sets.has(change.set) &&
    !asked.has(change);

  link.revisions.onSameRevision = async (conflicted) => {
    // What may be applied must go again as it is. One that has just been refused is known not to be.
    const unsent = ledger.changesets.filter((each) => each.state !== "sent" || wireId(each) === conflicted);
    const dueIn = (changesets: typeof unsent): Change[] =>
      changesets.flatMap(({ slot }) => [...ledger.contents(slot)].filter(isDue));
    if (!conflicted && dueIn(unsent.filter(({ state }) => state !== "queued")).length === 0) return;
    // A resolution also rewrites the row's later changes, so those that are queued come along.
    const due = dueIn(unsent);
    // Edits that stay as they are can still be saved, so a failure here is none of the caller's.
    if (due.length > 0) await upgradeAll(due, conflicted).catch(() => {});
  };

  async function upgradeAll(changes: readonly Change[], conflicted: string | undefined): Promise<void> {
    const upgradeEach = (upgrade: Upgrade): (Change | undefined)[] =>
      changes.map((change) => upgradedChange(sets.get(change.set) as SetModel, change, ownRevision, upgrade));

    // The first pass only lists the parts, in the order in which the second takes their replacements.
    const parts: RevisedValues[] = [];
    upgradeEach((part, values) => {
      parts.push({ ...part, values: encodeValue(values) });
      return undefined;
    });
    const reply = await link.call<UpgradeReply>("upgrade", { revision: ownRevision, parts });
    const replacements = reply.parts?.values();
    if (!replacements) return;
    for (const change of changes) asked.add(change);
    const upgraded = upgradeEach(() => (decodeValue(replacements.next().value) as Row | null) ?? undefined);

    state.run(() => {
      for (const [at, change] of changes.entries()) {
        const changeset = ledger.changeset(change.slot);
        const isFree = changeset?.state !== "sent" || wireId(changeset) === conflicted;
        if (upgraded[at] && isFree && ledger.contents(change.slot).has(change)) ledger.replace(change, upgraded[at]);
      }
    });
  }
}
