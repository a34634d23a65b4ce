import { describe, expect, it } from "vitest";
import { hostOn, ordersWithLines } from "../../guest/existing.js";
import { rowsOf, series } from "../../server/changes.js";
import { dialects } from "../../support/dialects.js";
import { BANKER, barredFrom, CLERK, ids, musicOn, pagesOf, refusalOf } from "./music.js";

const BY_CUSTOMER = { customer: { name: "asc" } };
const textOf = (cursor) => Buffer.from(cursor, "base64url").toString();

describe.each(dialects)("order by an association on $name", (d) => {
  const { start } = musicOn(d);

  it("sorts a related row that is missing, out of scope or deleted as null, and keeps it out of cursors", async () => {
    const { trpc, clerk } = await start();
    expect(ids(await rowsOf(trpc, "invoices", { orderBy: BY_CUSTOMER }))).toEqual([4, 5, 7, 2, 8, 1, 6, 3]);
    for (const [direction, expected] of [
      ["asc", [3, 4, 5, 7, 2, 1, 6]],
      ["desc", [1, 6, 2, 3, 4, 5, 7]],
    ]) {
      const orderBy = { customer: { name: direction } };
      const pages = await pagesOf((after) => clerk.invoices.load.query({ orderBy, take: 1, after }));
      expect(pages.flatMap(({ rows }) => ids(rows))).toEqual(expected);
      const cursors = pages.map(({ next }) => textOf(next ?? "")).join();
      expect(cursors).toContain("Moe");
      expect(cursors).not.toMatch(/Secret|Gone/);
    }
  });

  it("follows a path, also back into the same table, and stops at a hidden step", async () => {
    const { clerk } = await start();
    const orderBy = [{ customer: { agent: { boss: { name: "desc" } } } }, { total: "desc" }];
    // Invoice 7's agent is hidden, though that agent's boss is not.
    expect(ids(await rowsOf(clerk, "invoices", { orderBy }))).toEqual([6, 1, 2, 3, 4, 5, 7]);
    expect(ids(await rowsOf(clerk, "staff", { orderBy: { boss: { name: "asc" } } }))).toEqual([1, 3, 2]);
  });

  it("works with filters, totals, skip and named queries, for the generated client too", async () => {
    const { clerk, client } = await start();
    const orderBy = { customer: { name: "desc" } };
    const where = { customer: { is: { name: { ne: null } } } };
    const page = await clerk.invoices.load.query({ where, orderBy, skip: 1, count: true });
    expect([ids(page.rows), page.total]).toEqual([[6, 2], 3]);
    const above = await pagesOf((after) => clerk.invoices.queries.above.query({ input: 1, orderBy, take: 1, after }));
    expect(above.flatMap(({ rows }) => ids(rows))).toEqual([2, 3, 5]);
    expect(ids((await clerk.invoices.queries.in.query({ input: "Chile", orderBy })).rows)).toEqual([6, 3]);
    const shop = await client({ user: CLERK });
    expect(ids((await shop.invoices.load({ orderBy, take: 3 })).rows)).toEqual([1, 6, 2]);
  });

  it("sorts a composition's children by their parent, with its version on each", async () => {
    const { service, script } = ordersWithLines(d);
    const more = "insert into orders (id, note, version) values (2, 'a', 7); insert into lines values (3, 2, 'rye');";
    const linked = service.associations({ lines: { order: { one: "orders", by: ["order_id"] } } });
    const { trpc } = await hostOn(d, script + more, linked);
    expect(await rowsOf(trpc, "lines", { orderBy: { order: { note: "desc" } }, take: 2 })).toEqual([
      { id: 3, order_id: 2, item: "rye", $parentVersion: 7 },
      { id: 1, order_id: 1, item: "tea", $parentVersion: 1 },
    ]);
  });

  it("needs leave to read each set on the path", async () => {
    const { plain } = await start();
    const orderBy = { customer: { agent: { name: "asc" } } };
    for (const set of ["customers", "staff"]) {
      const refusal = await refusalOf(rowsOf(plain(barredFrom(set)), "invoices", { orderBy }));
      expect(refusal).toMatchObject({ code: "FORBIDDEN", message: `You may not read ${set}.` });
    }
  });

  it("takes a hidden field for an unknown one, and refuses what has no order", async () => {
    const { plain, clerk } = await start();
    const messageFor = async (orderBy) => (await refusalOf(rowsOf(clerk, "invoices", { orderBy }))).message;
    const unknown = await messageFor({ customer: { nothing: "asc" } });
    expect(await messageFor({ customer: { credit: "asc" } })).toBe(unknown.replace("nothing", "credit"));
    expect(await messageFor({ customer: { photo: "asc" } })).toMatch(/Customer.photo is lazy/);
    expect(await messageFor({ lines: { id: "asc" } })).toMatch(/leads to many rows/);
    expect(await messageFor({ customer: "asc" })).toMatch(/Sort by a field of customer/);

    const options = { orderBy: { customer: { credit: "desc" } }, take: 2 };
    const { rows, next } = await plain(BANKER).invoices.load.query(options);
    expect(ids(rows)).toEqual([7, 2]);
    expect(await refusalOf(rowsOf(clerk, "invoices", { ...options, after: next }))).toMatchObject({
      code: "BAD_REQUEST",
    });
  });

  it("refuses another order's cursor, and writes a plain order's as it always has", async () => {
    const { clerk } = await start();
    const { next } = await clerk.staff.load.query({ orderBy: { name: "desc" }, take: 1 });
    expect(textOf(next)).toBe(`["a",1,"staff:-name,id","Zoe",${d.name === "sqlite" ? "1" : '"1"'}]`);
    const refusal = await refusalOf(rowsOf(clerk, "staff", { orderBy: { boss: { name: "desc" } }, after: next }));
    expect(refusal.message).toMatch(/with the same orderBy/);
  });

  it("takes one statement, up to a limit on its joins", async () => {
    const { clerk, statementsOf } = await start({ limits: { maxOrderAssociations: 2 } });
    const orderBy = [{ customer: { name: "asc", agent: { name: "asc" } } }, { customer: { id: "desc" } }];
    const statements = await statementsOf(() => rowsOf(clerk, "invoices", { orderBy }));
    expect(statements.map((text) => text.match(/ join /g).length)).toEqual([2]);
    const deeper = { customer: { agent: { boss: { name: "asc" } } } };
    expect(await refusalOf(rowsOf(clerk, "invoices", { orderBy: deeper }))).toMatchObject({
      code: "PAYLOAD_TOO_LARGE",
      limit: "maxOrderAssociations",
    });
  });

  it("ends a page early if the values that it is sorted by are large", async () => {
    const seed = `insert into customers (id, name) values (1, '${"x".repeat(1000)}');
      ${series(40)} insert into invoices (id, customer_id) select i, 1 from n`;
    const { trpc } = await start({ seed, limits: { maxReplyBytes: 40_000 } });
    const pages = await pagesOf((after) => trpc.invoices.load.query({ orderBy: BY_CUSTOMER, after }));
    expect(pages.length).toBeGreaterThan(3);
    expect(pages.flatMap(({ rows }) => rows)).toHaveLength(40);
  });
});
