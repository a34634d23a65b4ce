import fc from "fast-check";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { startApp } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { runs } from "../support/runs.js";

const VALUES = {
  text: fc
    .array(fc.constantFrom(..."aAb %_\\'[*.éÉßẞİiıσςΣжЖk\u212A𐐀𐐨\u0301\uFFFD😀"), { maxLength: 2 })
    .map((chars) => chars.join("")),
  count: fc.integer({ min: -2, max: 2 }),
  real: fc.constantFrom(-1.5, 0, 0.1 + 0.2, 0.3, 1e300, sqlite.awaits ? 1e308 : Number.POSITIVE_INFINITY),
  flag: fc.boolean(),
  date: fc.constantFrom(-1, 0, 1, 999, 1000, 4e12).map((time) => new Date(time)),
};
const FIELDS = Object.keys(VALUES);
const CASELESS = ["eq", "ne", "in", "notIn", "contains", "startsWith"];

const test = fc.constantFrom(...FIELDS).chain((field) => {
  const [value, orNull] = [VALUES[field], fc.option(VALUES[field])];
  const operators = {
    ...{ eq: orNull, ne: orNull, gt: value, gte: value, lt: value, lte: value, isNull: fc.boolean() },
    ...{ in: fc.array(orNull, { maxLength: 3 }), notIn: fc.array(orNull, { maxLength: 3 }) },
    ...(field === "text" && { contains: value, startsWith: value }),
  };
  const tests = Object.entries(operators).map(([op, operand]) => fc.record({ [op]: operand }));
  const mode = fc.constant("insensitive");
  const caseless = (field === "text" ? CASELESS : []).map((op) => fc.record({ [op]: operators[op], mode }));
  return fc.record({ [field]: fc.oneof(orNull, ...tests, ...caseless) });
});
const { where } = fc.letrec((tie) => {
  const several = fc.array(tie("where"), { maxLength: 3 });
  return {
    where: fc.oneof(
      { maxDepth: 3 },
      test,
      fc.record({ AND: several }),
      fc.record({ OR: several }),
      fc.record({ NOT: tie("where") }),
      fc.record({ parent: fc.record({ is: fc.option(tie("where")) }) }),
      fc.record({ children: fc.oneof(...["some", "none", "every"].map((op) => fc.record({ [op]: tie("where") }))) }),
    ),
  };
});
const sort = fc
  .tuple(fc.constantFrom(...FIELDS, "id"), fc.constantFrom("asc", "desc"))
  .map(([field, way]) => ({ [field]: way }));
const orderBy = fc.array(sort, { maxLength: 3 });
const ids = (rows) => rows.map(({ id }) => id);

describe.each(dialects)("any query on $name", (d) => {
  const items = d.table("items", {
    id: d.id(),
    text: d.text(),
    count: d.integer(),
    real: d.real(),
    flag: d.boolean(),
    date: d.date(),
    parentId: d.integer(),
    isGone: d.boolean(),
  });
  const service = defineService("shelf", {
    items: defineEntity("Item", items, { fields: { isGone: { softDelete: true } } }),
  }).associations({
    items: { parent: { one: "items", by: ["parentId"] }, children: { many: "items", by: ["parentId"] } },
  });

  /** One client that has every row and only lists, and one that only loads. */
  async function start() {
    const app = await startApp(d, { items }, service);
    // Code-point order is SQLite's default, and PostgreSQL's under this collation.
    if (d.name === "postgres") await app.sql('alter table items alter text type text collate "C"');
    const row = fc.record(Object.fromEntries(FIELDS.map((field) => [field, fc.option(VALUES[field])])));
    // Ten rows are deleted, some of them parents.
    const placed = (each, id) => ({ ...each, id, parentId: id % 5 ? (id * id) % 29 : null, isGone: id % 7 === 3 });
    const rows = fc.sample(row, { seed: runs(1).seed, numRuns: 70 }).map(placed);
    // Ten at a time, since Drizzle's own statement must keep to D1's 100 parameters.
    for (let at = 0; at < rows.length; at += 10) await app.db.insert(items).values(rows.slice(at, at + 10));
    const [local, remote] = [await app.client(), await app.client()];
    await local.items.load();
    return { list: local.items.list, load: remote.items.load };
  }

  it("gives the same rows from list and from load, in the same order", async () => {
    const { list, load } = await start();
    const sizes = new Set();
    const options = fc.record({ where, orderBy, take: fc.nat(70), skip: fc.nat(5) }, { requiredKeys: ["where"] });
    const property = fc.asyncProperty(options, async (given) => {
      const { rows, total } = await load({ ...given, count: true });
      expect(ids(rows)).toEqual(ids(list(given)));
      expect(total).toBe(list({ where: given.where }).length);
      expect(total + list({ where: { NOT: given.where } }).length).toBe(60);
      sizes.add(total);
    });
    await fc.assert(property, runs(300));
    expect(sizes.size).toBeGreaterThan(20);
  });

  it("ignores case alike in list and in load", async () => {
    const { list, load } = await start();
    let gained = 0;
    const property = fc.asyncProperty(
      fc.constantFrom("eq", "contains", "startsWith"),
      VALUES.text,
      async (op, text) => {
        const where = { text: { [op]: text, mode: "insensitive" } };
        const found = ids((await load({ where })).rows);
        expect(found).toEqual(ids(list({ where })));
        gained += found.length - list({ where: { text: { [op]: text } } }).length;
      },
    );
    await fc.assert(property, runs(150));
    expect(gained).toBeGreaterThan(0);
  });

  it("gives every row once, in order, when it is paged by cursor", async () => {
    const { list, load } = await start();
    const property = fc.asyncProperty(
      fc.option(where, { nil: undefined, freq: 2 }),
      orderBy,
      fc.integer({ min: 3, max: 20 }),
      async (where, orderBy, take) => {
        const paged = [];
        for (let page = { next: undefined }; page.next !== null; paged.push(...page.rows))
          page = await load({ where, orderBy, take, after: page.next });
        expect(ids(paged)).toEqual(ids(list({ where, orderBy })));
      },
    );
    await fc.assert(property, runs(60));
  });
});
