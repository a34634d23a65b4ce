import { and, eq, gt, inArray, sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod/v4";
import type { db } from "./db.js";
import { noteEdit } from "./handler.js";
import { notes, orders, samples } from "./schema.js";

export const Order = defineEntity("Order", orders, {
  fields: {
    id: { key: true },
    rowVersion: { timestamp: true },
    apiKey: { exclude: true },
    teamName: { readOnly: true },
    quantity: { schema: z.number().min(1) },
  },
});

export const shop = defineService("shop", {
  orders: Order,
  notes: defineEntity("Note", notes, { concurrencyCheck: true }),
  samples: defineEntity("Sample", samples, { concurrencyCheck: true }),
})
  .context<{ team: string }>()
  .database<typeof db>()
  .identity(({ ctx }) => ({ id: ctx.team }))
  .associations({ orders: { notes: { many: "notes", by: ["orderId"] } } })
  .rules("orders", {
    allow: ["insert", "update", "delete"],
    scope: ({ ctx }) =>
      and(inArray(orders.teamName, [ctx.team]), gt(orders.openedAt, new Date(0)), eq(orders.labels, ["open"])),
    onInsert: ({ ctx }) => ({ teamName: ctx.team }),
    onUpdate: ({ key, tx }) => noteEdit(tx, key.id),
  })
  .rules("notes", {
    allow: ["insert"],
    onInsert({ values: { orderId, body }, tx, defer }) {
      if (orderId && body === "Double it") defer(tx.update(orders).set({ quantity: 2 }).where(eq(orders.id, orderId)));
    },
  })
  .rules("samples", { allow: ["insert", "update"] })
  .action("orders", "add", z.number(), ({ input }) => ({ quantity: sql`${orders.quantity} + ${input}` }))
  .query("samples", "like", z.object({ at: z.date() }), ({ input }) =>
    and(
      eq(samples.isOn, true),
      eq(samples.moment, input.at),
      eq(samples.settings, { depth: [1] }),
      eq(samples.words, ["a", "b"]),
    ),
  )
  .sync();
