import { type Issue, type Row, withIssues } from "#protocol";
import type { Call, Scopes } from "../../call/call.js";
import { type SetModel, withAncestors } from "../../define/model.js";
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
import { validateRows, validateValues } from "./validate.js";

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
}

/** Throws if the caller may not make these changes, or if they are not valid. Schemas replace values with their output. */
export async function admit(call: Call, changes: readonly Change[], seen: SeenRows): Promise<Admitted> {
  checkReferences(changes);
  const bySet = groupBySet(changes);
  await beforeUpload(call, changes);
  await authorize(call, bySet);
  const issues = await validateValues(changes);
  identifyRows(changes);
  await authorizeCompositions(call, changes, seen);
  requireTokens(changes);
  return finishAdmission(call, changes, bySet, issues, seen);
}

/** Admits a changeset for another attempt. What `onConflict` has `settled` in it is checked like any other write. */
export async function admitAgain(
  call: Call,
  changes: readonly Change[],
  settled: readonly Change[],
  sent: readonly Change[],
): Promise<Admitted> {
  const seen = new SeenRows(call);
  await authorize(call, groupBySet(settled));
  // `onConflict` may have dropped a parent's insert. Its new children then update the stored parent, which needs permission.
  if (settled.some(({ set }) => isInComposition(set))) await authorizeCompositions(call, changes, seen);
  return finishAdmission(call, changes, groupBySet(changes), await validateValues(settled, sent), seen);
}

/** Runs the `validate` rules, refuses with their issues and those found so far, and asks what the caller may see. */
async function finishAdmission(
  call: Call,
  changes: readonly Change[],
  bySet: ChangesBySet,
  issues: Issue[],
  seen: SeenRows,
): Promise<Admitted> {
  const twins = findTwins(bySet);
  for (const issue of clashesAmong(twins)) issues.push(issue);
  const validatedRows = await validateRows(call, changes, twins, issues, seen);
  if (issues.length > 0) throw withIssues("UNPROCESSABLE_CONTENT", issues);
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
  const watched = reachesOthers || changes.some(runsHandlers) ? await readableScopes(call) : undefined;
  return { call, changes, bySet, twins, validatedRows, mayRead, scopes, watched, reachesOthers, reaches, seen };
}
