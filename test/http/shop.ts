import { TRPCError } from "@trpc/server";
import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { startApp } from "../support/app.js";
import { as } from "../support/listen.js";

export const SECRET = "hunter2-secret";

/** A service with one set for each way of guarding a row. */
export function shop(d) {
  const products = d.table("products", {
    id: d.id(),
    name: d.text().notNull().unique(),
    note: d.text(),
    stock: d.integer().notNull().default(0),
    soldAt: d.date("sold_at"),
    photo: d.bytes(),
    extra: d.json(),
    team: d.integer().notNull().default(1),
    cost: d.text().default(SECRET),
    version: d.integer().notNull().default(1),
  });
  const parts = d.table("parts", {
    id: d.id(),
    productId: d
      .integer("product_id")
      .notNull()
      .references(() => products.id),
    name: d.text().notNull(),
  });
  const labels = d.table(
    "labels",
    { locale: d.text().notNull(), code: d.text().notNull(), text: d.text() },
    (table) => [d.primaryKey({ columns: [table.locale, table.code] })],
  );
  const flags = d.table("flags", { name: d.text().primaryKey(), on: d.boolean("is_on") });
  const regions = d.table("regions", { id: d.id(), name: d.text() });
  const all = ["insert", "update", "delete"];
  const service = defineService("shop", {
    products: defineEntity("Product", products, {
      fields: {
        name: { schema: z.string().min(1) },
        team: { readOnly: true },
        cost: { exclude: true },
        version: { timestamp: true },
      },
    }),
    parts: defineEntity("Part", parts, { concurrencyCheck: true }),
    labels: defineEntity("Label", labels, { concurrencyCheck: true }),
    flags: defineEntity("Flag", flags, { lastWriteWins: true }),
    regions: defineEntity("Region", regions),
  })
    .identity(({ ctx }) => ({ id: ctx.user.id }))
    .associations({
      products: { parts: { many: "parts", by: ["productId"] } },
      parts: { product: { one: "products", by: ["productId"] } },
    })
    .rules("products", {
      allow: all,
      scope: ({ ctx }) => eq(products.team, ctx.user.team),
      authorize: ({ ctx, op }) => op !== "delete" || ctx.user.id === "admin",
      validate: ({ ctx }) => ctx.meanwhile?.(),
      onConflict: ({ ctx }) => (ctx.user.isForceful ? "ClientWins" : undefined),
    })
    .rules("parts", { allow: all })
    .rules("labels", { allow: all })
    .rules("flags", { allow: all })
    .action("products", "restock", z.object({ by: z.number().int().min(0).max(100) }), ({ row, input }) => ({
      stock: row.stock + input.by,
    }))
    .query("products", "low", z.object({ below: z.number().int().min(0).max(1000) }), ({ input }) => ({
      stock: { lt: input.below },
    }))
    .invoke("echo", { input: z.string(), output: z.string() }, ({ input }) => input)
    .intercept({
      downloadResponse: ({ requestHeaders, setResponseHeader }) =>
        setResponseHeader("x-echo", requestHeaders.get("x-trace") ?? "none"),
    })
    .sync();
  const tables = { products, parts, labels, flags, regions };

  async function start(options = {}) {
    const hooks = {};
    const procedure = (t) =>
      t.procedure.use(({ ctx, next }) => {
        if (!ctx.user) throw new TRPCError({ code: "UNAUTHORIZED", message: "Sign in." });
        if (ctx.user.id === "broken") throw new Error(`select '${SECRET}'`);
        return next({ ctx: { meanwhile: hooks.meanwhile } });
      });
    const seed = `
      insert into products (id, name, team) values (1, 'Lamp', 1), (2, 'Desk', 1), (3, 'Hidden', 2);
      insert into labels values ('en,GB', 'a/b c', 'Hello');
      insert into flags values ('beta', true);
      insert into regions (id, name) values (1, 'North');`;
    const app = await startApp(d, tables, service, { seed, procedure, ...options });
    const http = async (method, path, { body, user = ADMIN, ...headers } = {}) => {
      const response = await fetch(app.api + path, {
        method,
        headers: {
          ...(user && as(user)),
          ...(body !== undefined && { "content-type": "application/json" }),
          ...headers,
        },
        body: typeof body === "object" && !(body instanceof Uint8Array) ? JSON.stringify(body) : body,
      });
      const text = await response.text();
      const { status, headers: received } = response;
      return { status, headers: received, etag: received.get("etag"), text, body: text ? JSON.parse(text) : undefined };
    };
    return { ...app, http, hooks };
  }
  return { service, start };
}

export const ADMIN = { id: "admin", team: 1 };
