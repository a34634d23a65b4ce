import { defineEntity, defineService } from "ifmatch/server";
import { sqliteTables } from "./tables.js";

const versioned = { fields: { version: { timestamp: true } } } as const;

export function salesOn({ customers, invoices, lines }: typeof sqliteTables) {
  return defineService("sales", {
    customers: defineEntity("Customer", customers, versioned),
    invoices: defineEntity("Invoice", invoices, versioned),
    lines: defineEntity("Line", lines),
  }).associations({
    invoices: { customer: { one: "customers", by: ["customerId"] }, lines: { many: "lines", by: ["invoiceId"] } },
  });
}

/** `ifmatch generate` makes `sales.gen.ts` from it. That client serves both databases. */
export const sales = salesOn(sqliteTables);
