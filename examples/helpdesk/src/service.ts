import { and, eq, lt, ne } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { type Agent, findAgent } from "./agents.js";
import type { Database } from "./db/database.js";
import { comments, customers, steps, tickets } from "./schema.js";

export interface Context {
  readonly user: Agent;
  readonly database: Database;
}

const URGENT = 4;
const DAY_MS = 86_400_000;
const CARD_NUMBER = /\b\d{4}([ -]?\d{4}){3}\b/;

// Each check has a message, since the form shows it.
const upTo = (length: number) => z.string().max(length, `Shorten this to ${length} characters.`);

/** The resolver shows these to whoever conflicts with the change. */
const signedBy = ({ id }: Agent) => ({ changedBy: id, changedAt: new Date() });

// No version column: every field is a token.
export const Customer = defineEntity("Customer", customers, {
  concurrencyCheck: true,
  fields: {
    name: { schema: upTo(100).min(1, "Give the customer a name.") },
    email: { schema: z.email("Write an email address.") },
  },
});

export const Ticket = defineEntity("Ticket", tickets, {
  fields: {
    version: { timestamp: true },
    title: { schema: upTo(200).min(1, "Give the ticket a title.") },
    description: { merge: "text", schema: upTo(5000) },
    priority: { schema: z.number().int().min(1).max(URGENT) },
    customerId: { schema: z.number().min(1, "Choose a customer.") },
    status: { roundtripOriginal: true },
    teamId: { readOnly: true },
    escalation: { readOnly: true },
    openedAt: { readOnly: true },
    closedAt: { readOnly: true },
    changedBy: { readOnly: true },
    changedAt: { readOnly: true },
    deletedAt: { softDelete: true },
    internalNote: { exclude: true },
  },
});

// The recycle bin: the same table without `softDelete`, so it has the deleted tickets too.
export const BinnedTicket = defineEntity("BinnedTicket", tickets, {
  fields: { version: { timestamp: true }, internalNote: { exclude: true } },
});

export const Comment = defineEntity("Comment", comments, {
  fields: {
    body: { concurrencyCheck: true, schema: upTo(5000).min(1, "Write a comment first.") },
    ticketId: { readOnly: "afterInsert" },
    teamId: { readOnly: true },
    author: { readOnly: true },
    writtenAt: { readOnly: true },
  },
});

// A step is part of its ticket, and the ticket's version guards it.
export const Step = defineEntity("Step", steps, {
  fields: { text: { schema: upTo(200).min(1, "Write the step first.") } },
});

export const helpdesk = defineService("helpdesk", {
  tickets: Ticket,
  comments: Comment,
  steps: Step,
  customers: Customer,
  bin: BinnedTicket,
})
  .context<Context>()
  .identity(({ ctx }) => ({ id: ctx.user.id, scopeVersion: ctx.user.teamId }))
  .associations({
    tickets: {
      customer: { one: "customers", by: ["customerId"] },
      comments: { many: "comments", by: ["ticketId"] },
      steps: { many: "steps", by: ["ticketId"], composition: true },
    },
    comments: { ticket: { one: "tickets", by: ["ticketId"] } },
    customers: { tickets: { many: "tickets", by: ["customerId"] } },
  })
  .rules("customers", {
    allow: ["insert", "update"],
    authorize: ({ ctx, op }) => op !== "update" || ctx.user.isLead,
  })
  .rules("tickets", {
    allow: ["insert", "update", "delete"],
    scope: ({ ctx }) => eq(tickets.teamId, ctx.user.teamId),
    // Undoing a deletion takes the same right as making one.
    authorize: ({ ctx, op, isRestore }) => (op !== "delete" && !isRestore) || ctx.user.isLead,
    validate: ({ ctx, row }) => {
      if (row.assignee == null)
        return row.status === "closed" ? { assignee: "Assign the ticket before closing it." } : undefined;
      return findAgent(row.assignee)?.teamId === ctx.user.teamId
        ? undefined
        : { assignee: "Choose an agent of this team." };
    },
    onInsert: ({ ctx, values }) => ({
      teamId: ctx.user.teamId,
      openedAt: new Date(),
      closedAt: values.status === "closed" ? new Date() : null,
    }),
    onUpdate: ({ ctx, values, original }) => {
      if (values.status && values.status !== original.status)
        values.closedAt = values.status === "closed" ? new Date() : null;
      return signedBy(ctx.user);
    },
  })
  .rules("bin", {
    allow: ["update", "delete"],
    scope: ({ ctx }) => eq(tickets.teamId, ctx.user.teamId),
    authorize: ({ ctx, op }) => op === "read" || ctx.user.isLead,
    validate: ({ values }) =>
      Object.keys(values).some((field) => field !== "deletedAt") ? "Restore the ticket to edit it." : undefined,
  })
  .rules("comments", {
    allow: ["insert", "update"],
    scope: ({ ctx }) => eq(comments.teamId, ctx.user.teamId),
    onInsert: ({ ctx }) => ({ teamId: ctx.user.teamId, author: ctx.user.id, writtenAt: new Date() }),
    // Two edits of one comment are both worth keeping, so the server joins them and asks nobody.
    onConflict: ({ client, store }) => {
      if (!client || !store) return undefined;
      if (client.body === store.body) return "StoreWins";
      return { resolution: "Merge", merged: { body: `${store.body}\n${client.body}` } };
    },
  })
  .action("tickets", "escalate", z.object({ reason: upTo(200).min(1, "Give a reason.") }), ({ ctx, input, row }) => ({
    ...signedBy(ctx.user),
    priority: Math.min(row.priority + 1, URGENT),
    escalation: input.reason,
  }))
  .query("tickets", "overdue", z.object({ days: z.number().min(0).max(3650) }), ({ input }) =>
    and(ne(tickets.status, "closed"), lt(tickets.openedAt, new Date(Date.now() - input.days * DAY_MS))),
  )
  .invoke(
    "workload",
    { output: z.array(z.object({ assignee: z.string().nullable(), tickets: z.number() })) },
    ({ ctx }) => ctx.database.workload(ctx.user.teamId),
  )
  .intercept("comments", {
    uploadRequest: ({ changes, reject }) => {
      for (const change of changes)
        if (CARD_NUMBER.test(String(change.values.body))) reject(change, "Remove the card number from this comment.");
    },
  })
  .intercept({ downloadResponse: ({ setResponseHeader }) => setResponseHeader("cache-control", "private, no-cache") })
  .sync();
