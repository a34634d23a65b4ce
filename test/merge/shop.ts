import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { startApp } from "../support/app.js";
import { Network } from "../support/network.js";

/** One item with a field for each merge, and two clients that have it. */
export async function startShop(d, { entity = {}, rules = {}, hasVersion = true, client = {}, host = {} } = {}) {
  const items = d.table("items", {
    id: d.id(),
    name: d.text().notNull().default("Pen"),
    about: d.text().default("It writes well."),
    labels: d.json(),
    settings: d.json(),
    stock: d.integer().default(10),
    version: d.integer().notNull().default(1),
  });
  const fields = {
    about: { merge: "text" },
    labels: { merge: "set" },
    settings: { merge: "json" },
    stock: { merge: "sum", schema: z.number().min(0, "Out of stock.") },
    version: { timestamp: hasVersion },
  };
  const service = defineService("shop", { items: defineEntity("Item", items, { ...entity, fields }) })
    .rules("items", { allow: ["insert", "update", "delete"], ...rules })
    .sync();
  const seed = `insert into items (id, labels, settings) values (1, '["a"]', '{"size":1}')`;
  const app = await startApp(d, { items }, service, { seed, host });
  const network = new Network();
  const [me, other] = [await app.client({ fetch: network.fetch, ...client }), await app.client()];
  await me.sync();
  return {
    app,
    me,
    network,
    edit: (patch) => me.items.update(me.items.get(1), patch),
    /** Takes from the stock that `me` shows. */
    take: (count) => me.items.update(me.items.get(1), { stock: me.items.get(1).stock - count }),
    takeElsewhere: (count) => app.sql("update items set stock = stock - ?", count),
    async saveElsewhere(patch) {
      await other.sync();
      other.items.update(other.items.get(1), patch);
      await other.submit();
    },
    stock: async () => (await app.sql("select stock from items"))[0]?.stock,
  };
}
