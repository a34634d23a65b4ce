import type { RequestListener } from "node:http";
import { createTRPCClient, httpLink } from "@trpc/client";
import { initTRPC } from "@trpc/server";
import { createHTTPHandler } from "@trpc/server/adapters/standalone";
import { errorFormatter, hostService } from "ifmatch/server";
import superjson from "superjson";
import { storeOn } from "../contenders/ifmatch.js";
import { openDrizzle } from "../database-client.js";
import { type GridRow, PAGE, type Reader } from "./reader.js";
import { createSalesClient } from "./sales.gen.js";
import { salesOn } from "./service.js";
import { tablesAt } from "./tables.js";

async function routerAt(address: string) {
  const store = storeOn(await openDrizzle(address));
  // Nothing is written, so no weakness of these tables matters.
  const host = await hostService(salesOn(tablesAt(address)), store, { onWarning: () => {} });
  const t = initTRPC.create({ transformer: superjson, errorFormatter });
  return t.router({ sales: host.router(t.procedure) });
}

export const serve = async (address: string): Promise<RequestListener> =>
  createHTTPHandler({ router: await routerAt(address) });

const GRID = { include: ["customer"], counts: ["lines"], take: PAGE } as const;
const BY_CUSTOMER = { orderBy: { customer: { lastName: "asc" } } } as const;
const TOP_TEN = { groupBy: ["customerId"], sum: ["total"], orderBy: { sum: { total: "desc" } }, take: 10 } as const;
const newest = (below: number) => ({ where: { id: { lt: below } }, orderBy: { id: "desc" } }) as const;
type Order = typeof BY_CUSTOMER | ReturnType<typeof newest>;

/** The generated client, which also puts the rows in its cache. */
export async function connect(url: string): Promise<Reader> {
  const { invoices } = await createSalesClient({ url });
  async function grid(order: Order): Promise<GridRow[]> {
    const page = await invoices.load({ ...GRID, ...order });
    return page.rows.map((row) => {
      const { id, issued, total } = row;
      const lastName = invoices.related(row, "customer")?.lastName;
      return { id, issued, total, lastName, lines: page.countOf(row, "lines") };
    });
  }
  return {
    newest: (below) => grid(newest(below)),
    byCustomer: () => grid(BY_CUSTOMER),
    byCountry: async (field) =>
      (await invoices.aggregate({ groupBy: ["country"], sum: [field] })).map(({ group, sum }) => [
        group.country,
        sum[field],
      ]),
    topTenCustomers: async () =>
      (await invoices.aggregate(TOP_TEN)).map(({ group, sum }) => [group.customerId, sum.total]),
  };
}

export function connectPlain(url: string): Reader {
  const links = [httpLink({ url, transformer: superjson })];
  const { invoices } = createTRPCClient<Awaited<ReturnType<typeof routerAt>>>({ links }).sales;
  async function grid(order: Order): Promise<GridRow[]> {
    const { rows } = await invoices.load.query({ ...GRID, ...order });
    return rows.map(({ id, issued, total, customer, $counts }) => {
      return { id, issued, total, lastName: customer?.lastName, lines: $counts?.lines };
    });
  }
  return {
    newest: (below) => grid(newest(below)),
    byCustomer: () => grid(BY_CUSTOMER),
    async byCountry(field) {
      const { groups } = await invoices.aggregate.query({ groupBy: ["country"], sum: [field] });
      return groups.map(({ group, sum }) => [group.country as string, sum?.[field] ?? null]);
    },
    async topTenCustomers() {
      const { groups } = await invoices.aggregate.query(TOP_TEN);
      return groups.map(({ group, sum }) => [group.customerId as number, sum?.total ?? null]);
    },
  };
}
