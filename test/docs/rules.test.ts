import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { column } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { sqlite } from "../support/dialects.js";
import { listen } from "../support/listen.js";
import { project } from "../support/project.js";
import { filesOf } from "./blocks.js";

describe("the page on rules", () => {
  it("has samples that compile, and do what it says", async () => {
    const { folder, ifmatch, typeErrors } = project(filesOf("docs/rules.md"));
    expect((await ifmatch("generate", "service.ts", "--out", "shop.gen.ts")).stderr).toBe("");
    expect(await typeErrors()).toBe("");
    const sample = (name) => import(join(folder, `${name}.ts`));
    const database = await createDatabase(sqlite, { ...(await sample("tables")) });
    const { host, markPaid } = (await sample("webhook")).payments(database.db);
    const server = await listen("shop", host);
    const shop = await (await sample("client")).openShop(server.url);
    onCleanup(async () => {
      await shop.close();
      await host.close();
      await server.close();
    });

    const draft = shop.invoices.add({ total: -5 });
    expect((await failureOf(shop.submit())).message).toBe("invoices.note: Say why this is a credit.");
    shop.invoices.update(draft, { note: "Returned" });
    expect((await failureOf(shop.submit())).message).toBe("invoices.total: Does not match the lines.");
    shop.lines.add({ invoiceId: draft.id, amount: -5 });
    await shop.submit();

    // Both read the same version, so one of them conflicts and reads again.
    await Promise.all([markPaid(1), markPaid(1)]);
    expect(await column(database, "select event from outbox")).toEqual(["paid 1"]);
    expect((await shop.invoices.load()).rows).toMatchObject([{ id: 1, isPaid: true }]);
  });
});
