import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { dialects } from "../../support/dialects.js";
import { runsOn } from "../../support/drivers.js";
import { runs } from "../../support/runs.js";
import { ids, musicOn, pagesOf } from "./music.js";

// The same random rows are in the database and in arrays, where plain JavaScript works out what each read must give.

const oneOf = fc.constantFrom;
const orNull = (values) => fc.option(values, { freq: 5 });
const upTo = (max) => orNull(fc.integer({ min: 1, max }));
const name = orNull(oneOf("ann", "bob", "cat", ""));
const team = oneOf(1, 1, 1, 2);
const direction = oneOf("asc", "desc");

/** Decimals as bigints, in units of 10^-SCALE. */
const SCALE = 40;
const ONE = 10n ** BigInt(SCALE);
const unitsOf = (value) => {
  const [whole, fraction = ""] = String(value).split(".");
  return BigInt(whole + fraction.padEnd(SCALE, "0"));
};

const SHAPES = {
  staff: [6, { name, boss_id: upTo(7), team }],
  customers: [10, { name, rep: upTo(7), team, deleted: oneOf(null, null, null, 1) }],
  invoices: [
    40,
    {
      customer_id: upTo(11),
      country: name,
      total: orNull(oneOf("0.1", "0.2", "0.3", "-0.07", "19.99", "5", "0.015625", "-1234567.8901")),
      quantity: upTo(4),
      points: orNull(oneOf(-(2n ** 55n), 2n ** 53n, 2n ** 53n + 1n, -1n, 7n)),
      paid: orNull(fc.boolean()),
      team,
    },
  ],
};

function world() {
  const tables = Object.entries(SHAPES).map(([table, [numRuns, shape]], at) => {
    const rows = fc.sample(fc.record(shape), { seed: runs(1).seed + at, numRuns, unbiased: true });
    return [table, rows.map((row, index) => ({ ...row, id: index + 1 }))];
  });
  const literal = (value) => (typeof value === "string" ? `'${value}'` : String(value));
  const inserts = tables.map(([table, rows]) => {
    const tuples = rows.map((row) => `(${Object.values(row).map(literal)})`);
    return `insert into ${table} (${Object.keys(rows[0])}) values ${tuples};`;
  });
  const seen = tables.map(([table, rows]) => [table, rows.filter((row) => row.team !== 2 && !row.deleted)]);
  return { seed: inserts.join(""), seen: Object.fromEntries(seen) };
}

const rankOf = (field, value) => (field === "total" && value !== null ? unitsOf(value) : value);
const compare = (a, b) => (a === b ? 0 : a === null ? -1 : b === null ? 1 : a < b ? -1 : 1);
/** `keys` are pairs of a function that gives an item's rank, and a direction. */
const sorted = (items, keys) =>
  items.toSorted((a, b) =>
    keys.reduce((order, [rank, way]) => order || compare(rank(a), rank(b)) * (way === "asc" ? 1 : -1), 0),
  );

const LINKS = { customer: ["customer_id", "customers"], agent: ["rep", "staff"], boss: ["boss_id", "staff"] };
const PATHS = ["total", "paid", "customer.name", "customer.rep", "customer.agent.name", "customer.agent.boss.name"];

const AMOUNTS = ["total", "quantity", "points"];
const FIELDS = [...AMOUNTS, "country", "paid", "customer_id"];

/** A measure of some rows. Sums and means are in units, and a mean is cut off after those. */
function measure(rows, op, field) {
  if (op === "count") return rows.length;
  const values = rows.map((row) => row[field]).filter((value) => value !== null);
  if (values.length === 0) return null;
  if (op === "sum") return values.reduce((sum, value) => sum + unitsOf(value), 0n);
  if (op === "avg") return measure(rows, "sum", field) / BigInt(values.length);
  return sorted(values, [[(value) => rankOf(field, value), op === "max" ? "desc" : "asc"]])[0];
}

describe.each(dialects)("random reads on $name", (d) => {
  const { start } = musicOn(d);

  it("page through an order by associations as JavaScript sorts", async () => {
    const { seed, seen } = world();
    const { clerk } = await start({ seed });
    const follow = (row, [step, ...rest]) => {
      if (!row) return null;
      if (rest.length === 0) return rankOf(step, row[step]);
      const [by, set] = LINKS[step];
      return follow(
        seen[set].find(({ id }) => id === row[by]),
        rest,
      );
    };
    const order = fc.array(fc.tuple(oneOf(...PATHS.map((path) => path.split("."))), direction), {
      minLength: 1,
      maxLength: 3,
    });
    const property = fc.asyncProperty(order, fc.integer({ min: 3, max: 15 }), async (sorts, take) => {
      const orderBy = sorts.map(([path, way]) => path.reduceRight((inner, step) => ({ [step]: inner }), way));
      const pages = await pagesOf((after) => clerk.invoices.load.query({ orderBy, take, after }));
      const expected = sorted(
        seen.invoices,
        sorts.map(([path, way]) => [(row) => follow(row, path), way]),
      );
      expect(pages.flatMap(({ rows }) => ids(rows))).toEqual(ids(expected));
    });
    await fc.assert(property, runs(30));
  });

  it("page through the groups that JavaScript makes", async () => {
    const { seed, seen } = world();
    const { clerk } = await start({ seed });
    const sort = fc.oneof(
      fc.tuple(oneOf("count"), oneOf(undefined), direction),
      fc.tuple(oneOf("sum"), oneOf(...AMOUNTS), direction),
      fc.tuple(oneOf("avg"), oneOf("total", "quantity"), direction),
      fc.tuple(oneOf("min", "max"), oneOf(...FIELDS), direction),
    );
    const request = fc.record({
      groupBy: fc.shuffledSubarray(FIELDS, { maxLength: 2 }),
      sorts: fc.array(sort, { maxLength: 2 }),
      least: fc.integer({ min: 0, max: 20 }),
      take: fc.integer({ min: 2, max: 10 }),
    });
    const property = fc.asyncProperty(request, async ({ groupBy, sorts, least, take }) => {
      const orderBy = sorts.map(([op, field, way]) => ({ [op]: field ? { [field]: way } : way }));
      const measures = { count: true, sum: AMOUNTS, avg: AMOUNTS, min: FIELDS.slice(1), max: FIELDS.slice(0, -1) };
      const options = { where: { id: { gt: least } }, groupBy, ...measures, orderBy, take };
      const pages = await pagesOf((after) => clerk.invoices.aggregate.query({ ...options, after }));
      const groups = pages.flatMap((page) => page.groups);

      const byKey = new Map();
      for (const row of seen.invoices.filter(({ id }) => id > least)) {
        const key = groupBy.map((field) => String(row[field])).join();
        byKey.set(key, [...(byKey.get(key) ?? []), row]);
      }
      const rank = (op, field) => (rows) => rankOf(op === "min" || op === "max" ? field : op, measure(rows, op, field));
      const expected = sorted(
        [...byKey.values()],
        [
          ...sorts.map(([op, field, way]) => [rank(op, field), way]),
          ...groupBy.map((field) => [rank("min", field), "asc"]),
        ],
      );

      const each = (fields, value) => Object.fromEntries(fields.map((field) => [field, value(field)]));
      const inUnits = (value) => (value === null ? null : unitsOf(value));
      expect(
        groups.map(({ avg, sum, ...rest }) => ({ ...rest, sum: each(AMOUNTS, (field) => inUnits(sum[field])) })),
      ).toEqual(
        expected.map((rows) => ({
          group: each(groupBy, (field) => rows[0][field]),
          count: rows.length,
          sum: each(AMOUNTS, (field) => measure(rows, "sum", field)),
          min: each(measures.min, (field) => measure(rows, "min", field)),
          max: each(measures.max, (field) => measure(rows, "max", field)),
        })),
      );
      for (const [at, { avg }] of groups.entries()) {
        for (const field of AMOUNTS) {
          const mean = measure(expected[at], "avg", field);
          expect(avg[field] === null).toBe(mean === null);
          const error = mean === null ? 0 : Math.abs(Number(unitsOf(avg[field]) - mean) / Number(ONE));
          expect(error).toBeLessThanOrEqual(field === "quantity" ? 5e-16 : 5e-17);
        }
      }
    });
    await fc.assert(property, runs(50));
  });

  it("add up any decimal as a load shows it", async () => {
    // The manual says that D1 misprints the last digit of anything smaller.
    const least = runsOn("d1") ? 1e-80 : 0;
    const floats = fc.double({ min: -1e15, max: 1e15, noNaN: true }).filter((value) => Math.abs(value) >= least);
    const money = fc
      .tuple(fc.maxSafeInteger(), fc.integer({ min: 0, max: 8 }))
      .map(([units, places]) => units / 10 ** places);
    const small = fc.integer().map((units) => units / 10_000);
    const values = fc.sample(fc.oneof(floats, money, small), { ...runs(600), unbiased: true });
    const seed = `insert into invoices (id, total) values ${values.map((value, at) => `(${at}, ${value})`)}`;
    const { trpc } = await start({ seed });
    const { rows } = await trpc.invoices.load.query();
    const { groups } = await trpc.invoices.aggregate.query({ groupBy: ["id"], sum: ["total"] });
    // Its digits from the first to the last that is not zero, and its size.
    const spelled = (text) => [text.replace(/e.*|[-.]/g, "").replace(/^0+|0+$/g, ""), Number(text)];
    expect(groups.map(({ sum }) => spelled(sum.total))).toEqual(rows.map(({ total }) => spelled(total)));
  });
});
