import fc from "fast-check";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
// The encoding is a stored format, so it is tested directly as well as through a client.
import { decodeValue, encodeValue, sameValue, valueId } from "../../dist/protocol/internal.js";
import { startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { runs } from "../support/runs.js";

const name = fc.oneof(fc.constantFrom("constructor", "__proto__", "prototype", "toJSON", "json", "d"), fc.string());
const wire = (value) => decodeValue(JSON.parse(JSON.stringify(encodeValue(value))));
// JSON has one zero.
const double = (options) => fc.double(options).map((number) => number + 0);
const nested = (leaf) =>
  fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie("value")),
      fc.array(fc.tuple(name, tie("value"))).map(Object.fromEntries),
    ),
  })).value;
const anything = nested(
  fc.oneof(
    fc.constant(null),
    fc.boolean(),
    double(),
    name,
    fc.string({ unit: "binary" }),
    fc.bigInt(),
    fc.date(),
    fc.uint8Array(),
  ),
);

/** Text that differs whenever the data does. Equality matchers are misled by a key named "constructor". */
function spell(value) {
  if (value instanceof Date) return `date ${value.getTime()}`;
  if (value instanceof Uint8Array) return `bytes ${value.join()}`;
  if (typeof value !== "object" || value === null) return `${typeof value} ${JSON.stringify(String(value))}`;
  const entries = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${spell(item)}`);
  return Array.isArray(value) ? `[${entries}]` : `{${entries.sort()}}`;
}

describe("the value encoding", () => {
  it("gives back any value through JSON text", () => {
    fc.assert(
      fc.property(anything, (value) => void expect(spell(wire(value))).toBe(spell(value))),
      runs(500),
    );
  });

  it("calls two values the same, and gives them one id, only if they are", () => {
    const small = nested(fc.constantFrom(null, 0, 1, "", "1", "s1", 1n, new Date(1), Uint8Array.of(1), true));
    const property = fc.property(small, small, (a, b) => {
      expect(sameValue(a, wire(a))).toBe(true);
      expect(sameValue(a, b)).toBe(spell(a) === spell(b));
      if (valueId(a) === valueId(b)) expect(spell(a)).toBe(spell(b));
    });
    fc.assert(property, runs(500));
  });

  it("decodes any JSON or refuses it as a bad request", () => {
    const tagged = nested(fc.oneof(fc.constantFrom(..."dainuobrs"), fc.jsonValue({ maxDepth: 0 }), name));
    const property = fc.property(fc.constantFrom(..."dainuobrs"), fc.array(tagged, { maxLength: 4 }), (tag, parts) => {
      try {
        decodeValue([tag, ...parts]);
      } catch (error) {
        expect(error.code).toBe("BAD_REQUEST");
      }
      expect(Object.keys(Object.prototype)).toEqual([]);
    });
    fc.assert(property, runs(2000));
  });
});

describe.each(dialects)("any value in a column on $name", (d) => {
  const cells = d.table("cells", {
    id: d.id(),
    text: d.text(),
    real: d.real(),
    date: d.date(),
    bytes: d.bytes(),
    json: d.json(),
    count: d.integer(),
  });
  const Cell = defineEntity("Cell", cells, { concurrencyCheck: true });
  const service = defineService("grid", { cells: Cell }).rules("cells", { allow: ["insert", "update"] });
  // PostgreSQL holds no NUL in text.
  const text = fc.string({ unit: "binary" }).filter((each) => d.name === "sqlite" || !each.includes("\0"));
  const date = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
  const json = nested(
    fc.oneof(fc.boolean(), double({ noNaN: true, noDefaultInfinity: true }), text, fc.constantFrom("1", "null", "{}")),
  );
  const columns = { text, real: double({ noNaN: true }), date, bytes: fc.uint8Array(), json };
  const values = fc.record(
    Object.fromEntries(Object.entries(columns).map(([field, value]) => [field, fc.option(value)])),
  );

  it("reaches another client unchanged, and serves there as a token", async () => {
    const app = await startApp(d, { cells }, service);
    const [writer, reader] = [await app.client(), await app.client()];
    const property = fc.asyncProperty(fc.array(values, { minLength: 1, maxLength: 5 }), async (rows) => {
      for (const row of rows) writer.cells.add(row);
      const ids = (await writer.submit()).saved.map(({ key }) => key.id);
      await reader.cells.load({ where: { id: { in: ids } } });
      for (const [at, id] of ids.entries()) {
        expect(spell(reader.cells.get(id))).toBe(spell({ ...rows[at], id, count: null }));
        reader.cells.update(reader.cells.get(id), { count: 1 });
      }
      await reader.submit();
    });
    await fc.assert(property, runs(60));
  });
});
