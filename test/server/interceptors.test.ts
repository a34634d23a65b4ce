import { TRPCError } from "@trpc/server";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { column, insert, refusal, rowsOf, save } from "./changes.js";
import { shop } from "./shop.js";

describe.each(dialects)("interceptors on $name", (d) => {
  const { start } = shop(d);
  const intercepting = (...given) => start({}, { extend: (service) => service.intercept(...given) });
  const abort = () => {
    throw new TRPCError({ code: "FORBIDDEN", message: "Closed for stocktaking." });
  };

  it("read the request's headers and add to the response's", async () => {
    const names = ["uploadRequest", "uploadResponse", "downloadRequest", "downloadResponse"];
    const echo =
      (name) =>
      async ({ ctx, requestHeaders, setResponseHeader }) =>
        setResponseHeader(`x-${name}`, `${requestHeaders.get("x-trace")} ${ctx.user.id}`);
    const app = await intercepting(Object.fromEntries(names.map((name) => [name, echo(name)])));
    const heard = {};
    const client = await app.client({
      headers: { "x-trace": "42", "x-user": '{"id":"ann"}' },
      fetch: async (...request) => {
        const response = await fetch(...request);
        Object.assign(heard, Object.fromEntries(response.headers));
        return response;
      },
    });
    await client.customers.load();
    client.customers.add({ name: "Dan" });
    await client.submit();
    for (const name of names) expect(heard[`x-${name.toLowerCase()}`], name).toBe("42 ann");
  });

  it("for one set see only that set's rows, included ones too, and no excluded field", async () => {
    const seen = [];
    const { trpc } = await intercepting("customers", {
      uploadRequest: ({ changes }) => seen.push(changes.map(({ values }) => values)),
      uploadResponse: ({ saved }) => seen.push(saved.map(({ row }) => row.name)),
      downloadResponse: ({ rows }) => seen.push(rows),
    });
    await save(trpc, insert("orders", {}));
    await rowsOf(trpc, "orders");
    await save(trpc, insert("orders", {}), insert("customers", { name: "Dan" }));
    await rowsOf(trpc, "orders", { take: 1, include: ["buyer"] });
    expect(seen).toEqual([[{ name: "Dan" }], ["Dan"], [{ id: 1, team: 1, name: "Ann", version: 1 }]]);
  });

  it("reject a change with a reason, which lands on that row and fails the changeset", async () => {
    const app = await intercepting({ uploadRequest: ({ changes, reject }) => reject(changes[1], "Too late today.") });
    const client = await app.client();
    const [first, second] = [client.customers.add({ name: "Dan" }), client.customers.add({ name: "Eve" })];
    await failureOf(client.submit());
    expect(client.customers.entry(first).errors).toEqual([]);
    expect(client.customers.entry(second).errors).toMatchObject([{ message: "Too late today." }]);
    expect(await column(app, "select name from customers where id > 3")).toEqual([]);
  });

  it.each(["downloadRequest", "downloadResponse"])("abort a load from %s", async (name) => {
    const { trpc } = await intercepting("customers", { [name]: abort });
    await expect(rowsOf(trpc, "orders", { include: ["buyer"] })).rejects.toThrow("Closed for stocktaking.");
  });

  it("abort a changeset from uploadRequest", async () => {
    const app = await intercepting({ uploadRequest: abort });
    expect((await refusal(app.trpc, insert("customers", { name: "Dan" }))).code).toBe("FORBIDDEN");
    expect(await column(app, "select name from customers where id > 3")).toEqual([]);
  });

  it("never fail a save from uploadResponse, or with a header that cannot be set", async () => {
    const app = await intercepting({
      uploadRequest: ({ setResponseHeader }) => setResponseHeader("not a name", "1"),
      uploadResponse: abort,
    });
    await save(app.trpc, insert("customers", { name: "Dan" }));
    expect(app.errors).toMatchObject([{ committed: true }]);
    expect(app.warnings).toEqual([expect.stringContaining("could not be set")]);
  });

  it("come after the base procedure's middleware, which guards every procedure", async () => {
    const procedure = (t) => t.procedure.use(({ ctx, next }) => (ctx.user ? next() : abort()));
    const app = await start({}, { procedure });
    const client = await app.client();
    for (const attempt of [() => rowsOf(app.plain(), "orders"), () => save(app.plain()), () => client.orders.load()])
      await expect(attempt()).rejects.toThrow("Closed for stocktaking.");
    expect(await rowsOf(app.trpc, "orders")).toHaveLength(3);
  });
});
