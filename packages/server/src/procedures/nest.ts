import { ensure, pastLimit, type Row, type RowId } from "#protocol";
import type { Limits } from "../call/options.js";
import { linkedId, type SetModel } from "../define/model.js";
import type { Include } from "../load/include.js";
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

/** A page for a plain tRPC client. It ends early if its rows, once nested, would not fit in one. */
export function nestPage(
  set: SetModel,
  { rows, includes, projections, next, cursorAfter }: Loaded,
  limits: Limits,
): { rows: Row[]; next: string | null } {
  const page: Row[] = [];
  const budget = Budget.page(limits.maxReplyBytes);
  let included = 0;
  for (const { row, includedRows, bytes } of nest(set, rows, includes, projections)) {
    const fits = budget.spend(bytes);
    if (!fits && page.length > 0) break;
    included += includedRows;
    if (included > limits.maxIncludedRows)
      throw pastLimit("The number of included rows", "maxIncludedRows", limits.maxIncludedRows);
    if (bytes > limits.maxReplyBytes) throw budget.exceeded();
    page.push(row);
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
  for (const { name, link, ...include } of includes) {
    const groups = new Map<RowId, { rows: Row[]; count: number; bytes: number }>();
    for (const { row, includedRows, bytes } of nest(include.set, include.rows, include.nested, {
      own: included,
      included,
    })) {
      const group = ensure(groups, linkedId(include.set, link.to, row), () => ({
        rows: [] as Row[],
        count: 0,
        bytes: 0,
      }));
      group.rows.push(row);
      group.count += 1 + includedRows;
      group.bytes += bytes;
    }
    for (const each of all) {
      const { rows = [], count = 0, bytes = 0 } = groups.get(linkedId(include.set, link.to, each.row, link.from)) ?? {};
      each.row[name] = link.many ? rows : (rows[0] ?? null);
      each.includedRows += count;
      each.bytes += bytes;
    }
  }
  return all;
}
