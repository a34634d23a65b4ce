import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { VERSIONED, WRITABLE } from "../server/changes.js";
import { startApp } from "../support/app.js";

export const READER = { id: "reader", team: 1 };

/** Books own their notes, are deleted softly, and stand on shelves. A team sees its own, and nobody a shelf's code. */
export function libraryOn(d) {
  const [team, version] = [() => d.integer().notNull().default(1), () => d.integer().notNull().default(1)];
  const shelves = d.table("shelves", { id: d.id(), name: d.text(), code: d.text(), team: team(), version: version() });
  const books = d.table("books", {
    id: d.id(),
    shelfId: d.integer("shelf_id").references(() => shelves.id, { onDelete: "set null" }),
    title: d.text(),
    pages: d.integer(),
    rating: d.real(),
    isLent: d.boolean("is_lent"),
    dueAt: d.date("due_at"),
    tags: d.json(),
    deletedAt: d.date("deleted_at"),
    team: team(),
    version: version(),
  });
  const notes = d.table("notes", {
    id: d.id(),
    bookId: d
      .integer("book_id")
      .notNull()
      .references(() => books.id, { onDelete: "cascade" }),
    body: d.text(),
  });
  const owned = { ...VERSIONED.fields, team: { readOnly: true } };
  const service = defineService("library", {
    shelves: defineEntity("Shelf", shelves, { fields: { ...owned, code: { exclude: true } } }),
    books: defineEntity("Book", books, { fields: { ...owned, deletedAt: { softDelete: true } } }),
    notes: defineEntity("Note", notes),
  })
    .identity(({ ctx }) => ({ id: ctx.user.id }))
    .associations({
      shelves: { books: { many: "books", by: ["shelfId"] } },
      books: {
        shelf: { one: "shelves", by: ["shelfId"] },
        notes: { many: "notes", by: ["bookId"], composition: true },
      },
    })
    .rules("shelves", { allow: WRITABLE, scope: ({ ctx }) => eq(shelves.team, ctx.user.team) })
    .rules("books", { allow: WRITABLE, scope: ({ ctx }) => eq(books.team, ctx.user.team) })
    .rules("notes", { allow: WRITABLE })
    .sync();

  /** `secret` is the text in everything that `READER` may not see, and the only thing in which two libraries differ. */
  async function start(secret) {
    const seed = `
      insert into shelves (id, name, code, team) values (1, 'Attic', '${secret}', 1), (2, '${secret}', '${secret}', 2);
      insert into books (id, shelf_id, title, pages, team) values
        (1, 1, 'Atlas', 10, 1), (2, 2, 'Almanac', 20, 1), (3, null, 'Bestiary', 30, 1), (4, 1, '${secret}', 40, 2);
      insert into notes (id, book_id, body) values (1, 1, 'a map'), (2, 4, '${secret}');`;
    const app = await startApp(d, { shelves, books, notes }, service, { seed });
    const dump = () => Promise.all(["shelves", "books", "notes"].map((t) => app.sql(`select * from ${t} order by id`)));
    return { ...app, dump };
  }
  return { start };
}
