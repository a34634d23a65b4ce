import * as pg from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, startApp } from "../support/app.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { clientSource } from "../support/generated.js";
import { startShop } from "./shop.js";

const onConflict = ({ kind, values, merged, overlap }) =>
  kind === "update-update" && overlap.length === 0
    ? { resolution: "Merge", merged: { ...values, ...merged } }
    : undefined;
const MERGING = { entity: { roundtripOriginal: true }, rules: { onConflict } };

describe.each(dialects)("the server's onConflict on $name", (d) => {
  it("gets the merged values, and counts each queued edit once", async () => {
    const { me, edit, take, saveElsewhere, network } = await startShop(d, MERGING);
    edit({ name: "Mine", labels: ["a", "b"], stock: 9 });
    await me.enqueue();
    take(2);
    await saveElsewhere({ about: "Theirs", labels: [], stock: 9 });
    network.dropReply("submit");
    await failureOf(me.submit());
    await me.submit();
    expect(me.items.get(1)).toMatchObject({ name: "Mine", about: "Theirs", labels: ["b"], stock: 6 });
  });

  it("gets an overlap where the original did not travel", async () => {
    const seen = [];
    const { me, take, takeElsewhere } = await startShop(d, { rules: { onConflict: (event) => void seen.push(event) } });
    take(1);
    await takeElsewhere(1);
    await failureOf(me.submit());
    expect(seen.map(({ merged, overlap }) => [merged, overlap])).toEqual([[{}, ["stock"]]]);
  });

  it("has its merged value validated", async () => {
    const { me, take, takeElsewhere } = await startShop(d, MERGING);
    take(6);
    await takeElsewhere(6);
    expect((await failureOf(me.submit())).issues).toMatchObject([{ message: "Out of stock." }]);
  });
});

describe("the merge attribute", () => {
  const accounts = pg.pgTable("accounts", {
    id: postgres.id(),
    balance: pg.numeric({ precision: 30, scale: 2 }),
    visits: pg.bigint({ mode: "bigint" }),
    roles: pg.text().array(),
    plan: pg.text({ enum: ["a", "b"] }),
    token: pg.uuid(),
  });
  const serviceWith = (fields, options = { concurrencyCheck: "whenChanged" }) =>
    defineService("bank", { accounts: defineEntity("Account", accounts, { ...options, fields }) }).rules("accounts", {
      allow: ["update"],
    });

  it.runIf(dialects.includes(postgres))("is exact on PostgreSQL's decimals, bigints and arrays", async () => {
    const service = serviceWith({ balance: { merge: "sum" }, visits: { merge: "sum" }, roles: { merge: "set" } });
    const seed =
      "insert into accounts (id, balance, visits, roles) values (1, 90071992547409930.1, 9007199254740993, '{a}')";
    const app = await startApp(postgres, { accounts }, service, { seed });
    const bank = await app.client();
    const [row] = (await bank.accounts.load()).rows;
    bank.accounts.update(row, { balance: "90071992547409930.2", visits: row.visits + 1n, roles: ["a", "b"] });
    await app.sql("update accounts set balance = balance + 0.1, visits = visits + 1, roles = '{c}'");
    const { saved } = await bank.submit({ onConflict: "Merge" });
    expect(saved[0].row).toMatchObject({
      balance: "90071992547409930.30",
      visits: 9007199254740995n,
      roles: ["c", "b"],
    });
  });

  it.each([
    [{ balance: { merge: "text" } }, /Account.balance cannot merge as "text"/],
    [{ plan: { merge: "text" } }, /takes a text column/],
    [{ token: { merge: "text" } }, /takes a text column/],
    [{ roles: { merge: "json" } }, /takes a JSON column/],
    [{ visits: { merge: "set" } }, /takes an array or a JSON column/],
    [{ plan: { merge: "sum" } }, /takes a number column/],
    [{ visits: { merge: true } }, /unknown "merge"/],
    [{ id: { merge: "sum" } }, /nothing to merge/],
    [{ visits: { merge: "sum", readOnly: true } }, /nothing to merge/],
  ])("refuses %j", (fields, message) => {
    expect(() => serviceWith(fields)).toThrow(message);
  });

  it.each([
    ["the last write wins", {}, { lastWriteWins: true }],
    ["only edits of another field are checked", { plan: { concurrencyCheck: "whenChanged" } }, {}],
  ])("is refused where %s", (_, fields, options) => {
    const generate = () => clientSource(serviceWith({ ...fields, visits: { merge: "sum" } }, options));
    expect(generate).toThrow(/Account.visits has "merge", but no token/);
  });

  it("needs no token of its own in a composition's child", () => {
    const orders = sqlite.table("orders", { id: sqlite.id(), version: sqlite.integer() });
    const lines = sqlite.table("lines", {
      id: sqlite.id(),
      orderId: sqlite.integer().notNull(),
      count: sqlite.integer(),
    });
    const service = defineService("shop", {
      orders: defineEntity("Order", orders, { fields: { version: { timestamp: true } } }),
      lines: defineEntity("Line", lines, { fields: { count: { merge: "sum" } } }),
    })
      .associations({ orders: { lines: { many: "lines", by: ["orderId"], composition: true } } })
      .rules("orders", { allow: ["update"] });
    expect(clientSource(service)).toContain("{ merges: { sum: runtime.mergeSum } }");
  });
});
