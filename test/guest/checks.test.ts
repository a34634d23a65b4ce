import { describe, expect, it } from "vitest";
import { insert, refusal } from "../server/changes.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { hostOn, openService, VERSION, versionedTable } from "./existing.js";

async function blamed(app, values) {
  const { issues } = await refusal(app.trpc, insert("items", { id: 1, ...values }));
  return issues.map(({ field }) => field).sort();
}

describe.each(dialects)("a constraint that only the database knows, on $name", (d) => {
  const integers = ["qty", "low", "high", "length", "named", "later"].map((name) => [name, d.integer()]);
  const columns = { ...Object.fromEntries(integers), odd: d.integer('o"d: d'), code: d.text(), note: d.text() };
  const service = openService({ items: versionedTable(d, "items", columns) });

  it("is reported on the fields that it reads, however it is spelled", async () => {
    const app = await hostOn(
      d,
      `create table items (
        id integer primary key,
        qty integer check (qty >= 0) check ( QTY < 100 ), -- check (low > 5)
        low integer CHECK("low" > 0),
        high integer,
        length integer,
        named integer constraint "must be, (even)" check (named % 2 = 0),
        later integer,
        "o""d: d" integer check ("o""d: d" <> 7),
        code text check (length(code) < 5 /* note */ and code not in ('qty', ')')),
        note text,
        ${VERSION},
        check (items.high >
          coalesce(low, 0)),
        constraint Short check (note is null or length(note) <= length)
      );
      create unique index by_code on items (lower(code));
      insert into items (id, code) values (9, 'a')`,
      service,
    );
    const cases = [
      [{ qty: -1 }, ["qty"]],
      [{ qty: 100 }, ["qty"]],
      [{ low: 0 }, ["low"]],
      [{ named: 1 }, ["named"]],
      [{ odd: 7 }, ["odd"]],
      [{ code: "qty" }, ["code"]],
      [{ low: 2, high: 1 }, ["high", "low"]],
      [{ note: "long", length: 1 }, ["length", "note"]],
      [{ code: "A" }, ["code"]],
    ];
    const found = [];
    for (const [values] of cases) found.push([values, await blamed(app, values)]);
    expect(found).toEqual(cases);
  });
});

it("finds the field in SQLite's other spellings, and in a STRICT table's refusal", async () => {
  const d = sqlite;
  const columns = { a: d.integer(), b: d.integer(), c: d.integer(), blob: d.text() };
  const script = `create table items (id integer primary key, [a] integer check ([a] > 0), b integer constraint filled not null default 1 check (b > 0),
    blob blob, ${VERSION}) strict; alter table items add c integer check (\`c\` > 0)`;
  const app = await hostOn(d, script, openService({ items: versionedTable(d, "items", columns) }));
  for (const field of ["a", "b", "c"]) expect(await blamed(app, { [field]: 0 })).toEqual([field]);
  expect(await blamed(app, { blob: "text" })).toEqual(["blob"]);
});

it("finds the field of a domain's check, and of one that is not validated", async () => {
  const d = postgres;
  const script = `create domain positive as integer check (value > 0);
    create table items (id integer primary key, a positive, b integer, ${VERSION});
    alter table items add check (b > 0) not valid`;
  const items = versionedTable(d, "items", { a: d.integer(), b: d.integer() });
  const app = await hostOn(d, script, openService({ items }));
  for (const field of ["a", "b"]) expect(await blamed(app, { [field]: 0 })).toEqual([field]);
});
