import { is, isSQLWrapper, Table } from "drizzle-orm";
import { IfmatchError } from "#protocol";
import type { Casing } from "./casing.js";
import { render } from "./fragments.js";

export interface DeferredStatement {
  readonly text: string;
  readonly params: readonly unknown[];
  /** The table that a query builder is on. */
  readonly table: Table | undefined;
  /** The name of the table that it writes, if its first words show that. */
  readonly target: string | undefined;
}

const TARGET = /^\s*(?:insert\s+into|update|delete\s+from)\s+(?:(?:"[^"]+"|\w+)\.)?(?:"([^"]+)"|(\w+))/i;

/** What was passed to `defer`, as a statement. Its values are taken now, so later changes to them do not count. */
export function deferredStatement(
  query: unknown,
  casing: Casing,
  placeholder: (n: number) => string,
): DeferredStatement {
  if (!isSQLWrapper(query))
    throw new IfmatchError(
      "DEFINITION",
      "defer takes a Drizzle query that has not been run, or sql`…`. Do not await the query, or end it with .run().",
    );
  const params: unknown[] = [];
  const text = render(query.getSQL(), casing, (value) => placeholder(params.push(value)));
  const { table } = (query as { config?: { table?: unknown } }).config ?? {};
  const [, quoted, bare] = TARGET.exec(text) ?? [];
  return { text, params, table: is(table, Table) ? table : undefined, target: quoted ?? bare };
}
