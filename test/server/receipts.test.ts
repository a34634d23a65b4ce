import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, serve } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { deferred, Network } from "../support/network.js";
import { column, insert, update, WRITABLE } from "./changes.js";
import { shop } from "./shop.js";

describe.each(dialects)("receipts on $name", (d) => {
  const { customers, start } = shop(d);
  const extend = (service) => service.identity(({ ctx }) => ({ id: ctx.user.id }));
  const changeset = {
    id: "one",
    changes: [insert("customers", { name: "Dan" }), update("customers", { id: 1, version: 1 }, { name: "Anne" })],
  };
  const names = (app) => column(app, "select name from customers order by id");

  it("gives a retry the first answer, from any server, and runs no hook again", async () => {
    const commits = [];
    const app = await start({ customers: { afterCommit: ({ op }) => commits.push(op) } }, { extend });
    const first = await app.trpc.submit.mutate(changeset);
    await app.sql("update customers set name = 'Later' where id = 1");
    const other = await serve(app.service, app.connect().store);
    expect(await other.plain({ id: "ann" }).submit.mutate(changeset)).toEqual(first);
    expect(await names(app)).toEqual(["Later", "Bob", "Cat", "Dan"]);
    expect(commits).toEqual(["insert", "update"]);
  });

  it("applies once what the generated client sends again after a lost reply", async () => {
    const app = await start();
    const network = new Network();
    const client = await app.client({ fetch: network.fetch });
    const draft = client.orders.add({ note: "once" });
    network.dropReply("submit");
    await failureOf(client.submit());
    await client.submit();
    expect(await column(app, "select id from orders where note = 'once'")).toEqual([client.orders.get(draft.id).id]);
  });

  it("gives the first answer to a retry that a rule refuses only because the first has just committed", async () => {
    const [waiting, committed] = [deferred(), deferred()];
    let calls = 0;
    const validate = async ({ op }) => {
      if (op !== "insert" || ++calls > 1) return undefined;
      waiting.resolve();
      await committed.promise;
      return { name: "Is taken." };
    };
    const app = await start({ customers: { validate } });
    const slow = app.trpc.submit.mutate(changeset);
    await waiting.promise;
    const first = await app.trpc.submit.mutate(changeset);
    committed.resolve();
    expect(await slow).toEqual(first);
  });

  it("refuses an id that was used for other changes", async () => {
    const app = await start();
    await app.trpc.submit.mutate(changeset);
    const error = await failureOf(
      app.trpc.submit.mutate({ id: "one", changes: [insert("customers", { name: "Eve" })] }),
    );
    expect(error.message).toContain("was used for other changes");
    expect(await names(app)).not.toContain("Eve");
  });

  it("keeps each user's receipts apart", async () => {
    const app = await start({}, { extend });
    const order = { id: "one", changes: [insert("orders", { note: "same id" })] };
    const [ann, bob] = [await app.trpc.submit.mutate(order), await app.plain({ id: "bob" }).submit.mutate(order)];
    expect(bob.saved[0].key).not.toEqual(ann.saved[0].key);
  });

  it("still stops a second application once it is pruned, and keeps no values", async () => {
    const app = await start();
    const first = await app.trpc.submit.mutate(changeset);
    expect(await app.host.prune()).toMatchObject({ receipts: 0 });
    expect(await app.host.prune({ before: new Date(Date.now() + 1000) })).toMatchObject({ receipts: 1 });
    expect(JSON.stringify(await app.sql("select * from _ifmatch_receipts"))).not.toMatch(/Dan|Anne/);
    expect(await app.trpc.submit.mutate(changeset)).toEqual(first);
    expect(await names(app)).toEqual(["Anne", "Bob", "Cat", "Dan"]);
  });

  it("passes a replayed answer through today's scope and authorization", async () => {
    const rules = { scope: ({ ctx }) => eq(customers.team, ctx.user.team), authorize: ({ ctx }) => !ctx.user.isBanned };
    const app = await start({ customers: rules }, { extend });
    await app.trpc.submit.mutate(changeset);
    expect(JSON.stringify(await app.sql("select * from _ifmatch_receipts"))).not.toContain("hunter2");
    await app.sql("update customers set team = 2 where id = 1");
    expect((await app.trpc.submit.mutate(changeset)).saved).toMatchObject([{ row: { name: "Dan" } }, { row: null }]);
    const banned = app.plain({ id: "ann", team: 1, isBanned: true });
    expect((await banned.submit.mutate(changeset)).saved).toMatchObject([{ row: null }, { row: null }]);
  });

  it("leaves a field that has been excluded since out of a replayed answer", async () => {
    const app = await start();
    await app.trpc.submit.mutate(changeset);
    const fields = { version: { timestamp: true }, secret: { exclude: true }, team: { exclude: true } };
    const later = defineService("shop", { customers: defineEntity("Customer", customers, { fields }) });
    const { plain } = await serve(later.rules("customers", { allow: WRITABLE }), app.store);
    expect((await plain().submit.mutate(changeset)).saved[1].row).toEqual({ id: 1, name: "Anne", version: 2 });
  });
});
