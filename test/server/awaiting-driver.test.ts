import { describe, expect, it } from "vitest";
import { simulate } from "../simulation/simulate.js";
import { awaitingSqlite } from "../support/awaiting-sqlite.js";
import { column, insert, placesOf, refusal, save, update } from "./changes.js";
import { shop } from "./shop.js";

describe("the SQLite dialect on a driver that awaits", () => {
  it("loses and repeats nothing in the simulation", async () => {
    let edits = 0;
    for (let seed = 1; seed <= 10; seed++) edits += (await simulate(awaitingSqlite, seed)).edits;
    expect(edits).toBeGreaterThan(0);
  });

  it("traces a broken foreign key to its field, and rolls the rest back", async () => {
    const app = await shop(awaitingSqlite).start();
    const changes = [insert("customers", { name: "Dan" }), insert("orders", { customer: 99 })];
    expect(placesOf(await refusal(app.trpc, ...changes))).toEqual([[1, "customer"]]);
    expect(await column(app, "select name from customers order by id")).toEqual(["Ann", "Bob", "Cat"]);
  });

  it("swaps unique values", async () => {
    const app = await shop(awaitingSqlite).start();
    const [ann, bob] = [await app.row("customers", 1), await app.row("customers", 2)];
    await save(app.trpc, update("customers", ann, { name: "Bob" }), update("customers", bob, { name: "Ann" }));
    expect(await column(app, "select name from customers order by id")).toEqual(["Bob", "Ann", "Cat"]);
  });
});
