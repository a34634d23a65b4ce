import { IfmatchError, type ResolvedConflict, type SavedRow } from "#protocol";
import { type Conflict, ConflictError } from "../edit/conflict.js";
import { conflictsIn } from "../edit/open-conflicts.js";
import type { Link } from "../link/link.js";
import { newId } from "../model/ids.js";
import { misuse } from "../model/misuse.js";
import { type Sealed, seal } from "../queue/seal.js";
import { checkOpenEdits } from "../queue/validate.js";
import type { Settlement } from "../state/notice.js";
import type { State } from "../state/state.js";
import type { Writer } from "../state/writer.js";
import { applyOnConflict, checkOnConflict, MAX_RESUBMITS, type OnConflict, stillOpen } from "./on-conflict.js";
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

export function toSettled(state: State, { id, slot, replaces, saved = [], resolved = [], error }: Settlement): Settled {
  if (!error) return { id, replaces, outcome: "saved", saved, resolved };
  const conflicts = conflictsIn(state, [slot]);
  if (conflicts.length > 0) return { id, replaces, outcome: "conflict", error: new ConflictError(conflicts) };
  return { id, replaces, outcome: "refused", error: new IfmatchError(error.code, error.message, error) };
}

export async function enqueue(link: Link, writer: Writer): Promise<Sealed> {
  const { state } = link;
  checkOpenEdits(writer);
  const seed = newId();
  let sealed: Sealed = { id: null, awaited: [] };
  state.run(() => {
    sealed = seal(writer, seed);
  });
  await link.flush();
  return sealed;
}

async function submitOnce(link: Link, writer: Writer): Promise<SubmitResult> {
  const { state } = link;
  const ended = new Map<string, Settled>();
  const observer = (settlement: Settlement): void => {
    const settled = toSettled(state, settlement);
    for (const id of [...settlement.replaces, settlement.id]) ended.set(id, settled);
  };
  state.settlementObservers.add(observer);
  try {
    const { awaited } = await enqueue(link, writer);
    if (awaited.length === 0) return { id: null, saved: [], resolved: [] };
    await link
      .reporting(() => link.exclusively(() => sendQueue(link)))
      .catch((error: unknown) => {
        // The failure may be that of a changeset which was queued after these.
        if (!awaited.every((id) => ended.has(id))) throw error;
      });
    const outcomes = [...new Set(awaited.map((id) => ended.get(id)))];
    const errors = outcomes.flatMap((each) => (each && each.outcome !== "saved" ? [each.error] : []));
    const conflicts = errors.flatMap((error) => (error instanceof ConflictError ? error.conflicts : []));
    if (conflicts.length > 0) throw new ConflictError(conflicts);
    if (errors[0]) throw errors[0];
    if (outcomes.includes(undefined)) throw whyUnsent(state);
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

function whyUnsent(state: State): IfmatchError {
  const parked = state.ledger.parked;
  const conflicts = conflictsIn(
    state,
    parked.map(({ slot }) => slot),
  );
  if (conflicts.length > 0) return new ConflictError(conflicts);
  const error = parked[0]?.error;
  if (error)
    return new IfmatchError(
      error.code,
      `These edits wait for an earlier changeset, which was refused: ${error.message}`,
    );
  return misuse("These edits were not saved: they were rejected, or another user signed in, before they were sent.");
}

export async function submit(link: Link, writer: Writer, { onConflict }: SubmitOptions = {}): Promise<SubmitResult> {
  checkOnConflict(onConflict);
  if (!onConflict) return submitOnce(link, writer);
  const { state } = link;
  state.resolvingSubmits++;
  try {
    return await submitResolving(link, writer, onConflict);
  } finally {
    state.resolvingSubmits--;
    // Background sync may now ask about what is left open.
    if (state.ledger.parked.length > 0) state.tell();
  }
}

async function submitResolving(link: Link, writer: Writer, onConflict: OnConflict): Promise<SubmitResult> {
  const { state } = link;
  for (let resubmits = 0; ; resubmits++) {
    try {
      return await submitOnce(link, writer);
    } catch (error) {
      if (!(error instanceof ConflictError) || resubmits >= MAX_RESUBMITS) throw error;
      await applyOnConflict(state, stillOpen(state, error.conflicts), onConflict);
      const open = stillOpen(state, error.conflicts);
      if (open.length > 0) throw new ConflictError(open);
    }
  }
}
