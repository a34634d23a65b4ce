import { is, SQL } from "drizzle-orm";
import {
  badRequest,
  own,
  parseCount,
  parseFilter,
  parseOrder,
  pastLimit,
  quoted,
  type Row,
  setsReadBy,
} from "#protocol";
import type { Call } from "../call/call.js";
import { parseInput, readObject } from "../call/input.js";
import type { SetModel } from "../define/model.js";
import { OUT_OF_DATE } from "../define/names.js";
import { Budget, fewerThan, OverBudget } from "../store/budget.js";
import type { Page } from "../store/store.js";
import type { Task } from "../store/task.js";
import { type Count, parseCounts, readCount, setsCountedBy } from "./counts.js";
import { afterCursor, pageCursor } from "./cursor.js";
import { afterDownload } from "./download.js";
import { flatten, hasNested, type Include, parseIncludes, readIncludes } from "./include.js";
import { type Projections, parseWith } from "./lazy-fields.js";
import { ReadSets } from "./read-sets.js";

/** Rows as stored: whoever sends them must project them. */
export interface Loaded {
  readonly rows: readonly Row[];
  readonly includes: readonly Include[];
  readonly counts: readonly Count[];
  readonly projections: Projections;
  readonly next: string | null;
  readonly total: number | undefined;
  /** The page ended early, to stay within a reply's size: by up to this many rows. */
  readonly shortBy: number | undefined;
  /** What `next` would be if the page ended with this row. */
  cursorAfter(index: number): string;
}

const OPTIONS = ["where", "orderBy", "take", "skip", "after", "count", "include", "counts", "with"];

export const load: typeof readPage = (call, ...rest) =>
  call.observe(
    "load",
    () => readPage(call, ...rest),
    ({ rows }) => ({ rows: rows.length }),
  );

async function readPage(
  call: Call,
  set: SetModel,
  input: unknown,
  named?: { name: unknown; input: unknown },
): Promise<Loaded> {
  const { limits, model } = call.runtime;
  const options = readObject("A load", input ?? {}, OPTIONS);
  const where = [parseFilter(call.sight.description, call.sight.describe(set), options.where, limits)];
  const sorts = parseOrder(call.sight.describe(set), options.orderBy, call.sight.description, limits);
  const take = parseCount("take", options.take) ?? limits.maxPageSize;
  if (take > limits.maxPageSize) throw pastLimit('"take"', "maxPageSize", limits.maxPageSize);
  const skip = parseCount("skip", options.skip);
  if (typeof (options.count ?? false) !== "boolean") throw badRequest('"count" must be true or false.');
  const after = (options.after ?? null) === null ? [] : [afterCursor(set, sorts, options.after, limits)];
  const includes = parseIncludes(call.runtime, set, options.include);
  const counts = parseCounts(call.runtime, set, options.counts);
  const projections = parseWith(call, set, includes, options.with);
  const query = named && own(set.queries, named.name);
  if (named && !query) throw badRequest(`${set.name} has no query ${quoted(named.name)}.${OUT_OF_DATE}`);

  const read = new ReadSets(call);
  await read.admit([
    set.name,
    ...flatten(includes).map((include) => include.set.name),
    ...where.flatMap(setsReadBy),
    ...sorts.flatMap(({ via = [] }) => via.map((link) => link.set)),
    ...counts.flatMap(setsCountedBy),
  ]);
  const refined = await query?.run({ ctx: call.ctx, input: await parseInput(query.input, named?.input) });
  if (refined !== undefined && !is(refined, SQL)) {
    where.push(parseFilter(model.description, set.description, refined));
    await read.admit(where.flatMap(setsReadBy));
  }
  const scopes = await read.scopes();
  const matching = {
    scope: scopes.get(set),
    relatedScopes: scopes,
    filter: is(refined, SQL) ? refined : undefined,
    where,
  };

  const readsRelated = includes.length + counts.length > 0;
  const { page, total } = await call.read(
    function* (session) {
      const selection = { ...matching, where: [...where, ...after], sorts, skip, only: projections.own.toRead(set) };
      let total: number | undefined;
      const page = yield* readWhatFits(limits.maxReplyBytes, take, {
        *rows(count, budget) {
          const rows = session.select(set, { ...selection, take: count, budget });
          if (!options.count) return yield* rows;
          const place = readsRelated ? undefined : "last";
          const [page, counted] = yield* session.together([rows, session.count(set, matching)], place);
          total = counted;
          return page;
        },
        *withThem(rows, budget) {
          if (!readsRelated) return;
          const included = readIncludes(session, [{ rows, nested: includes, scopes }], {
            limit: limits.maxIncludedRows,
            budget,
            projection: projections.included,
            place: "last",
          });
          // The counts share the round trip of the first includes.
          const counted = counts.map((count) => readCount(session, rows, count, scopes));
          yield* session.together([included, ...counted], hasNested(includes) ? undefined : "last");
        },
      });
      return { page, total };
    },
    options.count || readsRelated ? undefined : "one statement",
  );

  const included = flatten(includes).map(({ set, rows }) => ({ set, rows, projection: projections.included }));
  await afterDownload(call, [{ set, rows: page.rows, projection: projections.own }, ...included]);
  const { rows, end } = page;
  const cursorAfter = (index: number): string => pageCursor(set, sorts, page.sortValuesAt(index));
  const next = end !== "last-row" && rows.length > 0 ? cursorAfter(rows.length - 1) : null;
  const shortBy = (next && take - rows.length) || undefined;
  return { rows, includes, counts, projections, next, total, shortBy, cursorAfter };
}

interface Reads {
  rows(count: number, budget: Budget): Task<Page>;
  withThem(rows: Row[], budget: Budget): Task<void>;
}

/** Up to `take` rows with their includes: fewer if they would not fit in a page, and one at least, which may fill a reply. */
function* readWhatFits(maxReplyBytes: number, take: number, reads: Reads): Task<Page> {
  for (let count = take; ; ) {
    const budget = count > 1 ? Budget.page(maxReplyBytes) : Budget.whole(maxReplyBytes);
    const page = yield* reads.rows(count, budget);
    try {
      if (page.end === "budget" && page.rows.length === 0) throw budget.exceeded();
      yield* reads.withThem(page.rows, budget);
      return page;
    } catch (error) {
      if (!(error instanceof OverBudget) || count <= 1) throw error;
      count = fewerThan(page.rows.length);
    }
  }
}
