import { describe, expect, it } from "vitest";
import { until } from "../observers/bind.js";
import { failureOf } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { runBlock, startDesk } from "./desk.js";

const run = (file) => runBlock("docs/client.md", file);

describe("the client's page", () => {
  it("sorts, counts and adds up", async () => {
    const { desk } = await startDesk();
    const { lines, byStatus, byCustomer } = await run("overview.ts");
    expect(lines).toEqual(["Plotter (1)", "Scanner (0)", "Printer (2)"]);
    expect(byStatus).toContainEqual({ group: { status: "open" }, count: 2, max: { priority: 3 } });
    expect(byCustomer().map(({ id }) => id)).toEqual([2, 3, 1]);
    desk.customers.update(desk.customers.get(1), { name: "Abacus" });
    expect(byCustomer().map(({ id }) => id)).toEqual([1, 2, 3]);
  });

  it("says that it shows what the device has", async () => {
    const { desk, network } = await startDesk();
    await desk.tickets.load({ take: 1 });
    network.isOffline = true;
    const { list, caption } = await run("open-tickets.ts");
    onCleanup(list.close);
    await until(() => expect(caption()).toBe("1 open, as far as this device knows"));
    network.isOffline = false;
    await until(() => expect(caption()).toBe("2 open"));
  });

  it("runs one check on both sides", async () => {
    const { checkTicket, options } = await run("checks.ts");
    const { app, desk, network } = await startDesk({ validate: checkTicket });
    const checked = await app.client({ ...options, fetch: network.fetch });
    for (const [client, submits] of [
      [checked, 0],
      [desk, 1],
    ]) {
      const [ticket] = (await client.tickets.load()).rows;
      client.tickets.update(ticket, { ...ticket, status: "closed" });
      await failureOf(client.submit());
      expect(client.tickets.entry(ticket).errors).toEqual([{ field: "assignee", message: "Assign it first." }]);
      expect(network.messages("submit")).toHaveLength(submits);
    }
  });
});
