import { openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { series, VERSIONED, WRITABLE } from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { times } from "../sync/batches.js";
import { until } from "./desk.js";

/** Four rows fit a reply, so their conflicts take more rounds than `onConflict` is otherwise given. */
const [ROWS, BODY, LIMIT] = [28, "b".repeat(10_000), 45_000];

describe.each(dialects)("conflicts whose rows do not fit one reply, on $name", (d) => {
  const fields = () => ({ id: d.id(), title: d.text(), body: d.text(), stars: d.integer() });
  const books = d.table("books", { ...fields(), deleted: d.boolean(), version: d.integer().notNull().default(1) });
  const pages = d.table("pages", {
    ...fields(),
    bookId: d
      .integer("book_id")
      .notNull()
      .references(() => books.id, { onDelete: "cascade" }),
  });
  const service = defineService("shelf", {
    books: defineEntity("Book", books, { fields: { ...VERSIONED.fields, deleted: { softDelete: true } } }),
    pages: defineEntity("Page", pages),
  })
    .associations({ books: { pages: { many: "pages", by: ["bookId"], composition: true } } })
    .rules("books", { allow: WRITABLE })
    .sync();
  const merging = service.rules("books", { onConflict: ({ values }) => ({ resolution: "Merge", merged: values }) });
  const BOOKS = `${series(ROWS)} insert into books (id, body, deleted) select i, '${BODY}', false from n`;
  const PAGES = `insert into books (id, deleted) values (1, false);
    ${series(ROWS)} insert into pages (id, book_id, body) select i, 1, '${BODY}' from n`;

  async function start(seed, hosted = service) {
    const app = await startApp(d, { books, pages }, hosted, { seed, host: { limits: { maxReplyBytes: LIMIT } } });
    const network = new Network();
    const shelf = await app.client({ fetch: network.fetch });
    await shelf.books.load();
    await shelf.pages.load();
    network.log = [];
    const count = async (rows) => Number((await app.sql(`select count(*) as n from ${rows}`))[0].n);
    return { app, shelf, network, count };
  }
  const editAll = (set) => set.list().map((row) => set.update(row, { title: "Mine" }));

  it("come in parts, and nothing is saved before the last is resolved", async () => {
    const { app, shelf, count } = await start(BOOKS);
    editAll(shelf.books);
    await app.sql("update books set stars = 5");
    const seen = [];
    while (seen.length < ROWS) {
      const { code, conflicts } = await failureOf(shelf.submit());
      expect([code, await count("books where title = 'Mine'")]).toEqual(["CONFLICT", 0]);
      for (const conflict of conflicts) {
        seen.push(conflict.store);
        conflict.resolve("Merge");
      }
    }
    await shelf.submit();
    expect(seen).toMatchObject(times(ROWS, (at) => ({ id: at + 1, stars: 5, body: BODY })));
    expect(await count("books where title = 'Mine' and stars = 5")).toBe(ROWS);
  });

  it.each([
    ["is written", "update books set stars = 5 where id = 7", "update-update"],
    ["is deleted", "delete from books where id = 7", "update-delete"],
    ["is soft-deleted", "update books set deleted = true where id = 7", "update-delete"],
  ])("are only the one whose row %s", async (_, sql, kind) => {
    const { app, shelf } = await start(BOOKS);
    editAll(shelf.books);
    await app.sql(sql);
    expect((await failureOf(shelf.submit())).conflicts).toMatchObject([{ key: { id: 7 }, kind }]);
  });

  it("are reported when every row is soft-deleted", async () => {
    const { app, shelf } = await start(BOOKS);
    editAll(shelf.books);
    await app.sql("update books set deleted = true");
    expect((await failureOf(shelf.submit())).conflicts).toHaveLength(ROWS);
  });

  it.each([
    ["submit", service, (shelf) => shelf.submit({ onConflict: "Merge" })],
    ["an editor's submit", service, (shelf) => shelf.submit({ onConflict: "Merge" }), openEditor],
    ["submit, where the server's has no room", merging, (shelf) => shelf.submit({ onConflict: "Merge" })],
    [
      "background sync",
      service,
      async (shelf) => {
        await shelf.enqueue();
        shelf.startSync({ onConflict: "Merge" });
        await until(shelf, () => !shelf.hasChanges);
      },
    ],
  ])("are all resolved by the onConflict of %s", async (_, hosted, save, writerOf = (shelf) => shelf) => {
    const { app, shelf, count } = await start(BOOKS, hosted);
    const writer = writerOf(shelf);
    editAll(writer.books);
    await app.sql("update books set stars = 5");
    await save(writer);
    expect(await count("books where title = 'Mine' and stars = 5")).toBe(ROWS);
  });

  it("do not keep onConflict going while another writer undoes its work", async () => {
    const { app, shelf } = await start(BOOKS);
    editAll(shelf.books);
    const write = () => app.sql("update books set stars = coalesce(stars, 0) + 1");
    await write();
    const error = await failureOf(shelf.submit({ onConflict: () => write().then(() => "Merge") }));
    expect(error.code).toBe("CONFLICT");
  });

  it.each([
    ["the client", (shelf) => shelf],
    ["an editor", openEditor],
  ])("are resolved in one document by %s", async (_, writerOf) => {
    const { app, shelf, count } = await start(PAGES);
    const writer = writerOf(shelf);
    editAll(writer.pages);
    await app.sql("update pages set stars = 5");
    await writer.submit({ onConflict: "Merge" });
    expect(await count(`pages where title = 'Mine' and stars = 5 and body = '${BODY}'`)).toBe(ROWS);
    expect(app.errors).toEqual([]);
  });

  it.each([
    ["ClientWins", "title = 'Mine' and stars is null"],
    ["StoreWins", "title is null and stars = 5"],
  ])("take no row that is still to come for a removed one, under an editor's %s", async (onConflict, outcome) => {
    const { app, shelf, count } = await start(PAGES);
    const editor = openEditor(shelf);
    editAll(editor.pages);
    await app.sql("update pages set stars = 5");
    const [document] = (await failureOf(editor.submit())).conflicts;
    expect(document.children.filter(({ isContested }) => isContested)).toEqual([]);
    document.resolve(onConflict);
    await editor.submit({ onConflict });
    expect([await count("pages"), await count(`pages where ${outcome}`)]).toEqual([ROWS, ROWS]);
  });

  it("do not repeat a large parent for each of its new children", async () => {
    const { app, shelf, network, count } = await start(BOOKS);
    times(ROWS, () => shelf.pages.add({ bookId: 1 }));
    await app.sql("update books set stars = 5");
    await shelf.submit({ onConflict: "Merge" });
    expect(await count("pages")).toBe(ROWS);
    expect(Math.max(...network.log.map(({ received }) => received.length))).toBeLessThan(2 * LIMIT);
  });

  it("tell a plain client how many more there are", async () => {
    const { app } = await start(BOOKS);
    const update = (at) => ({ set: "books", op: "update", key: { id: at + 1 }, values: { title: "Mine" } });
    const changes = times(ROWS, (at) => ({ ...update(at), original: { version: 0 } }));
    const { data, message } = await failureOf(app.plain().submit.mutate({ changes }));
    expect([data.conflicts.length, message]).toEqual([4, expect.stringContaining("24 more")]);
  });

  it("do not keep a retry from its answer", async () => {
    const { shelf, network, count } = await start(BOOKS);
    editAll(shelf.books);
    network.dropReply("submit");
    await failureOf(shelf.submit());
    await shelf.submit();
    expect(shelf.books.list()).toMatchObject(times(ROWS, () => ({ title: "Mine", body: BODY, version: 2 })));
    expect([shelf.pending, await count("books where version = 2")]).toEqual([[], ROWS]);
  });
});
