import { type Answer, badRequest, type IfmatchError, type Issue, type PackedRows, withIssues } from "#protocol";
import type { SetModel } from "../define/model.js";
import type { Call } from "../host/call.js";
import { type Receipt, type ReceiptKey, unavailable, Violation } from "../store/store.js";
import { type Applied, type Attempt, apply } from "./apply.js";
import { authorize, authorizeCompositions } from "./authorize.js";
import type { Change } from "./change.js";
import { checkReferences, identifyRows } from "./check-references.js";
import { requireTokens } from "./check-tokens.js";
import { violationIssues } from "./handlers.js";
import { replay } from "./replay.js";
import { reportConflicts, resolveConflicts } from "./resolve-conflicts.js";
import { afterUpload, beforeUpload } from "./upload-hooks.js";
import { validateRows, validateValues } from "./validate.js";

/** How often a changeset is tried while rows keep moving under `onConflict` or `validate`. */
const MAX_ROUNDS = 10;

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

export interface Outcome {
  readonly answer: Answer;
  /** The answer as JSON, if it has been made already. */
  readonly body?: string | undefined;
  /** The answer is from a receipt, and these are its rows as they are now. */
  readonly current?: PackedRows;
}

export function receiptKey(call: Call, id: unknown): ReceiptKey {
  if (typeof id !== "string" || !/^[\x21-\x7e]{1,200}$/.test(id))
    throw badRequest('A changeset\'s "id" must be 1 to 200 printable ASCII characters, such as a UUID.');
  return { user: call.user ?? "", id };
}

/** The pipeline. Undefined means that this id was refused before, and can never be applied. */
export async function submit(call: Call, submission: Submission): Promise<Outcome | undefined> {
  const { database } = call.runtime;
  const key = submission.id === undefined ? undefined : receiptKey(call, submission.id);
  const lookUp = async (): Promise<Receipt | undefined> =>
    key && database.read(({ receipts }) => receipts.find(key), "one statement");
  const result =
    (await lookUp()) ??
    (await applyAnew(call, submission, key).catch(async (error: unknown) => {
      // A duplicate of this request may have committed meanwhile, and be the very reason for the refusal.
      const receipt = await lookUp().catch(() => undefined);
      if (!receipt) throw error;
      return receipt;
    }));
  if ("answer" in result) return result;
  if (result.digest !== (submission.digest ?? null))
    throw badRequest(`The id ${submission.id} was used for other changes. Give each changeset its own.`);
  return result.body === null ? undefined : replay(call, result.body);
}

/** Gives a receipt in place of an outcome if a duplicate of this request commits first. */
async function applyAnew(call: Call, submission: Submission, key: ReceiptKey | undefined): Promise<Outcome | Receipt> {
  const { database } = call.runtime;
  const digest = submission.digest ?? null;
  const sent = submission.parse();
  checkReferences(sent);
  await beforeUpload(call, sent);
  await authorize(call, sent);
  let issues = await validateValues(sent);
  identifyRows(sent);
  await authorizeCompositions(call, sent);
  requireTokens(sent);

  const changes = [...sent];
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const attempt = await prepare(call, changes, issues);
    const result = await database
      .write(function* (session) {
        const receipt = key && (yield* session.receipts.claim(key));
        if (receipt) return { receipt };
        const applied = yield* apply(session, attempt);
        if (!("answer" in applied)) return applied;
        submission.inspect?.(applied.answer);
        const body = key && JSON.stringify(applied.answer);
        if (key && body) yield* session.receipts.add(key, { body, digest });
        return { applied, body };
      })
      .catch((error: unknown) => {
        throw error instanceof Violation ? refusalFor(error, changes) : error;
      });
    if ("receipt" in result) return result.receipt as Receipt;
    if ("applied" in result) return committed(call, changes, result.applied as Applied, result.body);

    for (const { index } of result.outdated) changes[index] = sent[index] as Change;
    const { settled, open } =
      round < MAX_ROUNDS - 1
        ? await resolveConflicts(call, sent, result.conflicts)
        : { settled: [], open: result.conflicts };
    if (open.length > 0) throw await reportConflicts(call, open);
    for (const change of settled) changes[change.index] = change;
    // What the hook decided is a write like any other.
    await authorize(call, settled);
    // A parent that is no longer inserted is one that its new children update.
    if (settled.some(({ set }) => set.parent || set.children.length > 0)) await authorizeCompositions(call, changes);
    issues = await validateValues(settled, sent);
  }
  throw unavailable("Other writers kept changing these rows.", undefined);
}

async function prepare(call: Call, changes: readonly Change[], issues: Issue[]): Promise<Attempt> {
  const judged = await validateRows(call, changes, issues);
  if (issues.length > 0) throw withIssues("UNPROCESSABLE_CONTENT", issues);
  const sets = new Set<SetModel>();
  for (const { set } of changes) sets.add(set);
  // A Set's iterator also visits what is added on the way, so this reaches every ancestor.
  for (const set of sets) if (set.parent) sets.add(set.parent.set);
  const mayRead = new Set<SetModel>();
  for (const set of sets) if (await call.mayRead(set)) mayRead.add(set);
  const referenced = [...sets].flatMap(({ references }) => references.map(({ set }) => set));
  return { call, changes, judged, mayRead, scopes: await call.scopesOf(new Set([...sets, ...referenced])) };
}

async function committed(
  call: Call,
  changes: readonly Change[],
  applied: Applied,
  body: string | undefined,
): Promise<Outcome> {
  call.runtime.onCommit();
  await afterUpload(call, changes, applied);
  return { answer: applied.answer, body };
}

/** A constraint that failed at the commit names no row, so it is reported on each change that may have broken it. */
function refusalFor(violation: Violation, changes: readonly Change[]): IfmatchError {
  const culprit = changes.find(({ key }) => key === violation.key);
  const suspects = culprit
    ? [culprit]
    : changes.filter(({ set, op, values }) =>
        violation.table === undefined
          ? op === "delete"
          : set.entity.name === violation.table &&
            (violation.fields.length === 0 || violation.fields.some((field) => field in values)),
      );
  const issues = suspects.flatMap((change) => violationIssues({ change, set: change.set }, violation));
  return withIssues(
    "UNPROCESSABLE_CONTENT",
    issues.length > 0 ? issues : [{ change: null, set: null, field: null, message: violation.message }],
  );
}

/**
 * Sees to it that an id is never applied from now on, unless it has been, in which case this gives its answer. A
 * delayed copy of a refused request could otherwise succeed after its client had amended it and sent it anew.
 */
export async function withdraw(call: Call, id: unknown): Promise<Outcome | undefined> {
  const key = receiptKey(call, id);
  const receipt = await call.runtime.database.write(function* ({ receipts }) {
    const found = yield* receipts.claim(key);
    if (!found) yield* receipts.add(key, { body: null, digest: null });
    return found;
  });
  return receipt?.body ? replay(call, receipt.body) : undefined;
}
