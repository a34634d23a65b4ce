import { describe, expect, it } from "vitest";
import { ADMIN, SECRET, shop } from "../http/shop.js";
import { dialects } from "../support/dialects.js";
import { as } from "../support/listen.js";

const good = { set: "flags", op: "insert", values: { name: "kept out" } };
const flag = { set: "flags", op: "update", key: { name: "beta" }, values: { on: false } };
const part = (productId) => ({ set: "parts", op: "insert", values: { name: "x", productId } });

/** Raw JSON, because superjson would refuse some of these before they left. */
async function post(app, procedure, json) {
  const headers = { ...as(ADMIN), "content-type": "application/json" };
  const response = await fetch(`${app.url}/shop.${procedure}`, { method: "POST", headers, body: `{"json":${json}}` });
  const text = await response.text();
  expect(text).not.toContain(SECRET);
  return { status: response.status, message: JSON.parse(text).error?.json.message };
}

describe.each(dialects)("malformed input on $name", (d) => {
  const { start } = shop(d);

  it.each([
    ["an unknown set", { ...good, set: "nope" }, /no set "nope"/],
    ["__proto__ as a set", { ...good, set: "__proto__" }, /no set "__proto__"/],
    ["an unknown field", { ...flag, values: { nope: 1 } }, /no field "nope"/],
    ["constructor as a field", { ...flag, values: { constructor: 1 } }, /no field "constructor"/],
    ["constructor as an action", { ...flag, actions: [{ name: "constructor" }] }, /no action "constructor"/],
    ["an unknown operation", { ...flag, op: "upsert" }, /"op" must be/],
    ["a misspelt part", { ...flag, value: {} }, /has no "value"/],
    ["a missing key", { ...flag, key: {} }, /"key" must hold exactly name/],
    ["a key of the wrong type", { ...flag, key: { name: 1 } }, /key field name: Must be text/],
    ["one row twice", [flag, flag], /same row|twice/],
    ["one new row twice", good, /same row|twice/],
    ["a dangling reference", part({ $ref: "gone" }), /"gone"/],
    [
      "a reference to the wrong set",
      [{ ...good, values: { name: "a" }, ref: "a" }, part({ $ref: "a" })],
      /not a foreign key/,
    ],
    ["a change that is not an object", 7, /Change 1 must be an object/],
  ])("refuses a changeset with %s, names the cause, and writes nothing", async (_, bad, cause) => {
    const app = await start();
    const reply = await post(app, "submit", JSON.stringify({ changes: [good, bad].flat() }));
    expect(reply).toEqual({ status: 400, message: expect.stringMatching(cause) });
    expect(await app.sql("select name from flags")).toEqual([{ name: "beta" }]);
  });

  it.each([
    [{ where: { cost: SECRET.slice(0, 3) } }, /no field "cost"/],
    [{ orderBy: { cost: "asc" } }, /no field "cost"/],
    [{ where: { id: { like: 1 } } }, /Use eq, ne/],
    [{ where: { id: "1" } }, /Must be a number/],
    [{ take: -1 }, /whole number/],
    [{ after: "made up" }, /"after" must be/],
    [{ include: ["__proto__"] }, /no association "__proto__"/],
    [{ filter: {} }, /has no "filter"/],
  ])("refuses the load %j", async (options, cause) => {
    const reply = await post(await start(), "products.loadByPost", JSON.stringify(options));
    expect(reply).toEqual({ status: 400, message: expect.stringMatching(cause) });
  });

  // From a plain call's objects, superjson removes this name before a procedure runs.
  it("refuses __proto__ as a field, in a packed message and over HTTP", async () => {
    const app = await start();
    const shapes = [{ set: "flags", op: "insert", key: [], values: ["name", "__proto__"], original: [] }];
    const packed = JSON.stringify({ v: 1, id: "a", shapes, changes: [[0, "x", ["o", "on", true]]] });
    const cause = expect.stringContaining('no field "__proto__"');
    expect(await post(app, "$packed.submit", JSON.stringify(packed))).toEqual({ status: 400, message: cause });
    const reply = await app.http("POST", "/flags", { body: '{"name":"x","__proto__":{"on":true}}' });
    expect(reply).toMatchObject({ status: 400, body: { detail: cause } });
  });

  it("refuses deep nesting without running out of stack", async () => {
    const app = await start();
    const deep = (open, close) => `${open.repeat(100_000)}1${close.repeat(100_000)}`;
    const packed = `{"v":1,"set":"products","options":${deep('["a",', "]")}}`;
    expect((await post(app, "$packed.loadByPost", JSON.stringify(packed))).status).toBe(400);
    expect((await app.http("POST", "/products", { body: `{"name":"x","extra":${deep("[", "]")}}` })).status).toBe(400);
    expect((await post(app, "products.loadByPost", `{"where":${deep('{"NOT":', "}")}}`)).status).toBe(400);
  });
});
