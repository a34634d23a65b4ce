import { join } from "node:path";
import { expect, it } from "vitest";
import { startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { sqlite } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { project } from "../support/project.js";
import { filesOf } from "./blocks.js";

const MUST_NOT_COMPILE = `import { accessOf } from "ifmatch/client";
import type { Product, ShopClient } from "./shop.gen.js";
import { shop as service } from "./shop.js";
declare const shop: ShopClient, product: Product;
// @ts-expect-error a row may lack it
export const cost: number | null = product.cost;
// @ts-expect-error it is not restricted
(await accessOf(shop.products)).name;
// @ts-expect-error it is not lazy
await shop.products.load({ with: ["name"] });
// @ts-expect-error it is no level
service.rules("products", { access: () => ({ cost: "all" }) });
`;

it("runs the samples of the page on restricted and lazy fields", async () => {
  const { folder, ifmatch, typeErrors } = project({ ...filesOf("docs/fields.md"), "refused.ts": MUST_NOT_COMPILE });
  expect((await ifmatch("generate", "shop.ts", "--out", "shop.gen.ts")).code).toBe(0);
  expect(await typeErrors()).toBe("");
  const { shop, products } = await import(join(folder, "shop.ts"));
  const { productPage, openCatalogue } = await import(join(folder, "screen.ts"));
  const app = await startApp(sqlite, { products }, shop, {
    seed: "insert into products values (1, 'Lamp', 12, x'0102', 1)",
  });
  const photo = new Uint8Array([1, 2]);

  const pageOf = async (isBuyer) => productPage(await app.client({ user: { isBuyer } }), 1);
  expect(await pageOf(true)).toMatchObject({ product: { cost: 12, photo }, showsCost: true, editsCost: true });
  const product = { id: 1, name: "Lamp", photo, version: expect.any(Number) };
  expect(await pageOf(false)).toEqual({ product, showsCost: false, editsCost: false });

  const catalogue = await openCatalogue(app.url, as({ isBuyer: false }));
  onCleanup(catalogue.close);
  await catalogue.sync();
  expect(catalogue.products.list()).toEqual([product]);
});
