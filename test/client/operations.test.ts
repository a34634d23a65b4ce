import { describe, expect, it } from "vitest";
import { z } from "zod";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk, ids } from "./desk.js";

describe.each(dialects)("a service's own operations on $name", (d) => {
  const { start, synced } = helpdesk(d);
  const service = synced
    .action("tickets", "scale", z.number(), ({ row, input }) => ({ priority: row.priority * input }))
    .action("tickets", "link", z.object({ to: z.number() }), ({ input }) => ({ note: `See ${input.to}` }))
    .query("tickets", "ofTeam", z.object({ team: z.number() }), ({ input }) => ({ team: input.team }))
    .invoke("echo", { input: z.any(), output: z.any() }, ({ input }) => input)
    .rules("comments", { onConflict: () => "StoreWins" });

  it("refines and pages a named query, whose rows come with their edits", async () => {
    const { desk } = await (await start(service)).connect();
    const options = { orderBy: { title: "desc" }, take: 1, count: true };
    const first = await desk.tickets.queries.ofTeam({ team: 1 }, options);
    const second = await desk.tickets.queries.ofTeam({ team: 1 }, { ...options, after: first.next });
    expect([ids(first.rows), first.total, ids(second.rows), second.next]).toEqual([[2], 2, [1], null]);

    const edited = edit(desk.tickets, 1, { title: "Mine" });
    desk.tickets.remove(first.rows[0]);
    expect((await desk.tickets.queries.ofTeam({ team: 1 })).rows).toEqual([edited]);
  });

  it("invokes at once, apart from the pending edits", async () => {
    const { desk } = await (await start(service)).connect();
    desk.events.add({ text: "Pending" });
    const input = { at: new Date(5), big: 2n ** 60n, constructor: [null] };
    expect([await desk.invoke.echo(input), desk.hasChanges]).toEqual([input, true]);
  });

  it("sends actions in order, with real keys in their inputs", async () => {
    const { desk } = await (await start(service)).loaded();
    const { raise, scale, link } = desk.tickets.actions;
    const [row, draft] = [edit(desk.tickets, 1, { priority: 0 }), desk.tickets.add({ title: "Modem" })];
    for (const [at, by] of [2, 3, 1, 5, 2].entries()) (at % 2 ? scale : raise)(row, by);
    link(row, { to: draft.id });
    await desk.enqueue();
    link(desk.tickets.get(2), { to: draft.id });
    await desk.submit();
    const note = `See ${desk.tickets.get(draft).id}`;
    expect(desk.tickets.list({ take: 2 })).toMatchObject([{ priority: 37, note }, { note }]);
  });

  it("lists what the server resolved, and ends with the winning row", async () => {
    const app = await start(service);
    const { desk } = await app.loaded();
    edit(desk.comments, 1, { body: "Mine" });
    await app.sql("update comments set body = 'Theirs'");
    const { resolved } = await desk.submit();
    expect(resolved).toMatchObject([{ set: "comments", key: { id: 1 }, resolution: "StoreWins" }]);
    expect([desk.comments.get(1).body, desk.hasChanges]).toEqual(["Theirs", false]);
  });
});
