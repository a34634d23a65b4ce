import { defineEntity, defineService, IfmatchError } from "ifmatch/server";
import { startApp } from "../support/app.js";
import { Network } from "../support/network.js";

/** Waits of a few milliseconds, in place of seconds. */
export const QUICKLY = { maxRetryDelay: 5 };

/** A shop whose handler throws on an item that is named "Poison", for as long as `fault.times` says. */
export async function startShop(d, rules = {}) {
  const items = d.table("items", {
    id: d.id(),
    name: d.text(),
    stock: d.integer().notNull().default(0),
    version: d.integer().notNull().default(1),
  });
  const notes = d.table("notes", {
    id: d.id(),
    itemId: d.integer("item_id").references(() => items.id),
    text: d.text(),
  });
  const fault = { times: Infinity, isPassing: false };
  const validate = ({ row }) => {
    if (row.name === "Refused") return { name: "Is not wanted." };
    if (row.name !== "Poison" || fault.times-- <= 0) return undefined;
    throw fault.isPassing ? new IfmatchError("SERVICE_UNAVAILABLE", "The bank is away.") : new Error("A bug.");
  };
  const allow = ["insert", "update", "delete"];
  const service = defineService("shop", {
    items: defineEntity("Item", items, { fields: { version: { timestamp: true }, stock: { merge: "sum" } } }),
    notes: defineEntity("Note", notes, { concurrencyCheck: true }),
  })
    .rules("items", { allow, validate, ...rules })
    .rules("notes", { allow })
    .sync();
  const seed = "insert into items (id, name, stock) values (101, 'Tea', 10), (102, 'Jam', 10)";
  const app = await startApp(d, { items, notes }, service, { seed });

  /** `proxy.status` is what a proxy answers to each request that has the word "Blocked". */
  const proxy = { status: 504 };
  async function connect(options = {}) {
    const network = new Network();
    const fetch = (url, init) =>
      proxy.status && init.body?.includes("Blocked")
        ? Promise.resolve(new Response("<h1>Gateway</h1>", { status: proxy.status }))
        : network.fetch(url, init);
    const shop = await app.client({ fetch, ...options });
    await shop.items.load();
    return { shop, network };
  }
  const names = async () => (await app.sql("select name from items order by name")).map(({ name }) => name);
  return { ...app, service, fault, proxy, connect, names };
}

/** Seals one edit of an item, and gives its changeset's id. */
export async function queue(writer, id, values) {
  writer.items.update(writer.items.get(id), values);
  return (await writer.enqueue()).id;
}
