import { describe, expect, it } from "vitest";
import { column, refusal, rowsOf, save, update } from "../server/changes.js";
import { dialects, postgres } from "../support/dialects.js";
import { hostOn, openService, VERSION, versionedTable } from "./existing.js";

/** Saves `moves`, which are new values by key, in that order. */
async function move(app, set, moves) {
  const rows = await rowsOf(app.trpc, set);
  return moves.map(([id, values]) => update(set, rows[id - 1], values));
}

describe.each(dialects)("unique positions on $name", (d) => {
  const service = openService({ cards: versionedTable(d, "cards", { pos: d.integer().notNull().unique() }) });
  const cards = (
    check,
  ) => `create table cards (id integer primary key, pos integer not null unique check (${check}), ${VERSION});
    insert into cards (id, pos) values (1, 1), (2, 2), (3, 3)`;
  const positions = (app) => column(app, "select pos from cards order by id");
  const to = (...all) => all.map((pos, at) => [at + 1, { pos }]);

  it.each(["pos between 1 and 100", "pos > 0 and pos < 5"])(
    "can be swapped and rotated under check (%s)",
    async (check) => {
      const app = await hostOn(d, cards(check), service);
      await save(app.trpc, ...(await move(app, "cards", to(2, 1))));
      expect(await positions(app)).toEqual([2, 1, 3]);
      await save(app.trpc, ...(await move(app, "cards", to(1, 3, 2))));
      expect(await positions(app)).toEqual([1, 3, 2]);
    },
  );

  it("are still refused when two rows would end on one, or one outside the check", async () => {
    const app = await hostOn(d, cards("pos between 1 and 100"), service);
    for (const moves of [to(2, 3), to(2, 101)])
      expect((await refusal(app.trpc, ...(await move(app, "cards", moves)))).code).toBe("UNPROCESSABLE_CONTENT");
    expect(await positions(app)).toEqual([1, 2, 3]);
  });
});

describe("on PostgreSQL", () => {
  const d = postgres;

  it("swaps unique positions in a partitioned table", async () => {
    const cards = d.table(
      "cards",
      { id: d.integer(), board: d.integer(), pos: d.integer().notNull(), version: d.integer() },
      (t) => [d.primaryKey({ columns: [t.board, t.id] }), d.unique().on(t.board, t.pos)],
    );
    const script = `create table cards (
        id integer, board integer, pos integer not null, ${VERSION}, primary key (board, id), unique (board, pos)
      ) partition by list (board);
      create table first_board partition of cards for values in (1);
      insert into cards (id, board, pos) values (1, 1, 1), (2, 1, 2)`;
    const app = await hostOn(d, script, openService({ cards }));
    const client = await app.client();
    for (const row of (await client.cards.load()).rows) client.cards.update(row, { pos: 3 - row.pos });
    await client.submit();
    expect(await column(app, "select pos from cards order by id")).toEqual([2, 1]);
  });

  describe("bookings under an exclusion constraint", () => {
    const bookings = versionedTable(d, "bookings", { starts: d.integer().notNull(), ends: d.integer().notNull() });
    const script = `create table bookings (
        id integer primary key, starts integer not null, ends integer not null, ${VERSION},
        exclude using gist (int4range(starts, ends) with &&)
      );
      insert into bookings (id, starts, ends) values (1, 9, 10), (2, 10, 11), (3, 11, 12)`;
    const at = (id, starts) => [id, { starts, ends: starts + 1 }];
    const starts = (app) => column(app, "select starts from bookings order by id");

    it.each([
      ["later, first to last", [at(2, 11), at(3, 12)], [9, 11, 12]],
      ["later, last to first", [at(3, 12), at(2, 11)], [9, 11, 12]],
      ["earlier, first to last", [at(1, 8), at(2, 9)], [8, 9, 11]],
      ["earlier, last to first", [at(2, 9), at(1, 8)], [8, 9, 11]],
      ["later, three in a row", [at(1, 10), at(2, 11), at(3, 12)], [10, 11, 12]],
    ])("can be moved together: %s", async (_, moves, expected) => {
      const app = await hostOn(d, script, openService({ bookings }));
      await save(app.trpc, ...(await move(app, "bookings", moves)));
      expect(await starts(app)).toEqual(expected);
    });

    it("are refused if they would overlap in the end", async () => {
      const app = await hostOn(d, script, openService({ bookings }));
      const error = await refusal(app.trpc, ...(await move(app, "bookings", [at(1, 10), at(2, 11)])));
      expect([error.code, await starts(app)]).toEqual(["UNPROCESSABLE_CONTENT", [9, 10, 11]]);
    });
  });
});
