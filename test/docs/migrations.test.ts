import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { edit, openShop, release, renameColumn } from "../revisions/deploys.js";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { project } from "../support/project.js";
import { filesOf } from "./blocks.js";

const MISTAKES = `
import { shop } from "./service.js";
type Old = { items: { cents: number } };
// @ts-expect-error an upgrade cannot wait
shop.revision(3, { upgrade: async ({ values }) => values });
// @ts-expect-error it gives the whole replacement
shop.revision(3, { upgrade: () => {} });
// @ts-expect-error the older rows had no such field
shop.revision<Old>(3, { upgrade: ({ values }) => ({ cents: values.price }) });
// @ts-expect-error the service has no such set
shop.revision(3, { upgrade: ({ set, values }) => (set === "things" ? {} : values) });
`;

describe("the page on changing a schema", () => {
  it("has samples that compile, and do what it says", async () => {
    const { folder, ifmatch, typeErrors } = project({ ...filesOf("docs/migrations.md"), "mistakes.ts": MISTAKES });
    expect((await ifmatch("generate", "service.ts", "--out", "shop.gen.ts")).stderr).toBe("");
    expect(await typeErrors()).toBe("");
    const sample = (name) => import(join(folder, `${name}.ts`));

    const first = release(sqlite);
    const shop = await openShop(sqlite, first);
    const [tab, offerReload] = [await shop.tab(first), vi.fn()];
    (await sample("notice")).whenOutdated(tab, offerReload);
    await tab.sync();
    edit(tab, 1, { price: 2 });
    expect(offerReload).not.toHaveBeenCalled();
    await shop.deploy({ service: (await sample("service")).shop }, renameColumn("price", "cents"));
    await tab.submit();
    expect(await shop.rows()).toMatchObject([{ cents: 200 }, {}]);
    expect(offerReload).toHaveBeenCalled();

    await shop.deploy({ service: (await sample("next-release")).next });
    edit(tab, 1, { price: 0 });
    expect(await failureOf(tab.submit())).toMatchObject({
      reason: "OUTDATED",
      message: "items: Items can no longer be free.",
    });
  });
});
