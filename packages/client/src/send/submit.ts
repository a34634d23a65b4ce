import { IfmatchError, type ResolvedConflict, type SavedRow, withIssues } from "#protocol";
import { type Conflict, ConflictError } from "../edit/conflict.js";
import type { Link } from "../link/link.js";
import { misuse } from "../model/misuse.js";
import { nextToSend } from "../queue/dependencies.js";
import { newChangesetId } from "../queue/enter-queue.js";
import { type Sealed, seal } from "../queue/seal.js";
import { checkOpenEdits } from "../queue/validate.js";
import type { Settlement } from "../state/notice.js";
import { applyOnConflict, checkOnConflict, type OnConflict, Rounds, stillOpen } from "./on-conflict.js";
import type { Saver } from "./saver.js";
import { sendQueue } from "./send.js";

/** What the server did with a changeset that it accepted. */
export interface SubmitResult<Saved = SavedRow> {
  /** The id that the changeset was saved under. Null if there was nothing to send. */
  readonly id: string | null;
  /** The rows as stored, one for each change. */
  readonly saved: readonly Saved[];
  /** The conflicts that the server's `onConflict` resolved, and how. */
  readonly resolved: readonly ResolvedConflict[];
}

/** How a changeset ended. One that did not end as `saved` is parked, with its edits kept. */
export type Settled<Saved = SavedRow> = {
  /** The id that it was last sealed with. If `enqueue` gave you another, look in `replaces`. */
  readonly id: string;
  /** Ids that its edits had before: an amended changeset is sent under a new one. */
  readonly replaces: readonly string[];
} & (
  | ({
      /** The server has applied all of it. */
      readonly outcome: "saved";
    } & Omit<SubmitResult<Saved>, "id">)
  | {
      /** Nothing was applied: someone else changed a row (`"conflict"`), or a rule or a check said no (`"refused"`). */
      readonly outcome: "conflict" | "refused";
      /** Why it was not saved. For a conflict, it is a `ConflictError`. */
      readonly error: IfmatchError;
    }
);

/** The options of `submit`. Without any, a conflict makes it reject. */
export interface SubmitOptions<C = Conflict> {
  /**
   * Resolves conflicts and submits again, up to five times. A function may answer, call `resolve` itself, or leave
   * the conflict open. A named resolution is not applied to a row that was passed to `ensureUnchanged`.
   */
  readonly onConflict?: OnConflict<C> | undefined;
}

export function toSettled(saver: Saver, { id, slot, replaces, saved = [], resolved = [], error }: Settlement): Settled {
  if (!error) return { id, replaces, outcome: "saved", saved, resolved };
  const conflicts = saver.conflictsIn([slot]);
  if (conflicts.length > 0) return { id, replaces, outcome: "conflict", error: new ConflictError(conflicts) };
  return { id, replaces, outcome: "refused", error: new IfmatchError(error.code, error.message, error) };
}

export async function enqueue(link: Link, saver: Saver): Promise<Sealed> {
  const { state } = link;
  const issues = checkOpenEdits(saver);
  if (issues.length > 0) throw withIssues("UNPROCESSABLE_CONTENT", issues);
  const seed = newChangesetId(state);
  let sealed: Sealed = { id: null, awaited: [], own: [] };
  state.run((foreign) => {
    sealed = seal(saver, seed, link.held);
    if (!foreign) saver.onSealed(sealed);
  });
  await link.flush();
  return sealed;
}

async function submitOnce(link: Link, saver: Saver): Promise<SubmitResult> {
  const { state } = link;
  const ended = new Map<string, Settled>();
  let onSettled = (): void => {};
  const observer = (settlement: Settlement): void => {
    const settled = toSettled(saver, settlement);
    for (const id of [...settlement.replaces, settlement.id]) ended.set(id, settled);
    onSettled();
  };
  state.settlementObservers.add(observer);
  try {
    const awaited = saver.awaitedOf(await enqueue(link, saver));
    if (awaited.length === 0) return { id: null, saved: [], resolved: [] };
    const haveAllEnded = (): boolean => awaited.every((id) => ended.has(id));
    const sending = link
      .reporting(() => link.exclusively(() => sendQueue(link)))
      .catch((error: unknown) => {
        // The failure may be that of a changeset which was queued after these.
        if (!haveAllEnded()) throw error;
      });
    await new Promise<void>((resolve, reject) => {
      onSettled = () => {
        if (!saver.awaitsQueue && haveAllEnded() && nextToSend(state)) resolve();
      };
      sending.then(resolve, reject);
    });
    const outcomes = [...new Set(awaited.map((id) => ended.get(id)))];
    const errors = outcomes.flatMap((each) => (each && each.outcome !== "saved" ? [each.error] : []));
    const conflicts = errors.flatMap((error) => (error instanceof ConflictError ? error.conflicts : []));
    if (conflicts.length > 0) throw new ConflictError(conflicts);
    if (errors[0]) throw errors[0];
    if (outcomes.includes(undefined)) throw whyUnsent(saver);
    const saved = outcomes.flatMap((each) => (each?.outcome === "saved" ? [each] : []));
    return {
      id: saved.at(-1)?.id ?? null,
      saved: ([] as SavedRow[]).concat(...saved.map((each) => each.saved)),
      resolved: saved.flatMap((each) => each.resolved),
    };
  } finally {
    state.settlementObservers.delete(observer);
  }
}

function whyUnsent(saver: Saver): IfmatchError {
  const { parked, queue } = saver.state.ledger;
  const conflicts = saver.openConflicts();
  if (conflicts.length > 0) return new ConflictError(conflicts);
  const error = parked.find(saver.answersFor)?.error;
  if (error)
    return new IfmatchError(
      error.code,
      `These edits wait for an earlier changeset, which was refused: ${error.message}`,
    );
  const other = queue.some(saver.answersFor) ? parked[0]?.error : undefined;
  if (other) {
    const cause = `They were made on rows of another editor's or the client's save, which is parked: ${other.message}`;
    return new IfmatchError("PRECONDITION_FAILED", `These edits are queued, and have to wait. ${cause}`);
  }
  return misuse("These edits were not saved: they were rejected, or another user signed in, before they were sent.");
}

export async function submit(link: Link, saver: Saver, { onConflict }: SubmitOptions = {}): Promise<SubmitResult> {
  checkOnConflict(onConflict);
  if (!onConflict) return submitOnce(link, saver);
  const { state } = link;
  state.resolvingSubmits++;
  try {
    return await submitResolving(link, saver, onConflict);
  } finally {
    state.resolvingSubmits--;
    // Background sync may now ask about what is left open.
    if (state.ledger.parked.length > 0) state.tell();
  }
}

async function submitResolving(link: Link, saver: Saver, onConflict: OnConflict): Promise<SubmitResult> {
  const { state } = link;
  for (const rounds = new Rounds(); ; ) {
    try {
      return await submitOnce(link, saver);
    } catch (error) {
      const { parked, queue } = state.ledger;
      const queueLength = queue.filter(saver.answersFor).length;
      if (!(error instanceof ConflictError) || !rounds.begin(parked.filter(saver.answersFor), queueLength)) throw error;
      await applyOnConflict(state, stillOpen(saver, error.conflicts), onConflict);
      const open = stillOpen(saver, error.conflicts);
      if (open.length > 0) throw new ConflictError(open);
    }
  }
}
