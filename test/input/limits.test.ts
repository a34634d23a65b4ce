import { hostService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { ADMIN, shop } from "../http/shop.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";

const flag = (n) => ({ set: "flags", op: "insert", values: { name: `flag ${n}` } });
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const nested = (depth) => (depth === 1 ? { id: 1 } : { AND: [nested(depth - 1)] });
const path = (depth) => times(depth, (at) => (at % 2 ? "product" : "parts")).join(".");

describe.each(dialects)("limits on $name", (d) => {
  const { service, start } = shop(d);
  const past = (option, value) => ({ code: "PAYLOAD_TOO_LARGE", limit: { option, value } });

  it.each([
    ["maxChanges", 3, (trpc, n) => trpc.submit.mutate({ changes: times(n, flag) })],
    ["maxPageSize", 2, (trpc, take) => trpc.products.load.query({ take })],
    ["maxFilterDepth", 3, (trpc, n) => trpc.products.load.query({ where: nested(n) })],
    ["maxFilterSize", 5, (trpc, n) => trpc.products.load.query({ where: { id: { in: times(n, Number) } } })],
    ["maxIncludeDepth", 2, (trpc, n) => trpc.products.load.query({ include: [path(n)] })],
  ])("takes a request at %s, and refuses the next size by the option's name", async (option, value, call) => {
    const trpc = (await start({ host: { limits: { [option]: value } } })).plain(ADMIN);
    const error = await failureOf(call(trpc, value + 1));
    expect(error.data).toMatchObject(past(option, value));
    expect(error.message).toContain(`limits.${option}`);
    await call(trpc, value);
  });

  it("refuses includes that would bring too many rows, and cuts none off", async () => {
    const app = await start({ host: { limits: { maxIncludedRows: 2 } } });
    const load = () => app.plain(ADMIN).products.load.query({ include: ["parts"] });
    await app.sql("insert into parts (product_id, name) values (1, 'a'), (1, 'b')");
    expect((await load()).rows[0].parts).toHaveLength(2);
    await app.sql("insert into parts (product_id, name) values (2, 'c')");
    expect((await failureOf(load())).data).toMatchObject(past("maxIncludedRows", 2));
  });

  it("refuses a large request by every route, and the client keeps its edit", async () => {
    const app = await start({ host: { limits: { maxRequestBytes: 2000 } } });
    const values = { name: "é".repeat(1100) };
    const expected = past("maxRequestBytes", 2000);
    const changes = [{ set: "products", op: "insert", values }];
    expect((await failureOf(app.plain(ADMIN).submit.mutate({ changes }))).data).toMatchObject(expected);
    expect(await app.http("POST", "/products", { body: values })).toMatchObject({ status: 413, body: expected });

    const client = await app.client({ user: ADMIN });
    const draft = client.products.add(values);
    expect(await failureOf(client.submit())).toMatchObject(expected);
    client.products.update(draft, { name: "Short" });
    expect((await client.submit()).saved).toMatchObject([{ row: { name: "Short" } }]);
  });

  it("takes 50,000 changes and pages of 10,000 by default, and says when more rows follow", async () => {
    const app = await start();
    const client = await app.client({ user: ADMIN });
    const drafts = times(50_001, (n) => client.flags.add({ name: `flag ${n}` }));
    expect(await failureOf(client.submit())).toMatchObject(past("maxChanges", 50_000));
    client.flags.remove(drafts[0]);
    expect((await client.submit()).saved).toHaveLength(50_000);
    const { rows, next } = await client.flags.load();
    expect([rows.length, typeof next]).toEqual([10_000, "string"]);
  });

  it("refuses a limit that is misspelt or not a count", async () => {
    const { store } = await start();
    await expect(hostService(service, store, { limits: { maxChange: 1 } })).rejects.toThrow('no option "maxChange"');
    await expect(hostService(service, store, { limits: { maxChanges: 0 } })).rejects.toThrow("above 0");
  });
});
