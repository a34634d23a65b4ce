import { ensure, pastLimit, type Row, type RowId } from "#protocol";
import type { Limits } from "../call/options.js";
import type { Projection } from "../call/projection.js";
import { linkedId, type SetModel } from "../define/model.js";
import { farEndOf, type Include } from "../load/include.js";
import type { Projections } from "../load/lazy-fields.js";
import type { Loaded } from "../load/load.js";
import { Budget, bytesOfRow } from "../store/budget.js";
import { forSuperjson } from "./for-superjson.js";

/** A row with its associations' rows on it. One that stands under many others is sent once for each, and counts so. */
interface Nested {
  readonly row: Row;
  readonly includedRows: number;
  readonly bytes: number;
}

const COUNT_BYTES = 12;

/** A page for a plain tRPC client. It ends early if its rows, once nested, would not fit in one. */
export function nestPage(
  set: SetModel,
  { rows, includes, counts, projections, next, cursorAfter }: Loaded,
  limits: Limits,
): { rows: Row[]; next: string | null } {
  const page: Row[] = [];
  const budget = Budget.page(limits.maxReplyBytes);
  let included = 0;
  const countsBytes = counts.reduce((bytes, { name }) => bytes + name.length + COUNT_BYTES, 0);
  for (const [at, { row, includedRows, ...nested }] of nest(set, rows, includes, projections).entries()) {
    const bytes = nested.bytes + countsBytes;
    const fits = budget.spend(bytes);
    if (!fits && page.length > 0) break;
    included += includedRows;
    if (included > limits.maxIncludedRows)
      throw pastLimit("The number of included rows", "maxIncludedRows", limits.maxIncludedRows);
    if (bytes > limits.maxReplyBytes) throw budget.exceeded();
    const numbers = counts.map(({ name, numbers }) => [name, numbers[at]]);
    page.push(counts.length > 0 ? { ...row, $counts: Object.fromEntries(numbers) } : row);
    if (!fits) break;
  }
  return { rows: page, next: page.length < rows.length ? cursorAfter(page.length - 1) : next };
}

function nest(
  set: SetModel,
  stored: readonly Row[],
  includes: readonly Include[],
  { own, included }: Projections,
): Nested[] {
  // Here every row spells out its fields' names.
  const namesBytes = own.fieldsOf(set).join('"":,').length;
  const all = stored.map((each) => {
    const row: Record<string, unknown> = forSuperjson(set.name, own.row(set, each));
    return { row, includedRows: 0, bytes: namesBytes + bytesOfRow(row) };
  });
  for (const include of includes) {
    const { name, link } = include;
    const groups = groupsOf(include, included);
    for (const each of all) {
      const { rows = [], count = 0, bytes = 0 } = groups.get(linkedId(include.set, link.to, each.row, link.from)) ?? {};
      each.row[name] = link.many ? rows : (rows[0] ?? null);
      each.includedRows += count;
      each.bytes += bytes;
    }
  }
  return all;
}

/** The rows that stand under one row. `count` and `bytes` take in whatever is nested in them. */
interface Group {
  readonly rows: Row[];
  count: number;
  bytes: number;
}

/** The rows at an association's far end, by the id that leads to them from above. Link rows are left out. */
function groupsOf(include: Include, projection: Projection): Map<RowId, Group> {
  const far = farEndOf(include);
  const ownersOf = include.isLinkRows
    ? ownersByLinkRows(include, far)
    : (row: Row): RowId[] => [linkedId(include.set, include.link.to, row)];
  const groups = new Map<RowId, Group>();
  const farRows = nest(far.set, far.rows, far.nested, { own: projection, included: projection });
  for (const { row, includedRows, bytes } of farRows) {
    for (const owner of ownersOf(row)) {
      const group = ensure(groups, owner, (): Group => ({ rows: [], count: 0, bytes: 0 }));
      group.rows.push(row);
      group.count += 1 + includedRows;
      group.bytes += bytes;
    }
  }
  return groups;
}

function ownersByLinkRows(links: Include, far: Include): (farRow: Row) => Iterable<RowId> {
  const owners = new Map<RowId, Set<RowId>>();
  for (const row of links.rows) {
    const farId = linkedId(far.set, far.link.to, row, far.link.from);
    ensure(owners, farId, () => new Set()).add(linkedId(links.set, links.link.to, row));
  }
  return (farRow) => owners.get(linkedId(far.set, far.link.to, farRow)) ?? [];
}
