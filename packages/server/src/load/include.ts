import {
  type AssociationDescription,
  badRequest,
  follow,
  hopsOf,
  type Link,
  own,
  parseOrder,
  pastLimit,
  quoted,
  type Row,
  rowId,
} from "#protocol";
import type { Runtime, Scopes } from "../call/call.js";
import { readArray } from "../call/input.js";
import type { Projection } from "../call/projection.js";
import { type ServiceModel, type SetModel, setNamed } from "../define/model.js";
import type { Budget } from "../store/budget.js";
import { type BudgetedRead, readSideBySide } from "../store/side-by-side.js";
import type { Selection, Session } from "../store/store.js";
import type { Task } from "../store/task.js";

/** One read of an `include`. A many-to-many association takes two: that of its link rows, and below it that of the far rows. */
export interface Include {
  readonly name: string;
  /** Never one that goes through a link set. */
  readonly link: AssociationDescription;
  /** Its rows are link rows, and its only nested include has the far rows. */
  readonly isLinkRows?: boolean;
  readonly set: SetModel;
  readonly nested: Include[];
  rows: Row[];
}

/** The include whose rows the association leads to. */
export const farEndOf = (include: Include): Include => (include.isLinkRows ? (include.nested[0] as Include) : include);

function includeOf(model: ServiceModel, name: string, association: AssociationDescription): Include {
  const read = (link: AssociationDescription, nested: Include[]): Include => {
    return { name, link, set: setNamed(model, link.set), nested, rows: [] };
  };
  const [first, onward] = hopsOf(association) as [AssociationDescription, AssociationDescription?];
  return onward ? { ...read(first, [read(onward, [])]), isLinkRows: true } : read(first, []);
}

/** Paths that begin alike share their steps. */
export function parseIncludes({ model, limits }: Runtime, root: SetModel, paths: unknown): Include[] {
  const tree: Include[] = [];
  for (const path of readArray('"include"', paths ?? [])) {
    if (typeof path !== "string") throw badRequest('"include" takes names of associations, as in ["comments.author"].');
    const names = path.split(".", limits.maxIncludeDepth + 1);
    if (names.length > limits.maxIncludeDepth)
      throw pastLimit("The include's depth", "maxIncludeDepth", limits.maxIncludeDepth);
    let [set, level] = [root, tree];
    for (const name of names) {
      const link = own(set.description.associations, name);
      if (!link) throw badRequest(`${set.name} has no association ${quoted(name)} to include.`);
      let step = level.find((known) => known.name === name);
      if (!step) {
        step = includeOf(model, name, link);
        level.push(step);
      }
      ({ set, nested: level } = farEndOf(step));
    }
  }
  return tree;
}

export function flatten(includes: readonly Include[]): Include[] {
  return includes.flatMap((include) => [include, ...flatten(include.nested)]);
}

/** The distinct values that `rows` link to, under the names that they have at the link's far end. */
export function targetsOf(rows: readonly Row[], { from, to }: Pick<Link, "from" | "to">): Row[] {
  const targets = rows.map((row) => follow(row, from, to)).filter((target) => target !== undefined);
  return [...new Map(targets.map((target) => [rowId(to, target), target])).values()];
}

/** The rows of `set` that `rows` link to, in key order, by one statement. Throws `OverBudget` if they do not fit. */
export function* readLinked(
  session: Session,
  rows: readonly Row[],
  { set, from, to }: { set: SetModel; from: readonly string[]; to: readonly string[] },
  options: Pick<Selection, "scope" | "where" | "relatedScopes" | "take" | "only" | "isBeforeWrites"> & {
    readonly budget: Budget;
  },
): Task<Row[]> {
  const among = { fields: to, rows: targetsOf(rows, { from, to }) };
  if (among.rows.length === 0) return [];
  const page = yield* session.select(set, { ...options, among, sorts: parseOrder(set.description, undefined) });
  if (page.end === "budget") throw options.budget.exceeded();
  return page.rows;
}

/** Some rows, what is included below them, and the scopes by which that is read. */
export interface Above extends Pick<Include, "rows" | "nested"> {
  readonly scopes: Scopes;
}

export interface IncludeOptions {
  /** The most rows of all the includes together. Default: any number. */
  readonly limit?: number;
  readonly budget: Budget;
  /** Says which of their fields to read. */
  readonly projection: Projection;
  /** As for `Session.together`. */
  readonly place?: "last" | undefined;
}

/** Fills in the `rows` of each include below these. The includes of one depth share a round trip. */
export function* readIncludes(
  session: Session,
  tops: readonly Above[],
  { limit = Number.POSITIVE_INFINITY, budget, projection, place }: IncludeOptions,
): Task<void> {
  let left = limit;
  for (let above = tops; hasNested(above); ) {
    const reads = above.flatMap(({ rows, nested, scopes }) =>
      nested.map(
        (include): BudgetedRead =>
          function* (budget) {
            const { link, set } = include;
            const options = { scope: scopes.get(set), take: left + 1, only: projection.toRead(set), budget };
            include.rows = yield* readLinked(session, rows, { ...link, set }, options);
            left -= include.rows.length;
            if (left < 0) throw pastLimit("The number of included rows", "maxIncludedRows", limit);
          },
      ),
    );
    const isDeepest = !hasNested(above.flatMap(({ nested }) => nested));
    yield* readSideBySide(session, budget, reads, isDeepest ? place : undefined);
    above = levelBelow(above);
  }
}

/** Call it once their rows have been read. */
export const levelBelow = (above: readonly Above[]): Above[] =>
  above.flatMap(({ nested, scopes }) => nested.map((include) => ({ ...include, scopes })));

export const hasNested = (level: readonly Pick<Include, "nested">[]): boolean =>
  level.some(({ nested }) => nested.length > 0);
