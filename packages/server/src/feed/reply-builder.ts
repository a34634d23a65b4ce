import { and, type Column, eq, type SQL, sql } from "drizzle-orm";
import { parseOrder, pick, type Row } from "#protocol";
import type { Scopes } from "../call/call.js";
import type { Limits } from "../call/options.js";
import type { Projection } from "../call/projection.js";
import { type SetLink, type SetModel, withDescendants } from "../define/model.js";
import { afterCursor, pageCursor } from "../load/cursor.js";
import { flatten, type Include, readIncludes } from "../load/include.js";
import { Budget, bytesOfRow, fewerThan, OverBudget } from "../store/budget.js";
import type { Page, Session } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { Filters } from "./filters.js";
import type { Family } from "./progress.js";

export interface GoneRow {
  readonly set: SetModel;
  readonly key: Row;
}

/** Rows of one set, and the sets below it. */
export type Parents = Pick<Include, "set" | "rows" | "nested">;

export type ReplyPage = Page & { cursorAfter(index: number): string };

/**
 * With more parents than this, a read does not count on their children to fit, and so ends in a round trip of its own.
 * That costs less than reading them all again.
 */
export const FEW_PARENTS = 200;

/** One reply to a pull, as it is gathered. It takes rows, each with all its children, until it has a page's bytes. */
export class ReplyBuilder {
  readonly rows = new Map<SetModel, Row[]>();
  readonly gone: GoneRow[] = [];
  /** The rows of `filters.outside` that have not merely left the filter. They are not in `gone`. */
  readonly absent: GoneRow[] = [];
  /** Set when a row was taken without its children, which then follow in replies of their own. */
  family: Family | undefined;
  readonly scopes: Scopes;
  readonly filters: Filters;
  readonly projection: Projection;
  #budget: Budget;

  constructor(
    readonly session: Session,
    { scopes, filters, projection }: Pick<ReplyBuilder, "scopes" | "filters" | "projection">,
    readonly limits: Limits,
  ) {
    [this.scopes, this.filters, this.projection] = [scopes, filters, projection];
    this.#budget = Budget.page(limits.maxReplyBytes);
  }

  get isEmpty(): boolean {
    return this.rows.size === 0;
  }

  /** What a read of `count` rows may cost. A reply must hold one row at least, so that may take all of `maxReplyBytes`. */
  budgetFor(count: number): Budget {
    return count === 1 && this.isEmpty ? Budget.whole(this.limits.maxReplyBytes) : this.#budget.copy();
  }

  /** The next rows of a set in key order, as many of `take` as fit. They are not in the reply yet. */
  *page(set: SetModel, after: string | null, take: number, filter?: SQL): Task<ReplyPage> {
    const sorts = parseOrder(set.description, undefined);
    const selection = {
      scope: this.scopes.get(set),
      filter,
      sorts,
      only: this.projection.toRead(set),
      where: [...this.filters.of(set), ...(after === null ? [] : [afterCursor(set, sorts, after, this.limits)])],
    };
    const isStuck = ({ rows, end }: Page): boolean => rows.length === 0 && end === "budget" && this.isEmpty;
    let page = yield* this.session.select(set, { ...selection, take, budget: this.budgetFor(take) });
    if (isStuck(page)) page = yield* this.session.select(set, { ...selection, take: 1, budget: this.budgetFor(1) });
    if (isStuck(page)) throw this.#budget.exceeded();
    return { ...page, cursorAfter: (index) => pageCursor(set, sorts, page.sortValuesAt(index)) };
  }

  /** Takes as many of the first rows as fit with their children, and gives their number. `place` is as for `Session.together`. */
  *add(set: SetModel, rows: readonly Row[], place?: "last"): Task<number> {
    for (let count = rows.length; count > 0; count = count === 1 ? 0 : fewerThan(count)) {
      const budget = this.spareBudget();
      const parents: Parents = { set, rows: rows.slice(0, count), nested: this.childrenOf(set) };
      try {
        if (!parents.rows.every((row) => budget.spend(bytesOfRow(row)))) continue;
        yield* readIncludes(this.session, [{ ...parents, scopes: this.scopes }], {
          budget,
          projection: this.projection,
          place,
        });
      } catch (error) {
        if (error instanceof OverBudget) continue;
        throw error;
      }
      this.take(parents, budget);
      return count;
    }
    const [first] = rows;
    if (!first || !this.isEmpty) return 0;
    this.#put(set, [first]);
    this.#budget.left = 0;
    if (set.children.length > 0) this.family = { set: set.name, key: pick(set.key, first), below: 0, after: null };
    return 1;
  }

  #put(set: SetModel, rows: readonly Row[]): void {
    if (rows.length > 0) this.rows.set(set, (this.rows.get(set) ?? []).concat(rows));
  }

  /** A copy of what is left, for rows that `take` may then be given. */
  spareBudget(): Budget {
    return this.#budget.copy();
  }

  /** The readable sets below one, as yet with no rows. */
  childrenOf(set: SetModel): Include[] {
    return set.children
      .filter((child) => this.scopes.has(child))
      .map((child) => {
        const { from, to } = child.parent as SetLink;
        const link = { set: child.name, many: true, from: to, to: from };
        return { name: child.name, link, set: child, nested: this.childrenOf(child), rows: [] };
      });
  }

  /** Takes rows with all that is below them. They have been charged to `budget`. */
  take(parents: Parents, budget: Budget): void {
    this.#budget = budget;
    for (const { set, rows } of [parents, ...flatten(parents.nested)]) this.#put(set, rows);
  }

  /** Takes the next page of the rows below one parent, and leaves in `family` what is still to come. */
  *continueFamily(root: SetModel, family: Family): Task<void> {
    const below = withDescendants(root).filter((set) => set !== root && this.scopes.has(set));
    const set = below[family.below];
    if (!set) return;
    const page = yield* this.page(set, family.after, Number.POSITIVE_INFINITY, isBelow(set, root, family.key));
    this.#put(set, page.rows);
    if (page.end !== "last-row") this.family = { ...family, after: page.cursorAfter(page.rows.length - 1) };
    else if (family.below + 1 < below.length) this.family = { ...family, below: family.below + 1, after: null };
  }
}

/** SQL that is true for the rows of `set` that belong, at any depth, to the row of `root` with this key. */
function isBelow(set: SetModel, root: SetModel, key: Row): SQL | undefined {
  const { set: parent, from, to } = set.parent as SetLink;
  const column = (of: SetModel, name: string | undefined): Column =>
    of.entity.fields.get(name as string)?.column as Column;
  const list = (of: SetModel, names: readonly string[]): SQL =>
    sql.join(
      names.map((name) => column(of, name)),
      sql`, `,
    );
  const test =
    parent === root ? and(...to.map((name) => eq(column(root, name), key[name]))) : isBelow(parent, root, key);
  return sql`(${list(set, from)}) in (select ${list(parent, to)} from ${parent.entity.table} where ${test})`;
}
