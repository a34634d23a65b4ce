import { join } from "node:path";
import { defineEntity, defineService } from "ifmatch/server";
import { VERSIONED } from "../server/changes.js";
import { startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { sqlite as d } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { project } from "../support/project.js";
import { filesOf } from "./blocks.js";

const versioned = (name, columns) =>
  d.table(name, { id: d.id(), ...columns, version: d.integer().notNull().default(1) });
const tables = {
  customers: versioned("customers", { name: d.text().notNull() }),
  tickets: versioned("tickets", {
    customerId: d.integer("customer_id"),
    title: d.text(),
    status: d.text(),
    priority: d.integer(),
    assignee: d.text(),
  }),
  comments: versioned("comments", { ticketId: d.integer("ticket_id"), body: d.text() }),
};
const seed = `insert into customers (id, name) values (1, 'Zenith'), (2, 'Acme');
  insert into tickets (id, customer_id, title, status, priority) values
    (1, 1, 'Printer', 'open', 3), (2, 2, 'Scanner', 'open', 1), (3, 2, 'Plotter', 'closed', 2);
  insert into comments (id, ticket_id, body) values (1, 1, 'Jammed'), (2, 1, 'Again'), (3, 3, 'Fixed')`;

/** Runs one of a page's named code blocks. */
export const runBlock = (page, file) => import(join(project(filesOf(page)).folder, file));

/** As much of the help desk as the samples of reads use, with its client as the global `desk`. */
export async function startDesk({ validate } = {}) {
  const service = defineService("desk", {
    customers: defineEntity("Customer", tables.customers, VERSIONED),
    tickets: defineEntity("Ticket", tables.tickets, VERSIONED),
    comments: defineEntity("Comment", tables.comments, VERSIONED),
  })
    .associations({
      tickets: { customer: { one: "customers", by: ["customerId"] }, comments: { many: "comments", by: ["ticketId"] } },
    })
    .rules("customers", { allow: ["update"] })
    .rules("tickets", { allow: ["update"], ...(validate && { validate }) })
    .rules("comments", { allow: ["insert"] })
    .sync();
  const app = await startApp(d, tables, service, { seed });
  const network = new Network();
  globalThis.desk = await app.client({ fetch: network.fetch });
  onCleanup(() => delete globalThis.desk);
  return { app, network, desk: globalThis.desk };
}
