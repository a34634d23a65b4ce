import { describe, expect, it } from "vitest";
import { series } from "../../server/changes.js";
import { dialects, sqlite } from "../../support/dialects.js";
import { BANKER, barredFrom, CLERK, musicOn, pagesOf, refusalOf } from "./music.js";

const groupsOf = async (trpc, options, set = "invoices") => (await trpc[set].aggregate.query(options)).groups;
/** Invoices with these values in one column. */
const withValues = (column, values) =>
  `insert into invoices (id, ${column}) values ${values.map((value, at) => `(${at}, ${value})`)}`;

describe.each(dialects)("aggregate on $name", (d) => {
  const { start } = musicOn(d);

  it("groups the rows that a load would show, with null as the first group", async () => {
    const { clerk, client } = await start();
    const options = {
      groupBy: ["country"],
      count: true,
      sum: ["total"],
      avg: ["quantity"],
      min: ["total"],
      max: ["id"],
    };
    const group = (country, count, sum, avg, min, max) => {
      return {
        group: { country },
        count,
        sum: { total: sum },
        avg: { quantity: avg },
        min: { total: min },
        max: { id: max },
      };
    };
    const expected = [
      group(null, 2, "1.99", 3, "1.99", 5),
      group("Chile", 2, "15.26", 2.5, "5.01", 6),
      group("Norway", 2, "0.3", 1.5, "0.1", 2),
      group("Peru", 1, null, null, null, 7),
    ];
    expect(await clerk.invoices.aggregate.query(options)).toEqual({ groups: expected, next: null });
    expect((await clerk.invoices.aggregateByPost.mutate(options)).groups).toEqual(expected);
    expect(await (await client({ user: CLERK })).invoices.aggregate(options)).toEqual(expected);
    expect(await groupsOf(clerk, { count: true }, "customers")).toEqual([{ group: {}, count: 3 }]);
  });

  it("gives one group without groupBy, even of no rows", async () => {
    const { clerk } = await start();
    const options = { count: true, sum: ["total", "points"], max: ["country"], orderBy: { count: "asc" } };
    expect(await groupsOf(clerk, { ...options, where: { id: 0 } })).toEqual([
      { group: {}, count: 0, sum: { total: null, points: null }, max: { country: null } },
    ]);
    expect(await groupsOf(clerk, { groupBy: ["country"], where: { id: 0 } })).toEqual([]);
  });

  it("filters through associations, under their scopes and permissions", async () => {
    const { trpc, clerk, plain } = await start();
    const options = { where: { customer: { is: { name: "Secret" } } }, count: true };
    expect(await groupsOf(trpc, options)).toMatchObject([{ count: 1 }]);
    expect(await groupsOf(clerk, options)).toMatchObject([{ count: 0 }]);
    for (const set of ["invoices", "customers"])
      expect(await refusalOf(groupsOf(plain(barredFrom(set)), options))).toMatchObject({ code: "FORBIDDEN" });
  });

  it("runs downloadRequest and onTransaction as a load does", async () => {
    const calls = [];
    const extend = (service) =>
      service
        .intercept({ downloadRequest: ({ set }) => void calls.push(set) })
        .onTransaction(({ ctx }) => void calls.push(ctx.user.id));
    const { clerk } = await start({ extend });
    await groupsOf(clerk, { where: { lines: { some: {} } }, count: true });
    expect(calls).toEqual(["invoices", "lines", "clerk"]);
  });

  it("sorts by a measure, also one that it does not give, and pages through ties and nulls", async () => {
    const { clerk } = await start();
    const customersBy = async (orderBy) => {
      const pages = await pagesOf((after) =>
        clerk.invoices.aggregate.query({ groupBy: ["customer_id"], orderBy, take: 2, after }),
      );
      expect(pages).toHaveLength(3);
      return pages.flatMap(({ groups }) => groups.map(({ group }) => group.customer_id));
    };
    expect(await customersBy({ sum: { total: "desc" } })).toEqual([3, 1, 4, 2, null, 5]);
    expect(await customersBy([{ count: "desc" }, { group: { customer_id: "desc" } }])).toEqual([1, 5, 4, 3, 2, null]);
    expect(await customersBy({ max: { country: "asc" } })).toEqual([null, 4, 3, 1, 2, 5]);
  });

  it("takes one statement, and refuses more groups than its limit unless it is paged", async () => {
    const seed = `${series(30)} insert into invoices (id, quantity) select i, i % 4 from n`;
    const { trpc, statementsOf } = await start({ seed, limits: { maxGroups: 4, maxAggregateFields: 3 } });
    const atTheLimits = async () =>
      expect(await groupsOf(trpc, { groupBy: ["quantity"], count: true, sum: ["total"] })).toHaveLength(4);
    expect(await statementsOf(atTheLimits)).toHaveLength(1);
    expect(await groupsOf(trpc, { groupBy: ["id"], take: 4 })).toHaveLength(4);
    for (const [options, limit] of [
      [{ groupBy: ["id"] }, "maxGroups"],
      [{ groupBy: ["quantity"], take: 5 }, "maxGroups"],
      [{ groupBy: ["quantity"], count: true, sum: ["total"], orderBy: { min: { id: "asc" } } }, "maxAggregateFields"],
    ])
      expect(await refusalOf(groupsOf(trpc, options))).toMatchObject({ code: "PAYLOAD_TOO_LARGE", limit });
  });

  it("refuses groups that are too large for a reply", async () => {
    const seed = `${series(10)} insert into invoices (id, country) select i, '${"x".repeat(1000)}' from n`;
    const { trpc } = await start({ seed, limits: { maxReplyBytes: 5000 } });
    const options = { groupBy: ["id"], max: ["country"] };
    expect(await refusalOf(groupsOf(trpc, options))).toMatchObject({ limit: "maxReplyBytes" });
    expect(await groupsOf(trpc, { ...options, take: 4 })).toHaveLength(4);
  });

  it("takes a hidden field for an unknown one wherever it is named, and refuses a lazy one", async () => {
    const { clerk, plain } = await start();
    const uses = (field) => [
      ...["groupBy", "sum", "avg", "min", "max"].map((option) => ({ [option]: [field] })),
      ...["group", "sum", "avg", "min", "max"].map((op) => ({
        groupBy: ["id"],
        orderBy: { [op]: { [field]: "asc" } },
      })),
    ];
    const messagesFor = (all) =>
      Promise.all(all.map(async (options) => (await refusalOf(groupsOf(clerk, options, "customers"))).message));
    const withFilters = (field) => [
      ...uses(field),
      { count: true, where: { [field]: 1 } },
      { count: true, where: { invoices: { some: { customer: { is: { [field]: 1 } } } } } },
    ];
    const unknown = await messagesFor(withFilters("nothing"));
    expect(await messagesFor(withFilters("credit"))).toEqual(unknown.map((each) => each.replace("nothing", "credit")));
    for (const message of await messagesFor(uses("photo"))) expect(message).toMatch(/Customer.photo, which is lazy/);
    expect(await groupsOf(plain(BANKER), { sum: ["credit"] }, "customers")).toEqual([
      { group: {}, sum: { credit: 90 } },
    ]);
  });

  it("names what is wrong with its options", async () => {
    const { clerk } = await start();
    const { next } = await clerk.invoices.aggregate.query({ groupBy: ["country"], take: 1 });
    for (const [options, message] of [
      [{}, /needs at least one of/],
      [{ count: "yes" }, /"count" must be true or false/],
      [{ count: true, skip: 1 }, /has no "skip"/],
      [{ sum: "total" }, /"sum" must be an array/],
      [{ avg: ["country"] }, /Invoice.country, which is not a number/],
      [{ groupBy: ["country"], orderBy: { country: "asc" } }, /no "country" to sort by. Use { group: {/],
      [{ groupBy: ["country"], orderBy: { group: { id: "asc" } } }, /only if "groupBy" names it/],
      [{ groupBy: ["country"], orderBy: { sum: "desc" } }, /orderBy takes/],
      [{ groupBy: ["country"], orderBy: { count: 1 } }, /"asc" or "desc"/],
      [{ groupBy: ["paid"], after: next }, /same groupBy and orderBy/],
    ])
      expect(await refusalOf(groupsOf(clerk, options))).toMatchObject({
        code: "BAD_REQUEST",
        message: expect.stringMatching(message),
      });
  });

  it("adds decimals with no drift, whatever their size", async () => {
    const odd = ["0.30000000000000004", "0.00000001", "-12345678901234.5", "1e21"];
    const seed = `${withValues("total", odd)}; ${series(3000)} insert into invoices (id, total) select i + 9, -0.07 from n`;
    const { trpc } = await start({ seed });
    const [{ sum, avg }] = await groupsOf(trpc, { sum: ["total"], avg: ["total"] });
    expect(sum.total).toBe("999999987654321098555.80000001000000004");
    expect(avg.total).toBe("332889476582663481.543209054597203728375499334221039");
  });

  it("adds bigints past 64 bits", async () => {
    const most = 2n ** 63n - 1n;
    const { trpc } = await start({ seed: withValues("points", [most, most, most - 1n, -5]) });
    expect(await groupsOf(trpc, { sum: ["points"], avg: ["points"], max: ["points"] })).toEqual([
      { group: {}, sum: { points: 3n * most - 6n }, avg: { points: "6917529027641081853.75" }, max: { points: most } },
    ]);
  });

  it("refuses a sum that a number cannot hold, and gives its mean", async () => {
    const safe = Number.MAX_SAFE_INTEGER;
    const { trpc } = await start({ seed: withValues("quantity", [safe, safe, -safe]) });
    expect(await groupsOf(trpc, { sum: ["quantity"] })).toMatchObject([{ sum: { quantity: safe } }]);
    const where = { quantity: { gt: 0 } };
    expect((await refusalOf(groupsOf(trpc, { where, sum: ["quantity"] }))).message).toMatch(
      /Invoice.quantity .* past 2\^53/,
    );
    expect(await groupsOf(trpc, { where, avg: ["quantity"] })).toMatchObject([{ avg: { quantity: safe } }]);
  });

  if (d !== sqlite) {
    it("passes on a sum that is not a number", async () => {
      const { trpc } = await start({ seed: withValues("total", [1, "'NaN'"]) });
      const [{ sum, avg }] = await groupsOf(trpc, { sum: ["total"], avg: ["total"] });
      expect([sum.total, avg.total]).toEqual(["NaN", "NaN"]);
    });
    return;
  }

  it("refuses what SQLite cannot add exactly", async () => {
    const seed = `${series(20_000)} insert into invoices (id, total) select i, 50000000000.01 from n;
      insert into invoices (id, total, points) values (-1, 'n/a, 5', 1.5), (-2, 9e999, null)`;
    const { trpc } = await start({ seed });
    const messageFor = async (id, field) => (await refusalOf(groupsOf(trpc, { where: { id }, sum: [field] }))).message;
    expect(await messageFor({ gt: 0 }, "total")).toMatch(/past the 64 bits/);
    expect(await messageFor(-1, "total")).toMatch(/Invoice.total .* no finite number/);
    expect(await messageFor(-2, "total")).toMatch(/Invoice.total .* no finite number/);
    expect(await messageFor(-1, "points")).toMatch(/Invoice.points .* no whole number/);
  });

  it("never adds up only some of the values that have many places", async () => {
    const seed = `${series(1000)} insert into invoices (id, total) select i, 0.00001 from n`;
    const { trpc } = await start({ seed, limits: { maxReplyBytes: 5000 } });
    expect(await refusalOf(groupsOf(trpc, { sum: ["total"] }))).toMatchObject({ limit: "maxReplyBytes" });
    expect(await groupsOf(trpc, { where: { id: { lte: 100 } }, sum: ["total"] })).toMatchObject([
      { sum: { total: "0.001" } },
    ]);
  });

  it("puts every stored value that is read as false in one group", async () => {
    const { trpc } = await start({ seed: withValues("paid", [0, 1, 2, "'true'", "null"]) });
    const groups = await groupsOf(trpc, { groupBy: ["paid"], count: true });
    expect(groups.map(({ group, count }) => [group.paid, count])).toEqual([
      [null, 1],
      [false, 3],
      [true, 1],
    ]);
  });
});
