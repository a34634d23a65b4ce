import { TRPCError } from "@trpc/server";
import { eq } from "drizzle-orm";
import { memoryStorage } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { edit, helpdesk, states } from "../client/desk.js";
import { Random } from "../simulation/random.js";
import { observed, unannounced } from "../storage/storages.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { scaled } from "../support/runs.js";
import { batchesOn, enqueueEach, submitPacked, times, withoutBatches } from "./batches.js";

describe.each(dialects)("a batch on $name", (d) => {
  const { start, service, synced, tables } = helpdesk(d);
  const EVENTS = "select text from events order by id";
  const addEvents = (desk, ...texts) => enqueueEach(desk, ...texts.map((text) => () => desk.events.add({ text })));

  /** Five changesets that each need the one before. */
  async function enqueueChain(desk) {
    const ticket = desk.tickets.add({ title: "New" });
    await desk.enqueue();
    const tag = desk.tags.add({ ticketId: ticket.id, name: "new" });
    await enqueueEach(
      desk,
      () => {},
      () => desk.tickets.actions.raise(ticket, 10),
      () => desk.tags.update(tag, { weight: 5 }),
      () => desk.tickets.actions.raise(ticket, 100),
    );
  }
  async function expectChainOnce(app, desk) {
    expect(states(desk)).toEqual([]);
    const query = "select priority, weight from tickets left join tags on ticket_id = id where title = 'New'";
    expect(await app.sql(query)).toEqual([{ priority: 111, weight: 5 }]);
    expect(desk.tickets.list({ where: { title: "New" } })).toMatchObject([{ priority: 111 }]);
  }

  it("gives later changesets the keys and versions of earlier ones", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    await enqueueChain(desk);
    await desk.sync();
    expect(batchesOn(network).map(({ length }) => length)).toEqual([5]);
    await expectChainOnce(app, desk);
  });

  it.each([
    ["a conflict", "Mine", "update tickets set note = 'Theirs' where id = 1", "conflict"],
    ["a refusal", "Refused", "select 1", "refused"],
  ])("holds only what depends on %s in its middle", async (_, title, meddling, outcome) => {
    const app = await start();
    const { desk } = await app.loaded();
    const outcomes = [];
    desk.onSettled((each) => outcomes.push(each.outcome));
    await addEvents(desk, "Before");
    await enqueueEach(
      desk,
      () => edit(desk.tickets, 1, { title }),
      () => edit(desk.tickets, 1, { priority: 9 }),
    );
    await addEvents(desk, "After");
    await app.sql(meddling);
    await desk.sync();
    expect(outcomes).toEqual(["saved", outcome, "saved"]);
    expect(states(desk)).toEqual(["parked", "queued"]);
    expect(await app.column(EVENTS)).toEqual(["Before", "After"]);
    expect(await app.sql("select title, priority from tickets where id = 1")).toEqual([
      { title: "Printer", priority: 1 },
    ]);
  });

  it("moves no changeset over a write that comes between two of its transactions", async () => {
    const meddle = () => app.sql("update tickets set title = 'Theirs' where id = 1");
    const app = await start(synced.rules("events", { afterCommit: () => meddle() }));
    const { desk } = await app.loaded();
    await enqueueEach(
      desk,
      () => edit(desk.tickets, 1, { title: "First" }),
      () => desk.events.add({ text: "Between" }),
      () => edit(desk.tickets, 1, { title: "Second" }),
    );
    await desk.sync();
    expect(desk.conflicts).toMatchObject([{ original: { title: "First" }, store: { title: "Theirs" } }]);
  });

  it("takes no token from an earlier changeset that did not compare it", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    const key = { ticketId: 1, name: "urgent" };
    await enqueueEach(
      desk,
      () => edit(desk.tags, key, { weight: 1 }),
      () => edit(desk.tags, key, { color: "mine" }),
    );
    await app.sql("update tags set color = 'theirs'");
    await desk.sync();
    expect(states(desk)).toEqual(["parked"]);
    expect(await app.sql("select color, weight from tags")).toEqual([{ color: "theirs", weight: 1 }]);
  });

  it("moves no changeset over what onConflict settled, and shows it only a client's own originals", async () => {
    const asked = [];
    const onConflict = ({ values }) => (asked.push(values.title) === 1 ? "StoreWins" : undefined);
    const app = await start(synced.rules("tickets", { onConflict }));
    const { desk } = await app.loaded();
    await addEvents(desk, "Before");
    await enqueueEach(desk, ...["First", "Second"].map((title) => () => edit(desk.tickets, 1, { title })));
    await app.sql("update tickets set title = 'Theirs' where id = 1");
    await desk.sync();
    expect([asked, states(desk)]).toEqual([["First", "Second"], ["parked"]]);
    expect(await app.column("select title from tickets where id = 1")).toEqual(["Theirs"]);
  });

  it("moves a changeset over an earlier one's side effects", async () => {
    const { tickets } = tables;
    const onInsert = ({ tx }) => d.run(tx.update(tickets).set({ note: "Noted" }).where(eq(tickets.id, 2)));
    const app = await start(synced.rules("events", { onInsert }));
    const { desk, network } = await app.loaded();
    await addEvents(desk, "Cause");
    await enqueueEach(desk, () => edit(desk.tickets, 2, { title: "Mine" }));
    await desk.sync();
    expect(batchesOn(network)).toHaveLength(1);
    expect(desk.tickets.get(2)).toMatchObject({ title: "Mine", note: "Noted" });
  });

  it("caches what server code wrote to a child between two of its changesets", async () => {
    const { steps } = tables;
    const onInsert = ({ tx }) => d.run(tx.update(steps).set({ label: "Theirs" }).where(eq(steps.id, 1)));
    const app = await start(synced.rules("events", { onInsert }));
    const { desk } = await app.loaded();
    await addEvents(desk, "Cause");
    await enqueueEach(desk, () => desk.steps.ensureUnchanged(desk.steps.get(1)));
    await desk.submit();
    expect(desk.steps.get(1).label).toBe("Theirs");
  });

  it("asks the rules anew for each changeset", async () => {
    let isAllowed = true;
    const scope = () => (isAllowed ? undefined : eq(tables.tickets.team, 2));
    const afterCommit = () => {
      isAllowed = false;
    };
    const app = await start(service.rules("tickets", { scope, afterCommit }));
    const { desk } = await app.connect();
    await desk.tickets.load();
    await enqueueEach(desk, ...[1, 2].map((id) => () => edit(desk.tickets, id, { title: "Mine" })));
    await desk.sync();
    expect(await app.column("select id from tickets where title = 'Mine'")).toEqual([1]);
  });

  it("passes the application's middleware, and can be rejected after that has said no", async () => {
    const procedure = (t) =>
      t.procedure.use(({ type, next }) => {
        if (type === "mutation") throw new TRPCError({ code: "UNAUTHORIZED" });
        return next();
      });
    const app = await start(service, { procedure });
    const { desk, network } = await app.loaded();
    await addEvents(desk, "One", "Two");
    expect(await failureOf(desk.sync())).toMatchObject({ code: "UNAUTHORIZED" });
    expect([batchesOn(network)[0].length, await app.column(EVENTS)]).toEqual([2, []]);
    expect(desk.rejectChanges()).toBe(true);
  });

  it("is not begun while the server is out of reach, so that the queue can still be rejected", async () => {
    const { desk, network } = await (await start()).loaded();
    await addEvents(desk, "One", "Two");
    network.isOffline = true;
    await failureOf(desk.sync());
    expect(desk.rejectChanges()).toBe(true);
  });

  describe.each(["the same tab", "another tab", "a tab whose server has no batches"])("retried by %s", (who) => {
    it.each([0, 1, 3, 5])("is applied once, if it ended after %i changesets with no reply", async (done) => {
      const app = await start();
      const storage = memoryStorage();
      const first = await app.loaded({ storage });
      await enqueueChain(first.desk);
      first.network.once("submit", async () => {
        const [message] = first.network.messages("submit");
        if (done > 0) await submitPacked(app, { ...message, followers: message.followers.slice(0, done - 1) });
        throw new TypeError("fetch failed");
      });
      await failureOf(first.desk.sync());
      expect(states(first.desk)).toEqual(times(5, () => "sent"));
      const { fetch } = who === "another tab" ? new Network() : withoutBatches();
      const desk = who === "the same tab" ? first.desk : await app.client({ storage: unannounced(storage), fetch });
      await desk.sync();
      // A copy of the whole batch arrives late.
      await submitPacked(app, first.network.messages("submit")[0]);
      await expectChainOnce(app, desk);
    });
  });

  it("is applied once, if its client dies before the answers are stored", async () => {
    const app = await start();
    const disk = memoryStorage();
    const storage = observed(disk);
    const { desk, network } = await app.loaded({ storage });
    await enqueueChain(desk);
    network.once("submit", (send) => {
      storage.beforeWrite = () => Promise.reject(new Error("Dead"));
      return send();
    });
    await desk.sync().catch(() => {});
    const restarted = await app.connect({ storage: unannounced(disk) });
    expect(restarted.desk.pending).toHaveLength(5);
    await restarted.desk.sync();
    await expectChainOnce(app, restarted.desk);
    expect(batchesOn(restarted.network)).toHaveLength(2);
  });

  it("stores its followers so that a released tab withdraws them, and their receipts answer that", async () => {
    const app = await start();
    const storage = memoryStorage();
    const { desk, network } = await app.loaded({ storage });
    await enqueueChain(desk);
    network.dropReply("submit");
    await failureOf(desk.sync());
    const { modifications } = await (await storage.open()).read();
    const stored = modifications.filter(([key]) => key.startsWith('["changeset"')).map(([, text]) => text);
    expect(stored.map((text) => text.includes('"rejected",["a"]'))).toEqual([false, true, true, true, true]);
    for (const { id } of desk.pending) expect(await submitPacked(app, { id, withdraw: true })).toHaveProperty("answer");
  });

  it("applies nothing behind a changeset whose receipt pruning will delete", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    await enqueueEach(
      desk,
      () => desk.tickets.ensureUnchanged(desk.tickets.get(1)),
      () => desk.tickets.actions.raise(desk.tickets.get(1), 10),
    );
    network.dropReply("submit");
    await failureOf(desk.sync());
    await app.host.prune({ before: new Date(8e15) });
    await desk.sync();
    expect([states(desk), await app.column("select priority from tickets where id = 1")]).toEqual([[], [11]]);
  });

  it("keeps a follower behind a first changeset that is refused on its retry", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    await enqueueEach(
      desk,
      () => edit(desk.tickets, 1, { title: "Refused" }),
      () => edit(desk.tickets, 1, { priority: 9 }),
    );
    network.dropReply("submit");
    await failureOf(desk.sync());
    await desk.sync();
    expect(states(desk)).toEqual(["parked", "queued"]);
    expect(await app.column("select priority from tickets where id = 1")).toEqual([1]);
  });

  it.each([
    ["arrived", ["One", "Two", "Three"]],
    ["never arrived", ["One", "Three"]],
  ])("settles the rejection of a follower, when it %s", async (fate, expected) => {
    const app = await start();
    const { desk, network } = await app.loaded();
    await addEvents(desk, "One", "Two", "Three");
    if (fate === "arrived") network.dropReply("submit");
    else network.once("submit", () => Promise.reject(new TypeError("fetch failed")));
    await failureOf(desk.sync());
    expect(desk.events.rejectChanges(desk.events.list()[1])).toBe(false);
    await desk.sync();
    expect(await app.column(EVENTS)).toEqual(expected);
  });

  it("shows a follower's new row once, when a load brings it before the answer", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    await addEvents(desk, "First");
    await enqueueChain(desk);
    network.dropReply("submit");
    await failureOf(desk.sync());
    await desk.tickets.load();
    expect(desk.tickets.list({ where: { title: "New" } })).toHaveLength(1);
    await desk.sync();
    await expectChainOnce(app, desk);
  });

  it("keeps the answers so far when the database goes away in its middle", async () => {
    let failures = 1;
    const onInsert = ({ values }) => {
      if (values.text === "Two" && failures-- > 0) throw new TRPCError({ code: "SERVICE_UNAVAILABLE" });
    };
    const app = await start(synced.rules("events", { onInsert }));
    const { desk } = await app.loaded();
    await addEvents(desk, "One", "Two", "Three");
    await desk.sync();
    expect([await app.column(EVENTS), app.errors.length]).toEqual([["One", "Two", "Three"], 1]);
  });

  const texts = times(60, (at) => `Event ${at}`);

  it.each([
    ["a proxy's 413", () => new Response("Too large", { status: 413 })],
    ["a 413 that the browser hides", () => Promise.reject(new TypeError("Failed to fetch"))],
  ])("gets smaller after %s", async (_, refuse) => {
    const app = await start();
    const network = new Network();
    const desk = await app.client({
      fetch: (url, init) => (init.body?.length > 4000 ? refuse() : network.fetch(url, init)),
    });
    await addEvents(desk, ...texts);
    for (let tries = 0; tries < 10 && desk.hasChanges; tries++)
      await desk.sync().catch((error) => expect(error.code).toBe("NETWORK"));
    expect(await app.column(EVENTS)).toEqual(texts);
    expect(batchesOn(network).length).toBeLessThan(30);
  });

  it("parks only the changeset that is itself too large for a proxy", async () => {
    const app = await start();
    const limited = (url, init) => (init.body?.includes("Huge") ? new Response("", { status: 413 }) : fetch(url, init));
    const desk = await app.client({ fetch: limited });
    await addEvents(desk, "One", "Two", "Huge", "Three");
    await desk.sync();
    expect(desk.pending).toMatchObject([{ state: "parked", error: { code: "PAYLOAD_TOO_LARGE" } }]);
    expect(await app.column(EVENTS)).toEqual(["One", "Two", "Three"]);
  });

  it.each([
    ["maxRequestBytes", 3000],
    ["maxChanges", 10],
    ["maxReplyBytes", 16_000],
  ])("stays within %s as a whole", async (option, value) => {
    const app = await start(service, { host: { limits: { [option]: value } } });
    const { desk, network } = await app.connect();
    await addEvents(desk, ...texts);
    await desk.sync();
    expect(await app.column(EVENTS)).toEqual(texts);
    const answers = network.log.map(({ received }) => received.split("answer").length - 1);
    expect(Math.max(...answers)).toSatisfy((most) => most > 1 && most <= 20);
  });

  it("falls back to single sends on a server that has no batches", async () => {
    const app = await start();
    const network = withoutBatches();
    const desk = await app.client({ fetch: network.fetch });
    await enqueueChain(desk);
    await desk.sync();
    await expectChainOnce(app, desk);
    // One more than the changesets: the withdrawal of the first follower.
    expect(batchesOn(network)).toHaveLength(6);
  });

  it.each([
    ["no shapes", { changes: [[0]] }],
    [
      "too few cells",
      { shapes: [{ set: "events", op: "insert", key: [], values: ["text"], original: [] }], changes: [[0]] },
    ],
    ["a shape that is none", { shapes: [null], changes: [[0]] }],
  ])("spends a follower that has %s, and applies nothing after it", async (_, broken) => {
    const app = await start();
    const shapes = [{ set: "events", op: "insert", key: [], values: ["text"], original: [] }];
    const event = (id) => ({ id, shapes, changes: [[0, id]] });
    const reply = await submitPacked(app, { ...event("a"), followers: [{ id: "b", ...broken }, event("c")] });
    expect([reply.followers, await app.column(EVENTS), app.errors]).toEqual([[{ v: 1 }], ["a"], []]);
  });

  it.each(times(scaled(12), (at) => at + 1))("ends as single sends do, for random queue %i", async (seed) => {
    async function run(network) {
      const [app, random] = [await start(), new Random(seed)];
      const desk = await app.client({ fetch: network.fetch });
      await desk.tickets.load({ include: ["comments", "steps", "tags"] });
      let serial = 0;
      const text = () => `t${++serial}`;
      const any = (set, field) => random.pick(set.list({ orderBy: { [field]: "asc" } }));
      const ticket = () => any(desk.tickets, "title");
      const change = (set, field, patch) => {
        const row = any(set, field);
        if (row) random.chance(15) ? set.remove(row) : set.update(row, patch);
      };
      const acts = [
        () => desk.tickets.add({ title: text() }),
        () => desk.tickets.update(ticket(), { status: text() }),
        () => desk.tickets.actions.raise(ticket(), 1),
        () => desk.tickets.ensureUnchanged(ticket()),
        () => desk.comments.add({ ticketId: ticket().id, body: text() }),
        () => desk.steps.add({ ticketId: ticket().id, label: text() }),
        () => desk.tags.add({ ticketId: ticket().id, name: text() }),
        () => change(desk.comments, "body", { stars: ++serial }),
        () => change(desk.steps, "label", { label: text() }),
        () => change(desk.tags, "name", random.chance(50) ? { color: text() } : { weight: ++serial }),
      ];
      await enqueueEach(desk, ...times(40, () => () => times(random.pick([1, 1, 2]), () => random.pick(acts)())));
      const meddling = ["tickets set note = 'x' where id = 2", "comments set body = 'x'", "tags set color = 'x'"];
      if (seed % 2) await app.sql(`update ${random.pick(meddling)}`);
      await desk.sync();
      const names = ["tickets", "comments", "steps", "tags"];
      const isSettled = !desk.hasChanges;
      return {
        states: states(desk),
        stored: await Promise.all(names.map((name) => app.sql(`select * from ${name} order by 1, 2`))),
        shown: isSettled && names.map((name) => desk[name].list()),
      };
    }
    expect(await run(new Network())).toEqual(await run(withoutBatches()));
  });
});
