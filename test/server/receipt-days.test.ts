import { memoryStorage, openEditor } from "ifmatch/client";
import { createHost } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { edit, helpdesk, states } from "../client/desk.js";
import { failureOf, serve } from "../support/app.js";
import { DAY, shiftableClock } from "../support/days.js";
import { dialects, sqlite } from "../support/dialects.js";
import { enqueueEach, submitPacked } from "../sync/batches.js";

const MAY_BE_SAVED = { code: "PRECONDITION_FAILED", message: expect.stringMatching(/may have been saved.*reject/s) };
const TOO_OLD = { code: "PRECONDITION_FAILED", message: expect.stringContaining("Submit it again") };

describe.each(dialects)("receiptDays, on $name", (d) => {
  const { service, start: startDesk } = helpdesk(d);

  async function start(given = {}, host = { receiptDays: 10 }) {
    const clock = shiftableClock();
    const app = await startDesk(service, { host });
    const { desk, network } = await app.loaded(given);
    const add = (text, writer = desk) => writer.events.add({ text });
    return {
      app,
      desk,
      network,
      clock,
      add,
      texts: () => app.column("select text from events order by id"),
      receipts: async () => (await app.sql("select id from _ifmatch_receipts where body is not null")).length,
      async loseReply(save = () => desk.submit()) {
        network.dropReply("submit");
        await failureOf(save());
      },
      async age(days) {
        clock.add(days * DAY);
        await app.host.prune();
      },
    };
  }
  const insert = (text) => [{ set: "events", op: "insert", values: { text } }];

  it("deletes the old receipts whose requests said when they were sealed, and no others", async () => {
    const { app, desk, add, age, receipts, texts } = await start();
    const [timed, untimed] = [{ id: "a", sealedAt: new Date() }, { id: "b" }].map((each) => ({
      ...each,
      changes: insert(each.id),
    }));
    for (const request of [timed, untimed]) await app.plain().submit.mutate(request);
    add("c");
    await desk.submit();
    await age(9);
    await app.host.prune({ before: new Date(Date.now()) });
    await app.plain().submit.mutate(timed);
    expect(await receipts()).toBe(3);
    await age(2);
    expect(await receipts()).toBe(1);
    await app.plain().submit.mutate(untimed);
    expect((await failureOf(app.plain().submit.mutate(timed))).data.code).toBe("PRECONDITION_FAILED");
    expect(await texts()).toEqual(["a", "b", "c"]);
  });

  it("deletes none without the option, and those from before once it is set", async () => {
    const { app, desk, add, age, receipts } = await start({}, {});
    add("a");
    await desk.submit();
    await age(400);
    expect(await receipts()).toBe(1);
    await (await serve(service, app.store, { host: { receiptDays: 10 } })).host.prune();
    expect(await receipts()).toBe(0);
  });

  it("answers a late retry for as long as its receipt is there", async () => {
    const { desk, add, clock, loseReply, texts } = await start();
    add("a");
    await loseReply();
    clock.add(50 * DAY);
    await desk.submit();
    expect([await texts(), desk.pending]).toEqual([["a"], []]);
  });

  it.each([
    ["the client", (desk) => desk],
    ["an editor", openEditor],
  ])("keeps a changeset of %s that may have been saved, and never sends it again", async (_, writerOf) => {
    const { desk, add, age, loseReply, texts } = await start();
    const writer = writerOf(desk);
    const draft = writer.tickets.add({ title: "New" });
    add("a", writer);
    await loseReply(() => writer.submit());
    await age(11);
    expect(await failureOf(writer.submit())).toMatchObject(MAY_BE_SAVED);
    expect(await failureOf(writer.submit())).toMatchObject(MAY_BE_SAVED);
    add("b", writer);
    await writer.submit();
    writer.tickets.update(draft, { note: "Later" });
    await failureOf(writer.submit());
    await desk.sync();
    expect(writer.pending).toMatchObject([{ state: "parked", error: MAY_BE_SAVED }, { state: "queued" }]);
    expect([writer.events.list().length, await texts()]).toEqual([2, ["a", "b"]]);
  });

  it("lets the user reject such a changeset, after a restart too", async () => {
    const storage = memoryStorage();
    const { app, desk, add, age, loseReply, texts } = await start({ storage });
    add("a");
    await loseReply();
    await age(11);
    await desk.sync();
    await desk.close();
    const { desk: again } = await app.connect({ storage });
    expect(await failureOf(again.submit())).toMatchObject(MAY_BE_SAVED);
    expect([again.rejectChanges(), again.pending, await texts()]).toEqual([true, [], ["a"]]);
  });

  it("refuses it on a host whose option is longer, or absent, and when it is withdrawn", async () => {
    const { app, desk, network, add, age, loseReply, texts } = await start();
    add("a");
    await loseReply();
    await age(11);
    const [request] = network.messages("submit");
    for (const host of [{ receiptDays: 100 }, {}]) {
      const other = await serve(service, app.store, { host });
      await other.host.prune();
      for (const message of [request, { id: request.id, sealedAt: request.sealedAt, withdraw: true }, request])
        expect((await submitPacked(other, message)).code).toBe("PRECONDITION_FAILED");
    }
    expect([await texts(), states(desk)]).toEqual([["a"], ["sent"]]);
  });

  it("doubts the whole of a batch whose reply was lost", async () => {
    const { desk, add, age, loseReply, texts } = await start();
    await enqueueEach(desk, ...["a", "b", "c"].map((text) => () => add(text)));
    await loseReply();
    await age(11);
    for (let tries = 0; tries < 2; tries++) await failureOf(desk.submit());
    expect(desk.pending.map(({ error }) => error)).toMatchObject([MAY_BE_SAVED, MAY_BE_SAVED, MAY_BE_SAVED]);
    expect(await texts()).toEqual(["a", "b", "c"]);
  });

  it("doubts a follower whose receipt went before that of its batch's first", async () => {
    const { app, desk, add, clock, loseReply, texts } = await start();
    await enqueueEach(desk, ...["a", "b"].map((text) => () => add(text)));
    await clock.wrongBy(-5 * DAY, () => enqueueEach(desk, () => add("c")));
    await loseReply();
    clock.add(6 * DAY);
    await app.host.prune({ before: new Date(Date.now()) });
    await desk.sync();
    await failureOf(desk.submit());
    expect([await texts(), desk.pending]).toMatchObject([["a", "b", "c"], [{ error: MAY_BE_SAVED }]]);
  });

  it.each([
    ["no receipt of its age was deleted", false],
    ["others of its age were", true],
  ])("parks old changesets that were never sent where %s, until they are submitted again", async (_, hasOthers) => {
    const { app, desk, add, age, texts } = await start();
    await enqueueEach(desk, ...["a", "b"].map((text) => () => add(text)));
    if (hasOthers) await app.plain().submit.mutate({ id: "x", sealedAt: Date.now(), changes: insert("x") });
    await age(11);
    await desk.sync();
    expect(desk.pending.map(({ error }) => error)).toMatchObject([TOO_OLD, TOO_OLD]);
    await desk.submit();
    expect(await texts()).toEqual([...(hasOthers ? ["x"] : []), "a", "b"]);
  });

  it("counts a conflict's age from its resolution", async () => {
    const { app, desk, age } = await start();
    await app.sql("update tickets set priority = 2");
    edit(desk.tickets, 1, { title: "Mine" });
    await failureOf(desk.submit());
    await age(50);
    desk.conflicts[0].resolve("Merge");
    await desk.sync();
    expect(desk.pending).toEqual([]);
  });

  it("keeps the receipt of a client whose clock is ahead, which holds up nobody else", async () => {
    const { desk, add, age, clock, loseReply, receipts, texts } = await start();
    await clock.wrongBy(1000 * DAY, () => enqueueEach(desk, () => add("a")));
    await loseReply();
    await age(50);
    add("b");
    await desk.submit();
    expect([await texts(), await receipts()]).toEqual([["a", "b"], 2]);
  });

  it("lets a client whose clock is behind save at its second try, and from then on", async () => {
    const { desk, add, clock, texts } = await start();
    await clock.wrongBy(-1000 * DAY, async () => {
      add("a");
      expect(await failureOf(desk.submit())).toMatchObject(TOO_OLD);
      await desk.submit();
      add("b");
      await desk.submit();
    });
    expect(await texts()).toEqual(["a", "b"]);
  });
});

it.each([0, -1, "30", Number.NaN])("refuses %j as receiptDays", async (receiptDays) => {
  const { service, start } = helpdesk(sqlite);
  const { store } = await start();
  expect(() => createHost(service, store, { receiptDays })).toThrow(/receiptDays must be/);
});

it.each(["yesterday", 1.5, new Date(Number.NaN)])("refuses %j as sealedAt", async (sealedAt) => {
  const app = await helpdesk(sqlite).start();
  const { message } = await failureOf(app.plain().submit.mutate({ id: "a", sealedAt, changes: [] }));
  expect(message).toContain('"sealedAt" must be');
});
