import { gt } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { range, rowsOf, series } from "./changes.js";

describe.each(dialects)("load on $name", (d) => {
  const books = d.table("books", { id: d.id(), title: d.text(), stars: d.integer(), lent: d.boolean(), due: d.date() });
  const tables = { books };
  const library = defineService("library", { books: defineEntity("Book", books) })
    .query("books", "better", z.object({ than: z.number() }), ({ input }) => gt(books.stars, input.than))
    .query("books", "mine", z.void(), async ({ ctx }) => ({ title: { startsWith: ctx.user.letter } }));
  async function start() {
    const app = await startApp(d, tables, library);
    await app.db.insert(books).values([
      { id: 1, title: "100%", stars: 3, lent: true, due: new Date(1000) },
      { id: 2, title: "a_b", stars: null, lent: false, due: new Date(1001) },
      { id: 3, title: "Abb", stars: 5, lent: false },
      { id: 4, title: null, stars: 3 },
      { id: 5, title: "abb", stars: 1 },
    ]);
    const trpc = app.plain();
    return { ...app, trpc, ids: async (options) => idsOf(await rowsOf(trpc, "books", options)) };
  }
  const idsOf = (rows) => rows.map(({ id }) => id);

  it("filters by equality, comparison, list, null and plain text, and combines filters", async () => {
    const { ids } = await start();
    const cases = [
      [{ stars: 3 }, [1, 4]],
      [{ stars: null }, [2]],
      [{ stars: undefined }, [1, 2, 3, 4, 5]],
      [{ stars: { ne: 3 } }, [2, 3, 5]],
      [{ stars: { gt: 1, lte: 3 } }, [1, 4]],
      [{ stars: { gte: 3.5, lt: 1e12 } }, [3]],
      [{ stars: { in: [1, null] } }, [2, 5]],
      [{ stars: { in: [] } }, []],
      [{ stars: { notIn: [3] } }, [2, 3, 5]],
      [{ title: { isNull: false } }, [1, 2, 3, 5]],
      [{ lent: false }, [2, 3]],
      [{ lent: { in: [true] } }, [1]],
      [{ due: { gt: new Date(1000) } }, [2]],
      [{ title: { contains: "%" } }, [1]],
      [{ title: { startsWith: "a_" } }, [2]],
      [{ title: { startsWith: "a" } }, [2, 5]],
      [{ title: "' or 1 = 1 --" }, []],
      [{ OR: [{ stars: 5 }, { AND: [{ stars: 3 }, { title: null }] }] }, [3, 4]],
      [{ NOT: { stars: { gt: 1 } } }, [2, 5]],
      [{ OR: [] }, []],
    ];
    for (const [where, expected] of cases) expect(await ids({ where }), JSON.stringify(where)).toEqual(expected);
  });

  it("sorts null lowest, breaks ties by key, and takes and skips", async () => {
    const { ids } = await start();
    expect(await ids({ orderBy: { stars: "asc" } })).toEqual([2, 5, 1, 4, 3]);
    expect(await ids({ orderBy: [{ stars: "desc" }, { id: "desc" }] })).toEqual([3, 4, 1, 5, 2]);
    expect(await ids({ orderBy: { stars: "desc" }, skip: 1, take: 2 })).toEqual([1, 4]);
  });

  it("counts every match, whatever the page", async () => {
    const { trpc } = await start();
    const options = { where: { stars: { gte: 3 } }, take: 2, count: true };
    const first = await trpc.books.load.query(options);
    expect(first).toMatchObject({ rows: [{ id: 1 }, { id: 3 }], total: 3 });
    expect(await trpc.books.load.query({ ...options, after: first.next })).toMatchObject({
      rows: [{ id: 4 }],
      total: 3,
      next: null,
    });
    expect(await trpc.books.load.query({ take: 0, count: true })).toMatchObject({ rows: [], total: 5 });
    expect(await trpc.books.load.query()).not.toHaveProperty("total");
  });

  it("pages with a cursor that skips and repeats nothing while earlier rows come and go", async () => {
    const { trpc, sql } = await start();
    const seen = [];
    let after = null;
    do {
      const page = await trpc.books.load.query({ orderBy: { stars: "desc" }, take: 1, after });
      seen.push(page.rows[0].id);
      await sql("delete from books where id = ?", page.rows[0].id);
      await sql("insert into books (stars) values (9)");
      after = page.next;
    } while (after);
    expect(seen).toEqual([3, 1, 4, 5, 2]);
  });

  it("names what is wrong with a load", async () => {
    const { trpc } = await start();
    const { next } = await trpc.books.load.query({ take: 1 });
    for (const [options, words] of [
      [{ where: { stars: "3" } }, "Book.stars: Must be a number"],
      [{ where: { stars: { like: 3 } } }, "Use eq, ne"],
      [{ where: { stars: { contains: 3 } } }, "not plain text"],
      [{ orderBy: { stars: "up" } }, '"asc" or "desc"'],
      [{ take: -1 }, '"take" must be a whole number'],
      [{ after: next, orderBy: { stars: "asc" } }, "with the same orderBy"],
    ]) {
      const { data, message } = await failureOf(trpc.books.load.query(options));
      expect([data.code, message]).toEqual(["BAD_REQUEST", expect.stringContaining(words)]);
    }
  });

  it("loads by 5,000 keys", async () => {
    const app = await startApp(d, tables, library, { seed: `${series(6000)} insert into books (id) select i from n` });
    const options = { where: { id: { in: range(5000) } } };
    expect(idsOf((await (await app.client()).books.load(options)).rows)).toEqual(range(5000));
    expect((await app.plain().books.loadByPost.mutate(options)).rows).toHaveLength(5000);
  });

  it("runs a named query, which the client refines and cannot widen", async () => {
    const app = await start();
    const { queries } = (await app.client({ user: { letter: "a" } })).books;
    const page = await queries.better(
      { than: 1 },
      { where: { OR: [{ stars: 3 }, { stars: 1 }] }, take: 1, count: true },
    );
    expect(page).toMatchObject({ rows: [{ id: 1 }], total: 2 });
    expect(idsOf((await queries.mine()).rows)).toEqual([2, 5]);
    expect(idsOf((await app.trpc.books.queries.better.query({ input: { than: 3 } })).rows)).toEqual([3]);
    const { data } = await failureOf(app.trpc.books.queries.better.query({ input: { than: "3" } }));
    expect(data).toMatchObject({ code: "UNPROCESSABLE_CONTENT", issues: [{ field: "than" }] });
  });
});
