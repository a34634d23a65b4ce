import { join } from "node:path";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { series } from "../server/changes.js";
import { startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { sqlite as d } from "../support/dialects.js";
import { project } from "../support/project.js";
import { filesOf } from "./blocks.js";

// The page's own code blocks, run against as much of the help desk as they use.

const customers = d.table("customers", { id: d.id(), name: d.text() });
const tickets = d.table("tickets", {
  id: d.id(),
  customerId: d.integer("customer_id"),
  title: d.text(),
  status: d.text(),
  priority: d.integer(),
});
const comments = d.table("comments", { id: d.id(), ticketId: d.integer("ticket_id") });
const service = defineService("helpdesk", {
  customers: defineEntity("Customer", customers),
  tickets: defineEntity("Ticket", tickets),
  comments: defineEntity("Comment", comments),
}).associations({
  tickets: { customer: { one: "customers", by: ["customerId"] }, comments: { many: "comments", by: ["ticketId"] } },
});
const SEED = `insert into customers values (1, 'Zoe'), (2, 'Abe');
  insert into tickets values (1, 1, 'Printer', 'open', 2), (2, 2, 'Mouse', 'open', 1), (3, 2, 'Screen', 'open', 3), (4, 1, 'Fire', 'closed', 4);
  insert into comments values (1, 1), (2, 1), (3, 3)`;

async function run(file, seed = SEED) {
  const app = await startApp(d, { customers, tickets, comments }, service, { seed });
  Object.assign(globalThis, { desk: await app.client(), trpc: { helpdesk: app.plain() } });
  onCleanup(() => delete globalThis.desk && delete globalThis.trpc);
  return import(join(project(filesOf("docs/grids.md")).folder, file));
}

describe("the samples of Grids and totals", () => {
  it("show a grid", async () => {
    expect((await run("grid.ts")).grid).toEqual([
      { title: "Screen", customer: "Abe", comments: 1 },
      { title: "Mouse", customer: "Abe", comments: 0 },
      { title: "Fire", customer: "Zoe", comments: 0 },
      { title: "Printer", customer: "Zoe", comments: 2 },
    ]);
  });

  it("give the totals that the page shows", async () => {
    const [, shown] = /^\/\/ (\[.*\])$/m.exec(filesOf("docs/grids.md")["totals.ts"]);
    expect((await run("totals.ts")).byStatus).toEqual(JSON.parse(shown.replace(/(\w+):/g, '"$1":')));
  });

  it("page through the busiest customers", async () => {
    const seed = `${series(12)} insert into tickets (customer_id) select a.i from n as a join n as b on b.i <= a.i`;
    const { topTen, nextTen } = await run("top-ten.ts", seed);
    expect(topTen.map(({ count }) => count)).toEqual([12, 11, 10, 9, 8, 7, 6, 5, 4, 3]);
    expect(nextTen.map(({ group }) => group.customerId)).toEqual([2, 1]);
  });

  it("work from a plain client", async () => {
    expect(await run("plain.ts")).toMatchObject({
      comments: [0, 1, 2, 0],
      groups: [{ sum: { priority: 4 } }, { sum: { priority: 6 } }],
      next: null,
    });
  });
});
