import { follow, IfmatchError, type Issue, PARENT_VERSION, type Row, sameValue, withIssues } from "#protocol";
import type { Call, Scopes } from "../call/call.js";
import { type SetModel, withAncestors } from "../define/model.js";
import { Budget } from "../store/budget.js";
import { type Session, visible } from "../store/store.js";
import type { Task } from "../store/task.js";
import { type Admitted, type Arrived, NotValid } from "./2-admit/admit.js";
import { runsHandlers } from "./2-admit/hooks.js";
import { staleFields } from "./2-admit/tokens.js";
import { type Change, groupBySet, hasReference, writesNothing } from "./changeset/change.js";
import { findAll, type Located } from "./changeset/look-up.js";
import { existingParents } from "./compositions/seams.js";
import { foreseeViolations, mayViolate } from "./foresee-violations.js";
import { BrokenInvariants, foreseeInvariants, isUnderInvariant } from "./invariants/seams.js";
import { valuesOver } from "./schemas/seams.js";
import { hidesDeletedRows, isBin } from "./soft-delete/seams.js";
import { findTwins } from "./twins/twins.js";

// A changeset that one step refuses does not reach the later ones. So that its user need not save again to hear from
// those, this asks what they would say. It only reads, and runs no handler.
// They are taken unique values, missing targets and, unless they are what has refused it, broken invariants. A database
// stops at a row's first broken constraint, so one that it has refused is asked about the rest too.

/** A changeset that its caller is authorized to make. */
interface Refused {
  readonly changes: readonly Change[];
  /** The changes that no rule may be shown. */
  readonly mistyped: ReadonlySet<Change>;
  readonly asksInvariants: boolean;
}

/** `admitted` is given if the error is an attempt's. An error that is no such refusal stays as it is. */
export async function withFurtherIssues(
  { call, alongside }: Arrived,
  error: unknown,
  admitted?: Admitted,
): Promise<unknown> {
  // What runs alongside might mend any of them.
  if (!(error instanceof IfmatchError) || error.code !== "UNPROCESSABLE_CONTENT" || alongside) return error;
  const refused = refusedBy(error, admitted);
  // The refusal stands, whatever goes wrong here. A fault is met again by the save that gets that far.
  const further = refused ? await findFurther(call, refused, error.issues).catch(() => []) : [];
  const told = new Set(error.issues.map(textOf));
  const added = further.filter((issue) => !told.has(textOf(issue)));
  return added.length > 0 ? withIssues(error.code, [...error.issues, ...added]) : error;
}

const textOf = ({ change, field, message }: Issue): string => JSON.stringify([change, field, message]);

function refusedBy(error: IfmatchError, admitted: Admitted | undefined): Refused | undefined {
  if (error instanceof NotValid) return { changes: error.changes, mistyped: error.mistyped, asksInvariants: true };
  const asksInvariants = !(error instanceof BrokenInvariants);
  return admitted && { changes: admitted.changes, mistyped: new Set(), asksInvariants };
}

async function findFurther(call: Call, refused: Refused, found: readonly Issue[]): Promise<Issue[]> {
  const { changes } = refused;
  const asksInvariants = refused.asksInvariants && changes.some(({ set }) => isUnderInvariant(set));
  const isWanted = (change: Change): boolean =>
    (asksInvariants && isUnderInvariant(change.set)) || mayViolate(change) || !!change.conversions;
  const candidates = foreseeableAmong(call, refused).filter(isWanted);
  if (candidates.length === 0) return [];
  const sets = [...groupBySet(candidates).keys()].flatMap(withAncestors);
  const referenced = sets.flatMap(({ references }) => references.map(({ set }) => set));
  const scopes = await call.scopesOf(new Set([...sets, ...referenced]));
  const unreadable = new Set<SetModel>();
  for (const set of sets) if (!(await call.mayRead(set))) unreadable.add(set);
  const readable = candidates.filter(({ set }) => !unreadable.has(set));

  return call.read(function* (session) {
    const budget = Budget.whole(call.runtime.limits.maxReplyBytes);
    const { foreseen, stored, issues } = yield* foreseeRows(session, readable, changes, scopes, budget);
    const foresight = { changes, foreseen, stored, found, scopes, budget };
    const violations = yield* foreseeViolations(session, foresight);
    const broken = asksInvariants ? yield* foreseeInvariants(session, call, changes, foreseen) : [];
    return [...issues, ...violations, ...broken];
  });
}

/** The changes that would write their own values, and nothing else. */
function foreseeableAmong({ runtime }: Call, { changes, mistyped }: Refused): Change[] {
  const twins = findTwins(groupBySet(changes));
  return changes.filter((change) => {
    const { set, op, key } = change;
    const mayRestore =
      change.isRestore || isBin(set) || (op === "insert" && hidesDeletedRows(set) && !hasReference(key));
    const mayBeAltered = runsHandlers(change) || twins.has(change) || runtime.database.reaches.get(set)?.hasTriggers;
    const writesRow = op !== "check" && !writesNothing(change) && !change.link;
    return writesRow && !mistyped.has(change) && !mayRestore && !mayBeAltered;
  });
}

/**
 * Each change's row as it would be, and what its schemas say once they know the stored row. A change is left out if it
 * would conflict, or if the caller cannot see its row or its parent.
 */
function* foreseeRows(
  session: Session,
  candidates: readonly Change[],
  changes: readonly Change[],
  scopes: Scopes,
  budget: Budget,
): Task<{ foreseen: Map<Change, Row>; stored: Map<Change, Row>; issues: Issue[] }> {
  const parents = existingParents(changes);
  const groundOf = (change: Change): Located | undefined => {
    if (change.op !== "insert") return change;
    const [key, set] = [parents.get(change), withAncestors(change.set)[1]];
    return key && set && !hasReference(key) ? { set, key } : undefined;
  };
  const grounds = candidates.map(groundOf);
  const groundRows = yield* findAll(session, grounds, scopes, budget);
  const newKeys = candidates.map((change) => (bringsOwnKey(change) ? change : undefined));
  const holders = yield* findAll(session, newKeys, scopes, budget, (set) => set.key);
  const [foreseen, stored] = [new Map<Change, Row>(), new Map<Change, Row>()];
  const issues: Issue[] = [];
  for (const [at, change] of candidates.entries()) {
    const [ground, found] = [grounds[at], visible(groundRows[at])];
    if (holders[at]) continue;
    const standsAlone = change.op === "insert" && !parents.has(change);
    if (!standsAlone && !(ground && found && isCurrent(change, ground.set, found))) continue;
    const store = change.op === "insert" ? undefined : found;
    if (store) stored.set(change, store);
    const kept = valuesOver(change, store);
    foreseen.set(change, { ...store, ...kept.values });
    for (const issue of kept.issues) issues.push(issue);
  }
  return { foreseen, stored, issues };
}

const bringsOwnKey = ({ op, set, key }: Change): boolean =>
  op === "insert" && !!follow(key, set.key, set.key) && !hasReference(key);

/** `row` is the change's own stored row or, for an insert, its parent. */
function isCurrent(change: Change, set: SetModel, row: Row): boolean {
  if (change.op !== "insert") return !!change.settled || staleFields(change, row).length === 0;
  return sameValue(row[set.roles.timestamp as string], change.original[PARENT_VERSION]);
}
