import { badRequest } from "#protocol";
import type { Call } from "../call/call.js";
import type { Alongside } from "../define/rules.js";
import { OverBudget } from "../store/budget.js";
import { type Receipt, type ReceiptKey, unavailable } from "../store/store.js";
import { type Admitted, type Arrived, admit, admitAgain } from "./2-admit/admit.js";
import { reportConflicts } from "./3-compare/report-conflicts.js";
import { settleConflicts } from "./3-compare/resolve-conflicts.js";
import { afterUpload } from "./5-answer/after-upload.js";
import type { FreshAnswer, ReplayedAnswer } from "./5-answer/server-answer.js";
import { type AttemptOptions, type AttemptResult, attempt } from "./attempt.js";
import { type Change, groupBySet } from "./changeset/change.js";
import type { FoundConflict } from "./changeset/conflict.js";
import { SeenRows } from "./changeset/seen-rows.js";
import { countConflicts } from "./count-conflicts.js";
import { findReceipt, firstLook, needsFirstLook } from "./first-look.js";
import { withFurtherIssues } from "./further-issues.js";
import { despiteLinkRaces } from "./links/seams.js";
import { asksToMerge, inTurn } from "./merges/seams.js";
import { Expired, refuseIfOld } from "./receipts/expiry.js";
import { hasAnonymousTenants, isOwnReceipt, isRandom, marked, scopeMark, setsIn, unmarked } from "./receipts/owner.js";
import { replay } from "./receipts/replay.js";
import { authorizeRestores } from "./soft-delete/seams.js";
import { withTriggersHeard } from "./trigger-refusals.js";

// A changeset goes through the numbered folders beside this file, in order:
//
//   1-parse    reads the request into changes
//   2-admit    runs the rules that may be async: interceptors, authorization, validation
//   3-compare  locks the rows and compares their tokens      \
//   4-write    runs handlers, writes rows, runs actions        } one transaction: attempt.ts
//   5-answer   reads the rows back, and makes the answer      /
//
// An attempt first runs those three as a plan (`store/plan/plan.ts`), which takes the rows for what they are expected to
// be and guards that. Only if a guard fails do they run again on the careful path, which reads before it decides.
//
// `changeset` has what the phases share, and `receipts` what answers a retry. Some features have folders of their own:
// `soft-delete`, `compositions`, `merges`, `schemas`, `links`, `invariants` and `revisions`. In each, `seams.ts` is what
// the phases call.
// After a refusal, further-issues.ts adds what the later phases would have said, and trigger-refusals.ts a trigger's words.
// After a conflict or a restore, bring-documents.ts reads what else a generated client needs.

/** Other writers can keep changing the rows that `onConflict` or `validate` has just looked at. */
const MAX_ATTEMPTS = 10;
/** After this many, a conflict is reported without asking `onConflict`, so that a busy row does not end in "try again". */
const MAX_SETTLED_ATTEMPTS = 8;
/** A merge that a client has asked for loses a round only to another host's save, or to the application's own SQL. */
const MORE_ATTEMPTS_TO_MERGE = 40;

export interface Submission {
  /** With an id, the changeset gets a receipt, and a retry is safe. */
  readonly id: string | undefined;
  /** When its sender says that it got that id. */
  readonly sealedAt?: number | undefined;
  /** Stands for the content, so that an id used for other changes is noticed. */
  readonly digest?: string | undefined;
  /** Gives such a digest where it is dear to make, and is so only used to tell two callers' changesets apart. */
  content?(): string;
  /** What it throws counts only if there is no receipt: a retry must get its answer even if the service has changed since. */
  parse(): Change[];
  /** Called before the commit. It throws if the answer could not be sent. */
  inspect?(answer: FreshAnswer): void;
  /** Runs in the transaction, after the changeset's own writes. */
  readonly alongside?: Alongside | undefined;
}

/** How a submit ended. Conflicts and refusals are thrown. */
export type Outcome =
  /** This request stored the changeset. `json` is the answer's, if the receipt has made that. */
  | {
      readonly kind: "applied";
      readonly answer: FreshAnswer;
      readonly json: string | undefined;
      readonly restoringInserts: readonly Change[];
    }
  /** An earlier request stored it. */
  | ReplayedAnswer
  /** The id was refused or withdrawn before. Nothing is stored under it, and nothing ever will be. */
  | { readonly kind: "spent" };

type FinalAttempt = Extract<AttemptResult, { kind: "applied" | "duplicate" }>;

export function checkId(id: unknown): string {
  if (typeof id === "string" && /^[\x21-\x7e]{1,200}$/.test(id)) return id;
  throw badRequest('A changeset\'s "id" must be 1 to 200 printable ASCII characters, such as a UUID.');
}

/** The pipeline. A changeset without an id has no receipt, so it is either applied or refused. */
export function submit(call: Call, submission: Submission & { id: undefined }): Promise<Outcome & { kind: "applied" }>;
export function submit(call: Call, submission: Submission): Promise<Outcome>;
export function submit(call: Call, submission: Submission): Promise<Outcome> {
  return call.observe(
    "save",
    () => submitOnce(call, submission),
    ({ kind }) => ({ outcome: kind }),
  );
}

async function submitOnce(call: Call, submission: Submission): Promise<Outcome> {
  const { id, sealedAt, digest = null, inspect, alongside } = submission;
  const about: NonNullable<Call["changeset"]> = { id: id === undefined ? id : checkId(id) };
  call.changeset = about;
  const arrive = (): Arrived => {
    const changes = submission.parse();
    const bySet = groupBySet(changes);
    about.size = changes.length;
    for (const { name } of bySet.keys()) call.sets.add(name);
    return { call, changes, bySet, seen: new SeenRows(call), alongside };
  };
  if (id === undefined) return outcomeOf(await applyChangeset(arrive(), { receiptKey: undefined, digest, inspect }));
  const content = (): string => submission.content?.() ?? digest ?? "";

  return underOwnKey(call, { id, sealedAt }, { digest, content }, async (receiptKey) => {
    let hasLooked = false;
    const apply = async (): Promise<FinalAttempt> => {
      refuseIfOld(call.runtime, sealedAt);
      const arrived = arrive();
      if (needsFirstLook(arrived)) {
        const receipt = await firstLook(arrived, receiptKey);
        if (receipt) return { kind: "duplicate", receipt };
        hasLooked = true;
      }
      const stored = hasAnonymousTenants(call.runtime.model)
        ? marked(digest, await scopeMark(call, setsOf(arrived)), content())
        : digest;
      return applyChangeset(arrived, { receiptKey, digest: stored, inspect });
    };
    return apply().catch(async (error: unknown): Promise<FinalAttempt> => {
      // A copy of this request may have committed, and have caused this very failure. Its answer then counts.
      const receipt = await findReceipt(call, receiptKey).catch((failure: unknown) => {
        // A refusal would say that nothing is stored, and nobody has seen that yet.
        if (!hasLooked) throw failure;
        return undefined;
      });
      if (!receipt) throw error;
      return { kind: "duplicate", receipt };
    });
  });
}

const setsOf = ({ bySet }: Arrived): string[] => [...bySet.keys()].map(({ name }) => name);

function outcomeOf(result: FinalAttempt): Outcome {
  if (result.kind !== "applied") return { kind: "spent" };
  const { answer, restoringInserts } = result.applied;
  return { kind: "applied", answer, json: result.json, restoringInserts };
}

type Name = Omit<ReceiptKey, "user">;

/** What a receipt must match to be this request's. A withdrawal has no changes, and so matches any. */
interface Expected {
  readonly digest: string | null | undefined;
  readonly content: (() => string) | undefined;
}

/** Runs `work` under the id's receipt key. If another tenant has a receipt there, it runs again under this tenant's own. */
async function underOwnKey(
  call: Call,
  { id, sealedAt }: Name,
  expected: Expected,
  work: (key: ReceiptKey) => Promise<FinalAttempt>,
): Promise<Outcome> {
  const usedForOthers = (): Error =>
    badRequest(`The id ${id} was used for other changes. Give each changeset its own.`);
  // Two tenants may share this id. The later one finds its receipt by way of the first one's, so that must stay.
  const isKeptForGood = hasAnonymousTenants(call.runtime.model) && !isRandom(id);
  for (let user = call.user ?? ""; ; ) {
    const result = await work({ user, id, sealedAt: isKeptForGood ? undefined : sealedAt });
    if (result.kind === "duplicate" && result.receipt.mayBeDeleted) throw new Expired(sealedAt as number, true);
    if (result.kind === "applied" || result.receipt.body === null) return outcomeOf(result);
    const replayed = await replay(call, result.receipt.body);
    if (
      !hasAnonymousTenants(call.runtime.model) ||
      (await isOwnReceipt(call, id, result.receipt, replayed, expected.content?.()))
    ) {
      if (expected.digest !== undefined && unmarked(result.receipt).digest !== expected.digest) throw usedForOthers();
      call.runtime.telemetry?.countReplay(call.runtime.model.name);
      return replayed.answer;
    }
    if (user !== "") throw usedForOthers();
    call.runtime.warnOnce(
      `Two callers of ${call.runtime.model.name} who see different rows have used one changeset id. Add .identity(), which keeps each user's apart.`,
    );
    user = await scopeMark(call, setsIn(replayed.answer.first));
  }
}

async function applyChangeset(arrived: Arrived, options: AttemptOptions): Promise<FinalAttempt> {
  const { call, changes: sent } = arrived;
  const admitted = await admit(arrived).catch(refuseInFull(arrived));
  const result = await inTurn(call, sent, () => makeAttempts(admitted, options)).catch((error: unknown) => {
    if (!(error instanceof OverBudget && asksToMerge(sent))) throw error;
    // A merge's answer has whole rows. Where those do not fit, the client can still do the merging.
    for (const change of sent) change.mergeFrom = undefined;
    return makeAttempts(admitted, options);
  });
  if (result.kind === "applied") {
    call.runtime.onCommit();
    await afterUpload(call, result.applied);
  }
  return result;
}

const refuseInFull =
  (arrived: Arrived) =>
  async (error: unknown): Promise<never> => {
    throw await withFurtherIssues(arrived, error);
  };

/** Makes attempts until one ends the matter. `sent` stays as the client sent it; `onConflict` amends a copy. */
async function makeAttempts(first: Admitted, options: AttemptOptions): Promise<FinalAttempt> {
  const { call, changes: sent } = first;
  const changes = [...sent];
  const extra = asksToMerge(sent) ? MORE_ATTEMPTS_TO_MERGE : 0;
  let admitted = first;
  let settledConflicts: readonly FoundConflict[] | undefined;
  for (let attempts = 1; ; attempts++) {
    const result = await despiteLinkRaces(changes, () => attempt(admitted, options)).catch(async (error: unknown) => {
      // A settled changeset is answered with whole rows. Where those do not fit, its client can still resolve it.
      if (error instanceof OverBudget && settledConflicts) throw await reportConflicts(call, settledConflicts);
      throw await withFurtherIssues(admitted, await withTriggersHeard(call, error), admitted);
    });
    let settled: readonly Change[] = [];
    switch (result.kind) {
      case "applied":
      case "duplicate":
        return result;
      case "conflicted":
        countConflicts(call, result.conflicts);
        if (attempts > MAX_SETTLED_ATTEMPTS + extra || result.unreported > 0)
          throw await reportConflicts(call, result.conflicts, result.unreported);
        settled = await settleConflicts(call, sent, result.conflicts);
        settledConflicts = result.conflicts;
        for (const change of settled) changes[change.index] = change;
        break;
      case "moved-since-settled":
        // Back to what the client sent. That conflicts again, and `onConflict` is then shown the newer row.
        for (const { index } of result.changes) changes[index] = sent[index] as Change;
        break;
      case "restores":
        for (const change of await authorizeRestores(call, result.changes)) changes[change.index] = change;
        break;
      case "moved-since-validated":
      case "schema-changed":
        // Admitting the changeset again runs `validate` on the newer row, and asks for the scopes that are now needed.
        break;
    }
    if (attempts === MAX_ATTEMPTS + extra) throw unavailable("Other writers kept changing these rows.", undefined);
    admitted = await admitAgain(first, changes, settled).catch(refuseInFull(first));
  }
}

/**
 * Spends an id, so that no changeset is applied under it from now on. If one has been already, this gives its answer.
 * A delayed copy of a refused request could otherwise succeed after its client had amended it and sent it anew.
 */
export function withdraw(call: Call, name: Name, content: (() => string) | undefined): Promise<Outcome> {
  return underOwnKey(call, name, { digest: undefined, content }, (key) =>
    call.write(function* ({ receipts, plan }) {
      const claim = yield* receipts.claim(key);
      const found = yield* claim();
      if (found) plan?.abandon();
      else yield* receipts.add(key, SPENT);
      return { kind: "duplicate", receipt: found ?? SPENT };
    }),
  );
}

/** The answer under an id, if a changeset has been applied under it. If none has, this says `spent`, and spends nothing. */
export function lookUp(call: Call, id: string): Promise<Outcome> {
  return underOwnKey(call, { id }, { digest: undefined, content: undefined }, async (key) => ({
    kind: "duplicate",
    receipt: (await findReceipt(call, key)) ?? SPENT,
  }));
}

const SPENT: Receipt = { body: null, digest: null };
