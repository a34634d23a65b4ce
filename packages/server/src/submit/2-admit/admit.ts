import { IfmatchError, type Issue, type Row, withIssues } from "#protocol";
import type { Call, Scopes } from "../../call/call.js";
import { type SetModel, withAncestors } from "../../define/model.js";
import type { Alongside } from "../../define/rules.js";
import type { Reaches } from "../../store/watch.js";
import { checkReferences, identifyRows } from "../1-parse/check-references.js";
import { type Change, type ChangesBySet, groupBySet } from "../changeset/change.js";
import { SeenRows } from "../changeset/seen-rows.js";
import { authorizeCompositions, isInComposition } from "../compositions/seams.js";
import { clashesAmong, findTwins, type Twins } from "../twins/twins.js";
import { authorize } from "./authorize.js";
import { beforeUpload } from "./before-upload.js";
import { runsHandlers } from "./hooks.js";
import { readableScopes, writesReachOthers } from "./reach.js";
import { requireTokens } from "./tokens.js";
import { type Findings, validateRows, validateValues } from "./validate.js";

/** A changeset that has passed every rule that may be async. Those cannot run in a transaction, so their answers are here. */
export interface Admitted {
  readonly call: Call;
  readonly changes: readonly Change[];
  readonly bySet: ChangesBySet;
  readonly twins: Twins;
  readonly scopes: Scopes;
  readonly mayRead: ReadonlySet<SetModel>;
  /** The sets in which the caller may be shown side effects. Undefined if the changeset can have none. */
  readonly watched: Scopes | undefined;
  /** It can have some whatever its handlers do. */
  readonly reachesOthers: boolean;
  /** What that was judged by. */
  readonly reaches: Reaches;
  /** The stored rows that `validate` rules were shown. */
  readonly validatedRows: ReadonlyMap<Change, Row>;
  readonly seen: SeenRows;
  readonly alongside: Alongside | undefined;
}

/** A changeset as it has arrived, with what has been worked out or read for it so far. */
export type Arrived = Pick<Admitted, "call" | "changes" | "bySet" | "seen" | "alongside">;

/** The refusal of a changeset that its caller may make, for what is in it. */
export class NotValid extends IfmatchError {
  // Private, so that a log of the error does not have the rows' values.
  readonly #changes: readonly Change[];
  readonly #findings: Findings;

  constructor(changes: readonly Change[], findings: Findings) {
    const { code, message, issues } = withIssues("UNPROCESSABLE_CONTENT", findings.issues);
    super(code, message, { issues });
    this.#changes = changes;
    this.#findings = findings;
  }

  get changes(): readonly Change[] {
    return this.#changes;
  }

  get mistyped(): ReadonlySet<Change> {
    return this.#findings.mistyped;
  }
}

/** Throws if the caller may not make these changes, or if they are not valid. Schemas replace values with their output. */
export async function admit(arrived: Arrived): Promise<Admitted> {
  checkReferences(arrived.call.sight, arrived.changes);
  const rejections = await beforeUpload(arrived.call, arrived.changes);
  return applyRules(arrived, rejections).catch((error: unknown) => {
    // The rules run after a rejection only to add their issues to it.
    throw rejections.length === 0 || error instanceof NotValid
      ? error
      : withIssues("UNPROCESSABLE_CONTENT", rejections);
  });
}

async function applyRules(arrived: Arrived, rejections: readonly Issue[]): Promise<Admitted> {
  const { call, changes, bySet, seen } = arrived;
  await authorize(call, bySet);
  const { issues, mistyped } = await validateValues(changes);
  identifyRows(changes);
  await authorizeCompositions(call, changes, seen);
  requireTokens(changes);
  return finishAdmission(arrived, { issues: [...rejections, ...issues], mistyped });
}

/** Admits a changeset for another attempt. What `onConflict` has `settled` in it is checked like any other write. */
export async function admitAgain(
  { call, alongside, changes: sent }: Arrived,
  changes: readonly Change[],
  settled: readonly Change[],
): Promise<Admitted> {
  const seen = new SeenRows(call);
  await authorize(call, groupBySet(settled));
  // `onConflict` may have dropped a parent's insert. Its new children then update the stored parent, which needs permission.
  if (settled.some(({ set }) => isInComposition(set))) await authorizeCompositions(call, changes, seen);
  const again = { call, changes, bySet: groupBySet(changes), seen, alongside };
  return finishAdmission(again, await validateValues(settled, sent));
}

/** Runs the `validate` rules, refuses with their issues and those found so far, and asks what the caller may see. */
async function finishAdmission(
  { call, changes, bySet, seen, alongside }: Arrived,
  findings: Findings,
): Promise<Admitted> {
  const twins = findTwins(bySet);
  for (const issue of clashesAmong(twins)) findings.issues.push(issue);
  const validatedRows = await validateRows(call, changes, twins, findings, seen);
  if (findings.issues.length > 0) throw new NotValid(changes, findings);
  const named = [...bySet.keys()];
  const sets = new Set([...named, ...named.flatMap(withAncestors)]);
  const mayRead = new Set<SetModel>();
  for (const set of sets) if (await call.mayRead(set)) mayRead.add(set);
  const referenced = [...sets].flatMap(({ references }) => references.map(({ set }) => set));
  const scopes = await call.scopesOf(new Set([...sets, ...referenced]));
  const {
    model,
    database: { reaches },
  } = call.runtime;
  const reachesOthers = writesReachOthers(model, reaches, bySet);
  const watched = reachesOthers || alongside || changes.some(runsHandlers) ? await readableScopes(call) : undefined;
  return {
    call,
    changes,
    bySet,
    twins,
    validatedRows,
    mayRead,
    scopes,
    watched,
    reachesOthers,
    reaches,
    seen,
    alongside,
  };
}
