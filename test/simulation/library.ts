// A part of the world that only some seeds have: links between bands and fans, and orders, which have a restricted field,
// a lazy field and an invariant. None of its rows holds marks. links.ts and orders.ts have what users do, and the checks.

import { sql } from "drizzle-orm";
import { defineEntity } from "ifmatch/server";
import { LinkBook } from "./links.js";
import { accessOfUser, OrderBook } from "./orders.js";

export const LIBRARY = ["bands", "fans", "likes", "orders", "items"];

/** With `isSoft`, an unlink only sets a flag. */
export function libraryModel(d, isSoft) {
  const common = () => ({ id: d.id(), origin: d.text().notNull(), version: d.integer().notNull().default(1) });
  const gone = () => d.boolean("gone").notNull().default(false);
  const to = (name, table) =>
    d
      .integer(name)
      .notNull()
      .references(() => table.id, { onDelete: "cascade" });
  const [bands, fans] = [d.table("bands", common()), d.table("fans", common())];
  const likes = d.table(
    "likes",
    { bandId: to("band_id", bands), fanId: to("fan_id", fans), gone: gone(), version: common().version },
    ({ bandId, fanId }) => [d.primaryKey({ columns: [bandId, fanId] })],
  );
  const orders = d.table("orders", {
    ...common(),
    title: d.text().notNull().default(""),
    total: d.integer().notNull().default(0),
    cost: d.text().default(sql`(lower('RESTRICTED-VALUE'))`),
    scan: d.text(),
    gone: gone(),
  });
  const items = d.table("items", { ...common(), orderId: to("order_id", orders), amount: d.integer().notNull() });

  const entity = (name, table, fields) =>
    defineEntity(name, table, { fields: { version: { timestamp: true }, ...fields } });
  const entities = {
    bands: entity("Band", bands),
    fans: entity("Fan", fans),
    likes: entity("Like", likes, { gone: isSoft ? { softDelete: true } : { exclude: true } }),
    orders: entity("Order", orders, { cost: { restricted: true }, scan: { lazy: true }, gone: { softDelete: true } }),
    items: entity("Item", items),
  };
  const extend = (service) =>
    service
      .associations({
        bands: { fans: { many: "fans", through: "likes", by: ["bandId"], to: ["fanId"] } },
        fans: { bands: { many: "bands", through: "likes", by: ["fanId"], to: ["bandId"] } },
        orders: { items: { many: "items", by: ["orderId"], composition: true } },
      })
      .rules("bands", { allow: ["insert", "delete"] })
      .rules("fans", { allow: ["insert", "delete"] })
      .rules("likes", { allow: ["insert", "delete"] })
      .rules("orders", {
        allow: ["insert", "update", "delete"],
        access: ({ ctx }) => ({ cost: accessOfUser(ctx.user) }),
        invariant: ({ row, children }) =>
          children.items.reduce((sum, { amount }) => sum + amount, 0) === row.total
            ? undefined
            : { total: "Is not the sum of the items." },
      });
  return { tables: { bands, fans, likes, orders, items }, entities, extend };
}

/** The checks of that part. The world tells it of each write. */
export class Library {
  constructor(database, random, syncsLinks) {
    this.links = new LinkBook(database, random, syncsLinks);
    this.orders = new OrderBook(database, random);
  }

  async fill() {
    await this.links.fill();
    await this.orders.fill();
  }

  /** What each device gives to `syncSets`. Only the first has its scans pulled. */
  syncSets(device) {
    const orders = device === "a" ? { with: ["scan"] } : true;
    return { bands: true, fans: true, orders, ...(this.links.isSynced && { likes: true }) };
  }

  async expectConverged(name, client) {
    await this.links.expectConverged(name, client);
    await this.orders.expectConverged(name, client);
  }
}
