import { type Answer, badRequest, type PackedRows } from "#protocol";
import type { Call } from "../call/call.js";
import { type Receipt, type ReceiptKey, unavailable } from "../store/store.js";
import type { Change } from "./1-parse/change.js";
import { admit, admitAgain } from "./2-admit/admit.js";
import { reportConflicts } from "./3-compare/report-conflicts.js";
import { settleConflicts } from "./3-compare/resolve-conflicts.js";
import { afterUpload } from "./5-answer/after-upload.js";
import { replay } from "./5-answer/replay.js";
import { type AttemptOptions, type AttemptResult, attempt } from "./attempt.js";

// A changeset goes through the numbered folders beside this file, in order:
//
//   1-parse    reads the request into changes
//   2-admit    runs the rules that may be async: interceptors, authorization, validation
//   3-compare  locks the rows and compares their tokens      \
//   4-write    runs handlers, writes rows, runs actions        } one transaction: attempt.ts
//   5-answer   reads the rows back, and makes the answer      /

/** Other writers can keep changing the rows that `onConflict` or `validate` has just looked at. */
const MAX_ATTEMPTS = 10;
/** `onConflict` is not asked about the last attempts, so that a busy row ends in a conflict and not in "try again". */
const MAX_SETTLED_ATTEMPTS = 8;

export interface Submission {
  /** With an id, the changeset gets a receipt, and a retry is safe. */
  readonly id: string | undefined;
  /** Stands for the content, so that an id used for other changes is noticed. */
  readonly digest?: string | undefined;
  /** Called only if there is no receipt: a retry must get its answer even if the service has changed since. */
  parse(): Change[];
  /** Called before the commit. It throws if the answer could not be sent. */
  inspect?(answer: Answer): void;
}

/** How a submit ended. Conflicts and refusals are thrown. */
export type Outcome =
  /** This request stored the changeset. `body` is the answer as JSON, if a receipt needed that. */
  | { readonly kind: "applied"; readonly answer: Answer; readonly body: string | undefined }
  /** An earlier request stored it. The answer is from its receipt, and `current` has the same rows as they are now. */
  | { readonly kind: "replayed"; readonly answer: Answer; readonly current: PackedRows }
  /** The id was refused or withdrawn before. Nothing is stored under it, and nothing ever will be. */
  | { readonly kind: "spent" };

type Ending = Extract<AttemptResult, { kind: "applied" | "duplicate" }>;

export function receiptKey(call: Call, id: unknown): ReceiptKey {
  if (typeof id !== "string" || !/^[\x21-\x7e]{1,200}$/.test(id))
    throw badRequest('A changeset\'s "id" must be 1 to 200 printable ASCII characters, such as a UUID.');
  return { user: call.user ?? "", id };
}

/** The pipeline. A changeset without an id has no receipt, so it is either applied or refused. */
export function submit(call: Call, submission: Submission & { id: undefined }): Promise<Outcome & { kind: "applied" }>;
export function submit(call: Call, submission: Submission): Promise<Outcome>;
export async function submit(call: Call, submission: Submission): Promise<Outcome> {
  const { id, digest = null, inspect } = submission;
  const key = id === undefined ? undefined : receiptKey(call, id);
  const findDuplicate = async (): Promise<Ending | undefined> => {
    const receipt = key && (await call.runtime.database.read(({ receipts }) => receipts.find(key), "one statement"));
    return receipt && { kind: "duplicate", receipt };
  };

  let ending = await findDuplicate();
  try {
    ending ??= await applyChangeset(call, submission.parse(), { receiptKey: key, digest, inspect });
  } catch (error) {
    // A copy of this request may have committed meanwhile, and have caused this very conflict. Its answer then counts.
    ending = await findDuplicate().catch(() => undefined);
    if (!ending) throw error;
  }
  if (ending.kind === "applied") return { kind: "applied", answer: ending.applied.answer, body: ending.body };
  if (ending.receipt.digest !== digest)
    throw badRequest(`The id ${id} was used for other changes. Give each changeset its own.`);
  return outcomeIn(call, ending.receipt);
}

/** Makes attempts until one ends the matter. `sent` stays as the client sent it; `onConflict` amends a copy. */
async function applyChangeset(call: Call, sent: readonly Change[], options: AttemptOptions): Promise<Ending> {
  const changes = [...sent];
  let admitted = await admit(call, changes);
  for (let attempts = 1; ; attempts++) {
    const result = await attempt(admitted, options);
    let settled: readonly Change[] = [];
    switch (result.kind) {
      case "applied":
        call.runtime.onCommit();
        await afterUpload(call, changes, result.applied);
        return result;
      case "duplicate":
        return result;
      case "conflicted":
        if (attempts > MAX_SETTLED_ATTEMPTS) throw await reportConflicts(call, result.conflicts);
        settled = await settleConflicts(call, sent, result.conflicts);
        for (const change of settled) changes[change.index] = change;
        break;
      case "moved-since-settled":
        // Back to what the client sent. That conflicts again, and `onConflict` is then shown the newer row.
        for (const { index } of result.changes) changes[index] = sent[index] as Change;
        break;
      case "moved-since-validated":
        // Admitting the changeset again runs `validate` on the newer row.
        break;
    }
    if (attempts === MAX_ATTEMPTS) throw unavailable("Other writers kept changing these rows.", undefined);
    admitted = await admitAgain(call, changes, settled, sent);
  }
}

/**
 * Spends an id, so that no changeset is applied under it from now on. If one has been already, this gives its answer.
 * A delayed copy of a refused request could otherwise succeed after its client had amended it and sent it anew.
 */
export async function withdraw(call: Call, id: unknown): Promise<Outcome> {
  const key = receiptKey(call, id);
  const receipt = await call.runtime.database.write(function* ({ receipts }) {
    const found = yield* receipts.claim(key);
    if (!found) yield* receipts.add(key, SPENT);
    return found ?? SPENT;
  });
  return outcomeIn(call, receipt);
}

const SPENT: Receipt = { body: null, digest: null };

async function outcomeIn(call: Call, { body }: Receipt): Promise<Outcome> {
  return body === null ? { kind: "spent" } : { kind: "replayed", ...(await replay(call, body)) };
}
