import { type Condition, type Row, rowId } from "#protocol";
import type { Scopes } from "../call/call.js";
import type { SetLink, SetModel } from "../define/model.js";
import { type Above, hasNested, type Include, levelBelow, readIncludes, readLinked } from "../load/include.js";
import { type Budget, OverBudget } from "../store/budget.js";
import { type BudgetedRead, readSideBySide } from "../store/side-by-side.js";
import type { LogBatch, LogEntry, RowTest } from "../store/store.js";
import type { Task } from "../store/task.js";
import { addGone, type Changed, changedRows, goneAmong, wereShown, whileAlive, withTellingEntries } from "./changes.js";
import { FEW_PARENTS, type Parents, type ReplyBuilder } from "./reply-builder.js";

// A pull that is nearly up to date asks for all that it may need in one round trip: the changed rows, their children, and
// which of their old rows the caller could see. The last matters only for rows that are not found, but to ask it of all
// makes the guess that nothing will follow as good for other tenants' entries as for the caller's own.

/** With more changed rows, round trips are a small part of the cost, and one reply may well not hold them. */
const MOST_ROWS = 1000;

/** What `addAtOnce` will ask of the old rows. Undefined where statements share no round trip. */
export function foreseenTests(
  { session, scopes, filters }: ReplyBuilder,
  roots: readonly SetModel[],
): Map<SetModel, RowTest> | undefined {
  if (!session.isJoining) return undefined;
  return new Map(roots.map((set) => [set, { scope: scopes.accessTo(set), where: whileAlive(set, filters.of(set)) }]));
}

/**
 * Puts all of a batch's rows in each of some empty replies of one session, which have one page's bytes between them.
 * False, with the replies as they were, if the rows are too many or too large, or the replies are better read apart.
 */
export function* addAtOnce(replies: readonly ReplyBuilder[], log: LogBatch): Task<boolean> {
  const [first] = replies;
  const bySet = [...changedRows(log.entries)];
  const count = bySet.reduce((sum, [, changed]) => sum + changed.length, 0);
  if (!first || !log.caughtUp || count > MOST_ROWS) return false;

  const parts = replies.flatMap((reply) => bySet.map(([set, changed]) => new ChangedSet(reply, set, changed)));
  const isJudgedAhead = parts.every((part) => part.isJudgedAhead);
  // Each reply would go on with round trips of its own, and keep the others waiting.
  if (!isJudgedAhead && replies.length > 1) return false;
  const place = isJudgedAhead && count <= FEW_PARENTS ? "last" : undefined;
  const children = parts.flatMap(({ nested }) => nested);
  // The first read reports the failure of any. Only a test of old rows can tell one that is a gap in the log.
  const reads = [...parts.flatMap((part) => part.readsOfOldRows()), ...parts.flatMap((part) => part.readsOfRows())];
  const budget = first.spareBudget();
  try {
    yield* readSideBySide(first.session, budget, reads, hasNested(children) ? undefined : place);
    yield* readIncludes(first.session, levelBelow(parts), { budget, projection: first.projection, place });
  } catch (error) {
    if (error instanceof OverBudget) return false;
    throw error;
  }
  for (const part of parts) {
    part.reply.take(part, budget);
    yield* part.addGone();
  }
  return true;
}

/** The changed rows of one set, and what has been read of them. */
class ChangedSet implements Parents, Above {
  rows: Row[] = [];
  readonly nested: Include[];
  readonly scopes: Scopes;
  /** Its old rows are tested along with the read of its rows, and nothing remains to ask afterwards. */
  readonly isJudgedAhead: boolean;
  readonly #keys: readonly Row[];
  readonly #entries: readonly LogEntry[];
  #missing: readonly Changed[] = [];
  #shown: readonly LogEntry[] = [];

  constructor(
    readonly reply: ReplyBuilder,
    readonly set: SetModel,
    private readonly changed: readonly Changed[],
  ) {
    const { session, filters } = reply;
    this.scopes = reply.scopes;
    this.nested = reply.childrenOf(set);
    this.#keys = changed.map(({ key }) => key);
    this.#entries = withTellingEntries(changed, filters.of(set)).flatMap(({ entries }) => entries);
    this.isJudgedAhead = !filters.outside.has(set.name) && session.log.judgesAtOnce(set, this.#entries);
  }

  readsOfOldRows(): BudgetedRead[] {
    return this.isJudgedAhead ? [() => this.#judge()] : [];
  }

  readsOfRows(): BudgetedRead[] {
    const ofChildren = this.nested.map(
      (child): BudgetedRead =>
        (budget) =>
          this.#readChildren(child, budget),
    );
    return [(budget) => this.#find(budget), ...ofChildren];
  }

  *addGone(): Task<void> {
    if (this.isJudgedAhead) this.reply.gone.push(...goneAmong(this.set, this.#missing, this.#shown));
    else yield* addGone(this.reply, this.set, this.#missing);
  }

  *#judge(): Task<void> {
    const { session, scopes, filters } = this.reply;
    this.#shown = yield* wereShown(session, scopes, this.set, this.#entries, filters.of(this.set));
  }

  *#find(budget: Budget): Task<void> {
    const { set, reply } = this;
    const options = {
      scope: reply.scopes.get(set),
      where: reply.filters.of(set),
      only: reply.projection.toRead(set),
      budget,
    };
    const rows = yield* readLinked(reply.session, this.#keys, { set, from: set.key, to: set.key }, options);
    const byKey = new Map(rows.map((row) => [rowId(set.key, row), row]));
    this.rows = [...byKey.values()];
    this.#missing = this.changed.filter(({ key }) => !byKey.has(rowId(set.key, key)));
  }

  /** The parents are not known yet. So the statement itself leaves out the children of any that `#find` will not find. */
  *#readChildren(child: Include, budget: Budget): Task<void> {
    const { session, scopes, filters, projection } = this.reply;
    const { from, to } = child.set.parent as SetLink;
    const hasParent: Condition = {
      op: "some",
      link: { set: this.set.name, from, to },
      where: { op: "and", of: filters.of(this.set) },
    };
    const only = projection.toRead(child.set);
    const options = { scope: scopes.get(child.set), where: [hasParent], relatedScopes: scopes, only, budget };
    child.rows = yield* readLinked(session, this.#keys, { ...child.link, set: child.set }, options);
  }
}
