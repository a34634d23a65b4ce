import { describe, expect, it } from "vitest";
import { dialects } from "../support/dialects.js";
import { ADMIN, shop } from "./shop.js";

const LABEL = "/labels/en%2CGB,a%2Fb%20c";

describe.each(dialects)("HTTP preconditions on $name", (d) => {
  const { start } = shop(d);

  it("answers 304 while If-None-Match names the row, in a list or weakly", async () => {
    const { http, sql } = await start();
    const { etag } = await http("GET", "/products/1");
    for (const tags of [etag, `W/${etag}`, `"a,b", ${etag}`, "*"]) {
      expect(await http("GET", "/products/1", { "if-none-match": tags })).toMatchObject({
        status: 304,
        etag,
        text: "",
      });
    }
    await sql("update products set stock = 1");
    expect((await http("GET", "/products/1", { "if-none-match": etag })).status).toBe(200);
  });

  it.each(["PATCH", "PUT", "DELETE"])("guards %s with 428 and 412, and writes nothing", async (method) => {
    const { http, sql } = await start();
    const { etag: old } = await http("GET", "/products/1");
    await sql("update products set stock = 9 where id = 1");
    const { etag } = await http("GET", "/products/1");
    const body = method === "DELETE" ? undefined : { name: "Mine", stock: 1 };
    const user = { ...ADMIN, isForceful: true };
    const statusWith = async (headers) => (await http(method, "/products/1", { body, user, ...headers })).status;

    expect(await statusWith({})).toBe(428);
    expect(await statusWith({ "if-match": "*" })).toBe(428);
    expect(await statusWith({ "if-match": old })).toBe(412);
    expect(await statusWith({ "if-match": `W/${etag}` })).toBe(412);
    expect(await statusWith({ "if-match": etag.slice(1, -1) })).toBe(400);
    expect(await sql("select name, stock from products where id = 1")).toEqual([{ name: "Lamp", stock: 9 }]);
    expect(await statusWith({ "if-match": `${old} , ,${etag}` })).toBe(method === "DELETE" ? 204 : 200);
  });

  it("gives 412 for a write that lands between the first test and the transaction, whatever onConflict says", async () => {
    const { http, sql, hooks } = await start();
    const { etag } = await http("GET", "/products/1");
    hooks.meanwhile = async () => void (await sql("update products set note = 'Theirs' where id = 1"));
    const user = { ...ADMIN, isForceful: true };
    expect((await http("PATCH", "/products/1", { "if-match": etag, user, body: { note: "Mine" } })).status).toBe(412);
    expect(await sql("select note from products where id = 1")).toEqual([{ note: "Theirs" }]);
  });

  it("lets one of eight writers with the same ETag through", async () => {
    const { http } = await start();
    const { etag } = await http("GET", LABEL);
    const write = (text) => http("PATCH", LABEL, { "if-match": etag, body: { text } });
    const replies = await Promise.all([..."abcdefgh"].map(write));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 412, 412, 412, 412, 412, 412, 412]);
    expect((await http("GET", LABEL)).body).toEqual(replies.find(({ status }) => status === 200).body);
  });

  it("guards an entity that has no timestamp by its values", async () => {
    const { http, sql } = await start();
    const { etag } = await http("GET", LABEL);
    await sql("update labels set text = 'hello'");
    expect((await http("DELETE", LABEL, { "if-match": etag })).status).toBe(412);
    expect((await http("DELETE", LABEL, { "if-match": "*" })).status).toBe(428);
  });

  it("takes If-Match: * only where the last write wins", async () => {
    const { http } = await start();
    expect((await http("PATCH", "/flags/beta", { body: { on: false } })).status).toBe(428);
    expect((await http("PATCH", "/flags/beta", { "if-match": '"old"', body: { on: false } })).status).toBe(412);
    expect((await http("PATCH", "/flags/beta", { "if-match": "*", body: { on: false } })).body.on).toBe(false);
  });

  it("creates with PUT only under If-None-Match: *, and once", async () => {
    const { http } = await start();
    const put = async (headers, body = { on: true }) => (await http("PUT", "/flags/new", { body, ...headers })).status;
    expect(await put({})).toBe(428);
    expect(await put({ "if-match": "*" })).toBe(412);
    expect(await put({ "if-none-match": "*" }, { name: "other" })).toBe(400);
    const racing = await Promise.all([1, 2, 3].map(() => put({ "if-none-match": "*" })));
    expect(racing.sort()).toEqual([201, 412, 412]);
  });
});
