import { eq, sql } from "drizzle-orm";
import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import * as pg from "drizzle-orm/pg-core";
import {
  createHost,
  defineEntity,
  defineService,
  type Entity,
  type Rules,
  type Service,
  SubmitConflictError,
} from "ifmatch/server";
import { sqliteStore } from "ifmatch/server/sqlite";
import { z } from "zod";
import { customers, desk, Ticket } from "./service.js";

const version = pg.integer().notNull();
const orders = pg.pgTable("orders", { id: pg.integer().primaryKey(), total: pg.integer().notNull(), version });
const lines = pg.pgTable("lines", {
  id: pg.integer().primaryKey(),
  order: pg.integer().notNull(),
  cost: pg.text(),
  version,
});
const taxes = pg.pgTable("taxes", {
  id: pg.integer().primaryKey(),
  line: pg.integer().notNull(),
  rate: pg.real().notNull(),
});
const Order = defineEntity("Order", orders, { fields: { version: { timestamp: true } } });
const shop = defineService("shop", {
  orders: Order,
  lines: defineEntity("Line", lines, { fields: { version: { timestamp: true }, cost: { exclude: true } } }),
  taxes: defineEntity("Tax", taxes),
})
  .associations({ orders: { items: { many: "lines", by: ["order"], composition: true } } })
  .associations({
    lines: { taxes: { many: "taxes", by: ["line"], composition: true }, parent: { one: "orders", by: ["order"] } },
  });

// An invariant's children are those of its compositions.
shop.rules("orders", {
  invariant: ({ row, children }) => {
    for (const item of children.items) {
      item.cost satisfies string | null;
      item.taxes[0]?.rate satisfies number | undefined;
      // @ts-expect-error a plain association is no part of the document
      item.parent;
      // @ts-expect-error a tax has no such field
      item.taxes[0]?.total;
    }
    // @ts-expect-error they go by the association's name
    children.lines;
    return row.total > 0 ? undefined : { total: "Too low." };
  },
});

// A misspelt field does not compile, even beside a right one.
// @ts-expect-error in an invariant
shop.rules("orders", { invariant: ({ row }) => (row.total > 0 ? undefined : { total: "No.", totl: "No." }) });
// @ts-expect-error in validate
shop.rules("orders", { validate: async ({ row }) => (row.id ? "No." : { total: "No.", totl: "No." }) });
// @ts-expect-error in onInsert
shop.rules("orders", { onInsert: () => ({ total: 1, totl: 1 }) });
// @ts-expect-error in an async onUpdate
shop.rules("orders", { onUpdate: async ({ store }) => ({ ...store, totl: 1 }) });
shop.rules("orders", {
  // @ts-expect-error in one of several results
  onUpdate: ({ store }) => (store.total ? { total: 1 } : store.id ? { total: 2, totl: 2 } : undefined),
});
// @ts-expect-error in an action
shop.action("orders", "pay", z.void(), ({ row }) => ({ total: row.total, totl: 1 }));
// @ts-expect-error in an async action
shop.action("orders", "pay", z.void(), async () => ({ total: 1, totl: 1 }));

// All of these are right.
shop.rules("orders", {
  validate: () => Object.fromEntries([["total", "No."]]),
  onInsert: ({ values }) => values,
  onUpdate: async ({ store, values }) => ({ ...store, ...values, total: sql`1` }),
  onDelete: ({ tx, key }) => tx.delete(lines).where(eq(lines.order, key.id)),
});
shop.rules("orders", { onInsert: ({ tx }) => tx.execute(sql`select 1`), onUpdate: () => JSON.parse("{}") });
shop.rules("lines", { onInsert: () => ({ cost: "1" }), onUpdate: async ({ tx }) => await tx.delete(taxes) });
shop.action("orders", "clear", z.void(), ({ tx }) => tx.delete(lines));
desk.action("tickets", "clear", z.void(), ({ tx }) => tx.delete(customers).run());
const typed: Rules<typeof Order> = { onInsert: () => ({ total: 1 }), validate: () => undefined };
shop.rules("orders", typed);
export const audited = <E extends Entity>(service: Service<{ rows: E }>, rules: Rules<E>) =>
  service.rules("rows", rules).rules("rows", { allow: ["delete"], onUpdate: () => {} });

export const stamped = <H extends NonNullable<Rules<typeof Order>["onInsert"]>>(onInsert: H) =>
  shop.rules("orders", { onInsert });
declare const isStrict: boolean;
shop.rules("lines", { onInsert: isStrict ? () => ({ cost: "1" }) : () => ({ order: 1 }) });
const sharedBySets = (): { total?: string; discount?: string } => ({});
shop.rules("orders", { validate: sharedBySets });

// host.submit takes what the plain procedure takes.
declare const db: BetterSQLite3Database;
const host = createHost(desk, sqliteStore(db));
const ctx = { user: { id: 1 } };
const { saved } = await host.submit(
  ctx,
  { id: "a", changes: [{ set: "tickets", op: "insert", values: { title: "New" } }] },
  { alongside: ({ tx, defer }) => defer(tx.insert(customers).values({ name: "Ann" })) },
);
if (saved[0]?.set === "tickets") saved[0].row?.title satisfies string | undefined;
// @ts-expect-error the context is the service's
await host.submit({}, { changes: [] });
// @ts-expect-error an update names its version
await host.submit(ctx, { changes: [{ set: "tickets", op: "update", key: { id: 1 }, values: { title: "New" } }] });
// @ts-expect-error an excluded field is closed to a job too
await host.submit(ctx, { changes: [{ set: "tickets", op: "insert", values: { title: "New", internalNote: "" } }] });
export const kindsOf = (error: unknown): string[] =>
  error instanceof SubmitConflictError ? error.conflicts.map(({ kind }) => kind) : [];

const waiting = defineService("desk", { tickets: Ticket }).rules("tickets", { invariant: async () => undefined });
// @ts-expect-error an invariant runs in the transaction, which cannot await here
createHost(waiting, sqliteStore(db));
