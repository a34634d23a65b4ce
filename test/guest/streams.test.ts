import { eq } from "drizzle-orm";
import { describe, expect, it, vi } from "vitest";
import { onCleanup } from "../support/cleanup.js";
import { dialects, sqlite } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { hostOn, openService, VERSION, versionedTable } from "./existing.js";

const [ANN, BOB] = [
  { id: "ann", team: 1 },
  { id: "bob", team: 2 },
];
const NOTES = `create table notes (id integer primary key, team integer, body text, ${VERSION});
  insert into notes (id, team) values (1, 1), (2, 2)`;
const MESSAGE = JSON.stringify({ v: 1 });

function notesOn(d, rules) {
  const notes = versionedTable(d, "notes", { team: d.integer(), body: d.text() });
  return openService({ notes })
    .identity(({ ctx }) => ({ id: ctx.user.id }))
    .rules("notes", { scope: ({ ctx }) => eq(notes.team, ctx.user.team), ...rules })
    .sync();
}

/** A user's stream of server-sent events, after its opening signal. `signals` counts those that came since. */
async function listenAs(app, user) {
  const aborter = new AbortController();
  onCleanup(() => aborter.abort());
  const input = encodeURIComponent(JSON.stringify({ json: MESSAGE }));
  const { body } = await fetch(`${app.url}/app.$packed.changes?input=${input}`, {
    headers: { ...as(user), accept: "text/event-stream" },
    signal: aborter.signal,
  });
  let text = "";
  const sink = new WritableStream({ write: (chunk) => (text += chunk) });
  body
    .pipeThrough(new TextDecoderStream())
    .pipeTo(sink)
    .catch(() => {});

  const signals = () => text.split('{"json":true}').length - 2;
  const reaches = (count) => vi.waitUntil(() => signals() >= count, { timeout: 30_000, interval: 10 });
  await reaches(0);
  return {
    signals,
    async hears(statement) {
      const before = signals();
      await app.sql(statement);
      await reaches(before + 1);
    },
  };
}

describe.each(dialects)("a stream on $name", (d) => {
  it("signals the writes in its user's scope, and no other tenant's", async () => {
    const app = await hostOn(d, NOTES, notesOn(d));
    const [ann, bob] = [await listenAs(app, ANN), await listenAs(app, BOB)];
    await bob.hears("update notes set body = 'new' where id = 2");
    await bob.hears("insert into notes (id, team) values (3, 2)");
    await bob.hears("delete from notes where id = 3");
    expect(ann.signals()).toBe(0);
    await ann.hears("update notes set body = 'new' where id = 1");
  });

  it("signals a row that enters or leaves its user's scope", async () => {
    const app = await hostOn(d, NOTES, notesOn(d));
    const ann = await listenAs(app, ANN);
    await ann.hears("update notes set team = 1 where id = 2");
    await ann.hears("update notes set team = 2 where id = 2");
    await ann.hears("delete from notes where id = 1");
  });

  it("signals nothing once its user has been shut out", async () => {
    const shutOut = new Set();
    const app = await hostOn(d, NOTES, notesOn(d, { authorize: ({ ctx }) => !shutOut.has(ctx.user.id) }));
    const [ann, bob] = [await listenAs(app, ANN), await listenAs(app, BOB)];
    shutOut.add("ann");
    for (const body of ["a", "b", "c"]) await bob.hears(`update notes set body = '${body}'`);
    expect(ann.signals()).toBe(0);
  });
});

it("ends a stream within five minutes, so that its user must pass the middleware again", async () => {
  const app = await hostOn(sqlite, NOTES, notesOn(sqlite));
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date", "performance"] });
  onCleanup(() => vi.useRealTimers());
  const caller = app.router.createCaller({ user: ANN, req: { headers: {} }, res: { setHeader() {} } });
  const stream = await caller.app.$packed.changes(MESSAGE);
  let hasEnded = false;
  void (async () => {
    for await (const _ of stream);
    hasEnded = true;
  })();
  await vi.advanceTimersByTimeAsync(1000);
  expect(hasEnded).toBe(false);
  await vi.advanceTimersByTimeAsync(5 * 60_000);
  expect(hasEnded).toBe(true);
});
