import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { hostOn, VERSION, versionedTable } from "../guest/existing.js";
import { VERSIONED, WRITABLE } from "../server/changes.js";

/** Tickets that own their comments, and belong to customers. A signed-in user sees only the customers that are theirs. */
export function deskOn(d, { mayReadCustomers = () => true } = {}) {
  const customers = versionedTable(d, "customers", { plan: d.text(), owner: d.text(), secret: d.text() });
  const tickets = versionedTable(d, "tickets", {
    title: d.text(),
    status: d.text(),
    customer_id: d.integer(),
    parent_id: d.integer(),
  });
  const comments = d.table("comments", {
    id: d.integer().primaryKey(),
    ticket_id: d.integer().notNull(),
    author: d.text(),
  });
  const service = defineService("app", {
    customers: defineEntity("Customer", customers, { fields: { ...VERSIONED.fields, secret: { exclude: true } } }),
    tickets: defineEntity("Ticket", tickets, VERSIONED),
    comments: defineEntity("Comment", comments),
  })
    .identity(({ ctx }) => ({ id: ctx.user ?? "anyone" }))
    .associations({
      customers: { tickets: { many: "tickets", by: ["customer_id"] } },
      tickets: {
        customer: { one: "customers", by: ["customer_id"] },
        parent: { one: "tickets", by: ["parent_id"] },
        comments: { many: "comments", by: ["ticket_id"], composition: true },
      },
    })
    .rules("customers", {
      allow: WRITABLE,
      authorize: mayReadCustomers,
      scope: ({ ctx }) => (ctx.user ? eq(customers.owner, ctx.user) : undefined),
    })
    .rules("tickets", { allow: WRITABLE })
    .sync();
  const script = `create table customers (id integer primary key, plan text, owner text, secret text, ${VERSION});
    create table tickets (id integer primary key, title text, status text, customer_id integer, parent_id integer, ${VERSION});
    create table comments (id integer primary key, ticket_id integer not null references tickets on delete cascade, author text);
    create index by_status on tickets (status, id); create index by_ticket on comments (ticket_id);
    insert into customers (id, plan, owner, secret) values (1, 'premium', 'ana', 'x'), (2, 'free', 'ben', 'y');
    insert into tickets (id, title, status, customer_id, parent_id) values
      (1, 'Printer jam', 'open', 1, null), (2, 'ПРИНТЕР горит', 'open', 2, 1), (3, 'ΟΔΟΣ 100%', 'closed', null, 2);
    insert into comments values (1, 1, 'a'), (2, 1, 'b'), (3, 3, 'a');`;
  return { service, tickets, start: (options) => hostOn(d, script, service, options) };
}
