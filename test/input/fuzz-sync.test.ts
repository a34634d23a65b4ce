import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { encodeValue } from "../../dist/protocol/internal.js";
import { dialects } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { Network } from "../support/network.js";
import { runs } from "../support/runs.js";
import { damage, editsWith } from "./damage.js";
import { libraryOn, READER } from "./library.js";

const SECRET = "a-classified";
const edits = editsWith(
  "books shelves notes shelf shelfId title name code team pages rating isLent dueAt tags deletedAt body is some none " +
    "every mode insensitive startsWith notIn isNull OR insert update delete check withdraw followers % _ \\ İ",
);

const OWN_FIELDS = {
  OR: [{ title: { startsWith: "A", mode: "insensitive" } }, { pages: { in: [10, 30] } }, { rating: { gt: 0.5 } }],
  NOT: { isLent: true, dueAt: { lt: new Date(0) } },
  title: { notIn: ["x"], mode: "insensitive" },
  tags: { isNull: true },
};
const RELATED = [
  { shelf: { is: { name: { contains: "A", mode: "insensitive" } } } },
  { OR: [{ shelf: { is: null } }, { notes: { some: { body: { startsWith: "a" } } } }] },
  { shelf: { is: { books: { every: { title: { gte: "A", lt: "b" }, notes: { none: { body: "x" } } } } } } },
];

/** A cursor is JSON in base64, which a caller can open and change. */
const damageCursor = (cursor, changes) =>
  Buffer.from(JSON.stringify(damage(JSON.parse(Buffer.from(cursor, "base64url")), changes))).toString("base64url");

/** Whatever the message, the reply is no fault of the server's, and shows nothing that is hidden. */
async function send(app, procedure, message) {
  const json = JSON.stringify(message);
  const [url, headers] = [`${app.url}/library.$packed.${procedure}`, as(READER)];
  const response = await (["news", "receipt"].includes(procedure)
    ? fetch(`${url}?input=${encodeURIComponent(JSON.stringify({ json }))}`, { headers })
    : fetch(url, {
        method: "POST",
        headers: { ...headers, "content-type": "application/json" },
        body: JSON.stringify({ json }),
      }));
  const text = await response.text();
  expect([response.status < 500, app.errors.splice(0)], `${json}\n${text}`).toEqual([true, []]);
  expect(text).not.toMatch(new RegExp(`${SECRET}|select |syntax`));
  return response.ok ? JSON.parse(JSON.parse(text).result.data.json) : undefined;
}

/** `attempt` says whether its input was accepted. Some must be, and some not, or the damage is too light or too heavy. */
async function fuzz(count, arbitrary, attempt) {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(arbitrary, async (input) => void seen.add(await attempt(input))),
    runs(count),
  );
  expect([...seen].sort()).toEqual([false, true]);
  expect(Object.keys(Object.prototype)).toEqual([]);
}

describe.each(dialects)("fuzzed batches, filters and cursors on $name", (d) => {
  const { start } = libraryOn(d);

  it("applies a damaged batch at most once, and only in the caller's scope", async () => {
    const app = await start(SECRET);
    const network = new Network();
    const client = await app.client({ user: READER, fetch: network.fetch });
    await client.sync();
    network.isOffline = true;
    const shelf = client.shelves.add({ name: "New" });
    const book = client.books.add({ shelfId: shelf.id, title: "New", dueAt: new Date(0), tags: ["a"] });
    await client.enqueue();
    for (const edit of [
      () => client.books.update(client.books.get(book.id), { pages: 5 }),
      () => client.books.add({ shelfId: shelf.id, title: "Second" }),
      () => client.shelves.update(client.shelves.get(shelf.id), { name: "Renamed" }),
      () => client.books.remove(client.books.get(book.id)),
    ]) {
      edit();
      await client.enqueue();
    }
    network.isOffline = false;
    await client.sync();
    const [batch] = network.messages("submit");
    expect(batch.followers).toHaveLength(4);

    const hidden = async () => {
      const [shelves, books, notes] = await app.dump();
      return [shelves.filter(({ code }) => code === SECRET).length, shelves[1], books[3], notes[1]];
    };
    const [hiddenAtFirst, lengths] = [await hidden(), new Set()];
    let count = 0;
    const renamed = (changeset) => ({ ...changeset, id: `fuzz-${count++}` });
    await fuzz(150, edits, async (changes) => {
      await app.sql("delete from books where id > 4; delete from shelves where id > 2");
      const message = damage({ ...renamed(batch), followers: batch.followers.map(renamed) }, changes);
      const before = await app.dump();
      const reply = await send(app, "submit", message);
      const after = await app.dump();
      if (!reply) expect(after).toEqual(before);
      expect(await hidden()).toEqual(hiddenAtFirst);
      lengths.add(reply?.followers?.filter(({ answer }) => answer).length);
      await send(app, "submit", message);
      await send(app, "receipt", { v: 1, id: message.id });
      expect(await app.dump()).toEqual(after);
      return !!reply;
    });
    expect([...lengths]).toEqual(expect.arrayContaining([0, 4]));
  });

  it("answers a damaged filter in the same way, whatever the hidden rows and fields hold", async () => {
    const apps = [await start(SECRET), await start("x")];
    await fuzz(400, fc.tuple(fc.constantFrom(OWN_FIELDS, ...RELATED), edits), async ([where, changes]) => {
      const options = encodeValue({ where: damage(where, changes), count: true, include: ["shelf", "notes"] });
      const load = (app) => send(app, "loadByPost", { v: 1, set: "books", options });
      const [one, other] = await Promise.all(apps.map(load));
      expect(one).toEqual(other);
      return !!one;
    });
  });

  it("survives damaged pulls and cursors", async () => {
    const app = await start(SECRET);
    const pull = { v: 1, sets: ["books", "shelves"], filters: { books: encodeValue(OWN_FIELDS) }, cursor: null };
    const load = { v: 1, set: "books", options: { orderBy: [{ pages: "desc" }, { title: "asc" }], take: 1 } };
    const pulled = (await send(app, "pullByPost", pull)).cursor;
    const heard = (await send(app, "news", { v: 1 })).cursor;
    const { next } = await send(app, "loadByPost", { ...load, options: encodeValue(load.options) });
    await app.sql("update books set pages = pages + 1; delete from notes; delete from books where id = 3");
    const requests = [
      (changes) => ["pullByPost", damage(pull, changes)],
      (changes) => [
        "pullByPost",
        { ...pull, filters: { books: encodeValue(damage(OWN_FIELDS, changes)) }, cursor: pulled },
      ],
      (changes) => ["pullByPost", damage({ ...pull, cursor: pulled }, changes)],
      (changes) => ["pullByPost", { ...pull, cursor: damageCursor(pulled, changes) }],
      (changes) => ["news", { v: 1, cursor: damageCursor(heard, changes) }],
      (changes) => [
        "loadByPost",
        { ...load, options: encodeValue({ ...load.options, after: damageCursor(next, changes) }) },
      ],
    ];
    const input = fc.tuple(fc.constantFrom(...requests), edits);
    await fuzz(400, input, async ([request, changes]) => !!(await send(app, ...request(changes))));
  });

  it("keeps waking a stream beside one whose request was damaged", async () => {
    const app = await start(SECRET);
    const caller = app.router.createCaller({ user: READER, req: { headers: {} }, res: { setHeader() {} } });
    const open = async (request, signal) => {
      const { changes } = app.router.createCaller(
        { user: READER, req: { headers: {} }, res: { setHeader() {} } },
        { signal },
      ).library.$packed;
      const signals = await changes(JSON.stringify(request));
      const stream = { signals: 0, hasEnded: false };
      void (async () => {
        for await (const hasNews of signals) stream.signals += Number(hasNews);
        stream.hasEnded = true;
      })();
      await vi.waitUntil(() => stream.signals > 0 || stream.hasEnded, { timeout: 30_000, interval: 1 });
      return stream;
    };
    const bystander = await open({ v: 1, sets: ["books"], filters: { books: encodeValue({ title: "Bell" }) } });
    const request = { v: 1, sets: ["books"], filters: { books: encodeValue(OWN_FIELDS) }, watched: ["shelves"] };
    const requests = [
      (changes) => damage(request, changes),
      (changes) => ({ ...request, filters: { books: encodeValue(damage(OWN_FIELDS, changes)) } }),
    ];
    await fuzz(60, fc.tuple(fc.constantFrom(...requests), edits), async ([damaged, changes]) => {
      const closing = new AbortController();
      const stream = await open(damaged(changes), closing.signal).catch((error) => {
        expect(error.code).toBe("BAD_REQUEST");
      });
      const before = bystander.signals;
      await caller.library.submit({ changes: [{ set: "books", op: "insert", values: { title: "Bell" } }] });
      await vi.waitUntil(() => bystander.signals > before || bystander.hasEnded, { timeout: 30_000, interval: 1 });
      expect([bystander.hasEnded, app.errors]).toEqual([false, []]);
      closing.abort();
      return !!stream;
    });
  });
});
