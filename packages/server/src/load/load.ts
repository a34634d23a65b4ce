import { is, SQL } from "drizzle-orm";
import { badRequest, own, parseCount, parseFilter, parseOrder, pastLimit, quoted, type Row } from "#protocol";
import type { Call } from "../call/call.js";
import { parseInput, readObject } from "../call/input.js";
import type { SetModel } from "../define/model.js";
import { OUT_OF_DATE } from "../define/names.js";
import { afterCursor, pageCursor } from "./cursor.js";
import { afterDownload, beforeDownload } from "./download.js";
import { flatten, type Include, parseIncludes, readIncludes } from "./include.js";

/** Rows as stored: whoever sends them must project them. */
export interface Loaded {
  readonly rows: readonly Row[];
  readonly includes: readonly Include[];
  readonly next: string | null;
  readonly total: number | undefined;
}

const OPTIONS = ["where", "orderBy", "take", "skip", "after", "count", "include"];

export async function load(
  call: Call,
  set: SetModel,
  input: unknown,
  named?: { name: unknown; input: unknown },
): Promise<Loaded> {
  const { limits, database } = call.runtime;
  const options = readObject("A load", input ?? {}, OPTIONS);
  const where = [parseFilter(set.description, options.where, limits)];
  const sorts = parseOrder(set.description, options.orderBy);
  const take = parseCount("take", options.take) ?? limits.maxPageSize;
  if (take > limits.maxPageSize) throw pastLimit('"take"', "maxPageSize", limits.maxPageSize);
  const skip = parseCount("skip", options.skip);
  if (typeof (options.count ?? false) !== "boolean") throw badRequest('"count" must be true or false.');
  const after = (options.after ?? null) === null ? [] : [afterCursor(set, sorts, options.after)];
  const includes = parseIncludes(call.runtime, set, options.include);
  const query = named && own(set.queries, named.name);
  if (named && !query) throw badRequest(`${set.name} has no query ${quoted(named.name)}.${OUT_OF_DATE}`);

  const sets = new Set([set, ...flatten(includes).map((include) => include.set)]);
  await beforeDownload(call, sets);
  for (const each of sets) await call.mustRead(each);
  const scopes = await call.scopesOf(sets);
  const refined = await query?.run({ ctx: call.ctx, input: await parseInput(query.input, named?.input) });
  if (refined !== undefined && !is(refined, SQL)) where.push(parseFilter(set.description, refined));
  const matching = { scope: scopes.get(set), filter: is(refined, SQL) ? refined : undefined, where };

  const { page, total } = await database.read(
    function* (session) {
      const page = yield* session.select(set, { ...matching, where: [...where, ...after], sorts, take, skip });
      yield* readIncludes(session, page.rows, includes, scopes, limits.maxIncludedRows);
      return { page, total: options.count ? yield* session.count(set, matching) : undefined };
    },
    options.count || includes.length > 0 ? undefined : "one statement",
  );

  const downloaded = new Map([[set, page.rows]]);
  for (const include of flatten(includes))
    downloaded.set(include.set, [...(downloaded.get(include.set) ?? []), ...include.rows]);
  await afterDownload(call, downloaded);
  return { rows: page.rows, includes, next: page.last ? pageCursor(set, sorts, page.last) : null, total };
}
