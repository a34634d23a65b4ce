import type { Condition, Row } from "#protocol";
import type { SetLink, SetModel } from "../define/model.js";
import { hasNested, type Include, readLinked } from "../load/include.js";
import { type Budget, OverBudget } from "../store/budget.js";
import { type BudgetedRead, readSideBySide } from "../store/side-by-side.js";
import { type LogBatch, type LogEntry, type RowTest, visible } from "../store/store.js";
import type { Task } from "../store/task.js";
import {
  addGone,
  type Changed,
  changedRows,
  distinctRows,
  findMatching,
  goneAmong,
  missingAmong,
  wereShown,
  whileAlive,
  withTellingEntries,
} from "./changes.js";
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

/** Puts all of a batch's rows in an empty reply. False, with the reply as it was, if they are too many or too large. */
export function* addAtOnce(reply: ReplyBuilder, log: LogBatch): Task<boolean> {
  if (!log.caughtUp) return false;
  const parts = [...changedRows(log.entries)].map(([set, changed]) => new ChangedSet(reply, set, changed));
  const count = parts.reduce((sum, { changed }) => sum + changed.length, 0);
  if (count > MOST_ROWS) return false;

  const place = count <= FEW_PARENTS && parts.every(({ isJudgedAhead }) => isJudgedAhead) ? "last" : undefined;
  const children = parts.flatMap(({ nested }) => nested);
  // The first read reports the failure of any. Only a test of old rows can tell one that is a gap in the log.
  const reads = [...parts.flatMap((part) => part.readsOfOldRows()), ...parts.flatMap((part) => part.readsOfRows())];
  const budget = reply.spareBudget();
  try {
    yield* readSideBySide(reply.session, budget, reads, hasNested(children) ? undefined : place);
    yield* reply.readBelow(children, budget, place);
  } catch (error) {
    if (error instanceof OverBudget) return false;
    throw error;
  }
  reply.take(parts, budget);
  for (const part of parts) yield* part.addGone();
  return true;
}

/** The changed rows of one set, and what has been read of them. */
class ChangedSet implements Parents {
  rows: Row[] = [];
  readonly nested: Include[];
  /** Its old rows are tested along with the read of its rows, and nothing remains to ask afterwards. */
  readonly isJudgedAhead: boolean;
  readonly #keys: readonly Row[];
  readonly #entries: readonly LogEntry[];
  #missing: readonly Changed[] = [];
  #shown: readonly LogEntry[] = [];

  constructor(
    private readonly reply: ReplyBuilder,
    readonly set: SetModel,
    readonly changed: readonly Changed[],
  ) {
    const { session, filters } = reply;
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
    const found = (yield* findMatching(this.reply, this.set, this.#keys, budget)).map(visible);
    this.rows = distinctRows(this.set, found).map(({ row }) => row);
    this.#missing = missingAmong(this.set, this.changed, found);
  }

  /** The parents are not known yet. So the statement itself leaves out the children of any that `#find` will not find. */
  *#readChildren(child: Include, budget: Budget): Task<void> {
    const { session, scopes, filters } = this.reply;
    const { from, to } = child.set.parent as SetLink;
    const hasParent: Condition = {
      op: "some",
      link: { set: this.set.name, from, to },
      where: { op: "and", of: filters.of(this.set) },
    };
    const options = { scope: scopes.get(child.set), where: [hasParent], relatedScopes: scopes, budget };
    child.rows = yield* readLinked(session, this.#keys, { ...child.link, set: child.set }, options);
  }
}
