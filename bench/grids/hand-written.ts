import type { RequestListener } from "node:http";
import { createTRPCClient, httpLink } from "@trpc/client";
import { initTRPC } from "@trpc/server";
import { createHTTPHandler } from "@trpc/server/adapters/standalone";
import { asc, desc, eq, getTableColumns, lt, type SQL, sum } from "drizzle-orm";
import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import superjson from "superjson";
import { z } from "zod";
import { openDrizzle } from "../database-client.js";
import { type GridRow, PAGE, type Reader } from "./reader.js";
import { tablesAt } from "./tables.js";

// tRPC, zod and superjson over one Drizzle statement for each read. Its sums are the database's own, which SQLite rounds.

function routerOn(db: BetterSQLite3Database, { customers, invoices, lines }: ReturnType<typeof tablesAt>) {
  const page = async (where: SQL | undefined, order: SQL[]) =>
    db
      .select({
        ...getTableColumns(invoices),
        customer: customers,
        lines: db.$count(lines, eq(lines.invoiceId, invoices.id)),
      })
      .from(invoices)
      .leftJoin(customers, eq(customers.id, invoices.customerId))
      .where(where)
      .orderBy(...order)
      .limit(PAGE);
  const t = initTRPC.create({ transformer: superjson });
  return t.router({
    newest: t.procedure.input(z.int()).query(({ input }) => page(lt(invoices.id, input), [desc(invoices.id)])),
    byCustomer: t.procedure.query(() => page(undefined, [asc(customers.lastName), asc(invoices.id)])),
    byCountry: t.procedure.input(z.enum(["total", "items"])).query(async ({ input }) =>
      db
        .select({ group: invoices.country, sum: sum(invoices[input]) })
        .from(invoices)
        .groupBy(invoices.country)
        .orderBy(invoices.country),
    ),
    topTenCustomers: t.procedure.query(async () =>
      db
        .select({ group: invoices.customerId, sum: sum(invoices.total) })
        .from(invoices)
        .groupBy(invoices.customerId)
        .orderBy(desc(sum(invoices.total)), invoices.customerId)
        .limit(10),
    ),
  });
}

export async function serve(address: string): Promise<RequestListener> {
  const { db } = await openDrizzle(address);
  return createHTTPHandler({ router: routerOn(db as BetterSQLite3Database, tablesAt(address)) });
}

export function connect(url: string): Reader {
  const trpc = createTRPCClient<ReturnType<typeof routerOn>>({ links: [httpLink({ url, transformer: superjson })] });
  const shown = (rows: Awaited<ReturnType<typeof trpc.newest.query>>): GridRow[] =>
    rows.map(({ id, issued, total, customer, lines }) => ({ id, issued, total, lastName: customer?.lastName, lines }));
  return {
    newest: async (below) => shown(await trpc.newest.query(below)),
    byCustomer: async () => shown(await trpc.byCustomer.query()),
    byCountry: async (field) => (await trpc.byCountry.query(field)).map(({ group, sum }) => [group, sum]),
    topTenCustomers: async () => (await trpc.topTenCustomers.query()).map(({ group, sum }) => [group, sum]),
  };
}
