import { describe, expect, it } from "vitest";
import { dialects } from "../support/dialects.js";
import { SECRET, shop } from "./shop.js";

describe.each(dialects)("HTTP resources on $name", (d) => {
  const { start } = shop(d);

  it("serves a row as plain JSON with a strong ETag, and HEAD without the body", async () => {
    const { http } = await start();
    const got = await http("GET", "/products/1", { "x-trace": "t1" });
    expect(got.body).toEqual({
      ...{ id: 1, name: "Lamp", note: null, stock: 0, soldAt: null, photo: null, extra: null, team: 1 },
      version: expect.any(Number),
    });
    expect(got.etag).toMatch(/^"[\w-]+"$/);
    expect(Object.fromEntries(got.headers)).toMatchObject({ "cache-control": "private, no-cache", "x-echo": "t1" });
    expect(await http("HEAD", "/products/1")).toMatchObject({ status: 200, etag: got.etag, text: "" });
  });

  it("creates a row with 201, and its Location and ETag are the row's", async () => {
    const { http } = await start();
    const values = { name: "Chair", soldAt: "2026-01-02T03:04:05.678Z", photo: "AAH/", extra: { constructor: [1] } };
    const made = await http("POST", "/products", { body: values });
    expect(made).toMatchObject({ status: 201, body: values });
    expect(made.headers.get("location")).toBe(`/api/products/${made.body.id}`);
    expect(await http("GET", `/products/${made.body.id}`)).toMatchObject({ etag: made.etag, body: made.body });
  });

  it("patches only the fields that are sent, and gives the next ETag", async () => {
    const { http } = await start();
    const { etag } = await http("GET", "/products/1");
    const first = await http("PATCH", "/products/1", { "if-match": etag, body: { note: "Bright" } });
    const second = await http("PATCH", "/products/1", { "if-match": first.etag, body: { stock: 4 } });
    expect(second).toMatchObject({ status: 200, body: { name: "Lamp", note: "Bright", stock: 4 } });
    expect(new Set([etag, first.etag, second.etag]).size).toBe(3);
  });

  it("takes a row back whole with PUT, and clears what it leaves out", async () => {
    const { http, sql } = await start();
    await sql("update products set note = 'Old' where id = 1");
    const { etag, body } = await http("GET", "/products/1");
    const put = await http("PUT", "/products/1", {
      "if-match": etag,
      body: { ...body, name: "Torch", note: undefined },
    });
    expect(put).toMatchObject({ status: 200, body: { name: "Torch", note: null } });
    const partial = await http("PUT", "/products/1", { "if-match": put.etag, body: { stock: 1 } });
    expect(partial).toMatchObject({ status: 422, body: { issues: [{ field: "name" }] } });
  });

  it("deletes with 204", async () => {
    const { http } = await start();
    const { etag } = await http("GET", "/products/1");
    expect(await http("DELETE", "/products/1", { "if-match": etag })).toMatchObject({ status: 204, text: "" });
    expect((await http("GET", "/products/1")).status).toBe(404);
  });

  it("addresses a composite key whose parts hold commas, slashes and spaces", async () => {
    const { http } = await start();
    expect((await http("GET", "/labels/en%2CGB,a%2Fb%20c")).body.text).toBe("Hello");
    const made = await http("POST", "/labels", { body: { locale: "é\r\nx: y", code: "?#%", text: "Salut" } });
    expect((await http("GET", made.headers.get("location").slice("/api".length))).body).toEqual(made.body);
  });

  it("lists a set in pages, within the caller's scope", async () => {
    const { http } = await start();
    const first = await http("GET", "/products?take=1");
    const second = await http("GET", `/products?take=5&after=${first.body.next}`);
    expect([...first.body.rows, ...second.body.rows].map(({ id }) => id)).toEqual([1, 2]);
    expect(second.body.next).toBeNull();
    expect((await http("GET", "/products?name=Lamp")).status).toBe(400);
  });

  it("answers for a row outside the scope exactly as for one that does not exist", async () => {
    const { http } = await start();
    for (const method of ["GET", "PATCH", "DELETE"]) {
      const options = { "if-match": '"x"', ...(method === "PATCH" && { body: {} }) };
      const [hidden, missing] = [
        await http(method, "/products/3", options),
        await http(method, "/products/9", options),
      ];
      expect([hidden.status, hidden.text]).toEqual([404, missing.text]);
    }
  });

  it("runs the procedure's middleware and the set's rules", async () => {
    const { http, errors } = await start();
    expect(await http("GET", "/products/1", { user: null })).toMatchObject({
      status: 401,
      body: { detail: "Sign in." },
    });
    const { etag } = await http("GET", "/products/1");
    expect((await http("DELETE", "/products/1", { "if-match": etag, user: { id: "u", team: 1 } })).status).toBe(403);
    const broken = await http("GET", "/products/1", { user: { id: "broken" } });
    expect(broken.status).toBe(500);
    expect(broken.text).not.toContain(SECRET);
    expect(errors[0].error.message).toContain(SECRET);
  });

  it.each([
    ["a value that its schema refuses", "POST", "/products", { body: { name: "" } }, 422, /Product|name/],
    ["a unique value that is taken", "POST", "/products", { body: { name: "Lamp" } }, 422, /name/],
    ["a key that is taken", "POST", "/flags", { body: { name: "beta" } }, 409, /flags/],
    ["a day that does not exist", "POST", "/products", { body: { name: "x", soldAt: "2026-02-30" } }, 422, /soldAt/],
    ["a read-only field", "POST", "/products", { body: { name: "x", team: 2 } }, 403, /read-only/],
    ["an excluded field", "POST", "/products", { body: { name: "x", cost: "1" } }, 400, /no field "cost"/],
    ["a body that is not JSON", "POST", "/products", { body: "{" }, 400, /not valid JSON/],
    ["a body that is not UTF-8", "POST", "/products", { body: Buffer.from('{"name":"é"}', "latin1") }, 400, /UTF-8/],
    ["an array", "POST", "/products", { body: [] }, 400, /JSON object/],
    ["a form", "POST", "/products", { body: "a=1", "content-type": "text/plain" }, 415, /application\/json/],
    ["an unknown set", "GET", "/constructor/1", {}, 404, /nothing at "\/api\/constructor\/1"/],
    ["an empty body", "POST", "/products", { body: "" }, 400, /body is empty/],
    ["another spelling of a key", "GET", "/products/01", {}, 404, /no such row/],
    ["a broken escape", "GET", "/flags/%E0%A4", {}, 400, /percent-encoded/],
    ["a write to a read-only set", "DELETE", "/regions/1", {}, 405, /GET, HEAD, OPTIONS\./],
  ])("refuses %s with a problem document", async (_, method, path, options, status, detail) => {
    const { http } = await start();
    const reply = await http(method, path, options);
    expect(reply.body).toMatchObject({ status, title: expect.any(String), detail: expect.stringMatching(detail) });
    expect([reply.status, reply.headers.get("content-type")]).toEqual([status, "application/problem+json"]);
    expect(reply.text).not.toContain(SECRET);
  });

  it("says what a resource allows", async () => {
    const { http } = await start();
    expect((await http("OPTIONS", "/products/1")).headers.get("allow")).toBe("GET, HEAD, OPTIONS, PATCH, PUT, DELETE");
    expect((await http("PUT", "/products", { body: {} })).headers.get("allow")).toBe("GET, HEAD, OPTIONS, POST");
  });
});
