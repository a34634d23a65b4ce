import { eq } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import { expect, it } from "vitest";
import { conflictsOf, insert, placesOf, refusal, rowsOf, save, VERSIONED, WRITABLE } from "../server/changes.js";
import { expectRoundTrips } from "../server/round-trip.js";
import { failureOf, serve, startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { createDatabase } from "../support/database.js";
import { postgres } from "../support/dialects.js";

const mood = pg.pgEnum("mood", ["sad", "glad", "NULL", 'so, "so" \\ {}']);
const UUIDS = ["00000000-0000-4000-8000-00000000000a", "00000000-0000-4000-8000-00000000000b"];

async function start(columns, seed, entity = { concurrencyCheck: true }) {
  const things = pg.pgTable("things", { id: postgres.id(), note: pg.text(), ...columns });
  const service = defineService("lab", { things: defineEntity("Thing", things, entity) }).rules("things", {
    allow: WRITABLE,
  });
  return { ...(await startApp(postgres, { mood, things }, service, { seed })), service };
}

it("carries every PostgreSQL type as a value and as a token", async () => {
  const types = {
    uuid: [pg.uuid(), ...UUIDS],
    small: [pg.smallint(), -32768, 32767],
    safe: [pg.bigint({ mode: "number" }), Number.MAX_SAFE_INTEGER, 0],
    big: [pg.bigint({ mode: "bigint" }), 9007199254740993n, 9007199254740992n],
    decimal: [pg.numeric({ precision: 30, scale: 2 }), "1234567890123456789012345.10", "-0.01"],
    amount: [pg.numeric({ mode: "number" }), 0.1, 1e21],
    huge: [pg.numeric({ mode: "bigint" }), 2n ** 100n, 0n],
    real: [pg.real(), 0.1, 3.4e38],
    double: [pg.doublePrecision(), 0.1 + 0.2, Number.POSITIVE_INFINITY],
    boolean: [pg.boolean(), true, false],
    text: [pg.text(), 'NULL, {"a\\b"} \u{1F600}', ""],
    short: [pg.varchar({ length: 2 }), "\u{1F600}\u{1F600}", "a "],
    padded: [pg.char({ length: 2 }), "ab", "a "],
    zoned: [pg.timestamp({ withTimezone: true }), new Date("2024-03-10T05:30:00.123Z"), new Date("0044-03-15T00:00Z")],
    local: [pg.timestamp(), new Date(-1), new Date(1)],
    zonedText: [
      pg.timestamp({ withTimezone: true, mode: "string" }),
      "2024-01-01 00:00:00.000001+00",
      "2024-01-01 00:00:00+00",
    ],
    localText: [pg.timestamp({ mode: "string" }), "2024-01-01 00:00:00.000001", "2024-01-01 00:00:00.000002"],
    day: [pg.date(), "2024-02-29", "1900-01-01"],
    dayAsDate: [pg.date({ mode: "date" }), new Date("2024-02-29"), new Date("1900-01-01")],
    time: [pg.time(), "23:59:59.5", "00:00:00"],
    interval: [pg.interval(), "1 day", "24:00:00"],
    json: [pg.json(), { constructor: { b: 1, a: [null] } }, "1"],
    jsonb: [pg.jsonb(), [1, { long: 1, b: "é" }], false],
    texts: [pg.text().array(), ['a,"b"', "c\\d", "{}", ""], []],
    grid: [
      pg.integer().array().array(),
      [
        [1, 2],
        [3, null],
      ],
      [[0]],
    ],
    bigs: [pg.bigint({ mode: "bigint" }).array(), [9007199254740993n], [1n, null]],
    decimals: [pg.numeric().array(), ["1.10"], ["1.2", null]],
    dates: [pg.timestamp({ withTimezone: true }).array(), [new Date(1)], [new Date(2), null]],
    documents: [pg.jsonb().array(), [{ a: 'x"y' }], [{ a: 1 }, { b: 2 }]],
    chunks: [postgres.bytes().array(), [new Uint8Array([0, 92])], [new Uint8Array()]],
    mood: [mood(), "sad", "glad"],
    moods: [mood().array(), mood.enumValues, ["sad", null]],
    bytes: [postgres.bytes(), new Uint8Array([0, 255, 92]), new Uint8Array()],
    address: [pg.inet(), "192.0.2.1", "2001:db8::1"],
    point: [pg.point(), [1.5, 2], [0, 0]],
    place: [pg.point({ mode: "xy" }), { x: 1, y: 2 }, { x: 2, y: 1 }],
  };
  await expectRoundTrips(postgres, types, { mood });
});

it.each([
  ["uuid", pg.uuid().primaryKey().defaultRandom()],
  ["serial", pg.serial().primaryKey()],
  ["bigserial", pg.bigserial({ mode: "bigint" }).primaryKey()],
  ["identity", pg.integer().primaryKey().generatedAlwaysAsIdentity()],
  ["timestamp", pg.timestamp({ withTimezone: true }).primaryKey().defaultNow()],
])("finds rows by a generated %s key", async (_, id) => {
  const app = await start({ id });
  const client = await app.client();
  const draft = client.things.add({ note: "first" });
  await client.submit();
  client.things.update(client.things.get(draft.id), { note: "second" });
  await client.submit();
  const saved = client.things.get(draft.id);
  expect((await client.things.load({ where: { id: saved.id } })).rows).toEqual([{ id: saved.id, note: "second" }]);
  client.things.remove(saved);
  await client.submit();
  expect(await app.sql("select * from things")).toEqual([]);
});

it("keeps microseconds that a Date cannot: no false conflict, no missed one, and none cut off", async () => {
  const app = await start(
    { at: postgres.date() },
    "insert into things values (1, null, '2024-01-01 00:00:00.123456+00')",
  );
  const client = await app.client();
  await client.things.load();
  client.things.update(client.things.get(1), { note: "first" });
  await client.submit();
  await app.sql("update things set at = at + interval '1 microsecond'");
  client.things.update(client.things.get(1), { note: "second" });
  expect(await conflictsOf(client)).toEqual(["update-update"]);
  const [{ id, ...original }] = await rowsOf(app.plain(), "things");
  await save(app.plain(), { set: "things", op: "update", key: { id }, values: { note: "plain" }, original });
  expect(await app.sql("select to_char(at, 'US') as micros from things")).toEqual([{ micros: "123457" }]);
});

it("raises no false conflict over values that a column has rounded", async () => {
  const client = await (
    await start({ real: pg.real(), price: pg.numeric({ precision: 5, scale: 2 }), at: pg.timestamp({ precision: 0 }) })
  ).client();
  client.things.add({ id: 1, real: 0.1 + 0.2, price: "1.005", at: new Date(1600) });
  await client.submit();
  expect(client.things.get(1)).toMatchObject({ real: 0.3, price: "1.01", at: new Date(2000) });
  client.things.update(client.things.get(1), { note: "again" });
  await client.submit();
});

it("accepts tokens from a server whose connections have another time zone", async () => {
  const zoned = { withTimezone: true };
  const columns = {
    a: pg.timestamp(zoned),
    b: pg.timestamp(),
    c: pg.timestamp({ ...zoned, mode: "string" }),
    d: pg.date({ mode: "date" }),
    e: pg.timestamp({ ...zoned, mode: "string" }).array(),
  };
  const app = await start(
    columns,
    "insert into things values (1, null, '1800-01-01 00:00+00', now(), now(), now(), array[now()])",
  );
  const url = new URL(app.address);
  url.searchParams.set("options", `${url.searchParams.get("options")} -c timezone=Asia/Kathmandu`);
  const abroad = connect(url.href);
  onCleanup(abroad.close);
  const trpc = (await serve(app.service, abroad.store)).plain();
  const [{ id, ...original }] = await rowsOf(app.plain(), "things");
  const { saved } = await save(trpc, {
    set: "things",
    op: "update",
    key: { id },
    values: { b: original.b, d: original.d },
    original,
  });
  expect(saved[0].row).toEqual({ id, ...original });
});

it("reports a value that its column cannot hold on its change and field", async () => {
  const columns = {
    day: pg.date(),
    price: pg.numeric({ precision: 3 }),
    small: pg.smallint(),
    uuid: pg.uuid(),
    mood: mood(),
    dates: postgres.date().array(),
    texts: pg.varchar({ length: 2 }).array(),
    point: pg.point({ mode: "xy" }),
  };
  const app = await start(columns);
  const placesFor = async (...rows) =>
    placesOf(await refusal(app.plain(), ...rows.map((values) => insert("things", values))));
  expect(
    await placesFor({ day: "2023-02-29" }, { price: "1000", day: "2024-02-29" }, { note: "\0" }, { point: 5 }),
  ).toEqual([
    [0, "day"],
    [1, "price"],
    [2, "note"],
    [3, "point"],
  ]);
  expect(
    await placesFor(
      { small: 40000, uuid: "x", mood: "mad" },
      { dates: ["today"] },
      { texts: [{}] },
      { texts: ["abc"] },
    ),
  ).toEqual([
    [0, "small"],
    [0, "uuid"],
    [0, "mood"],
    [1, "dates"],
    [2, "texts"],
    [3, "texts"],
  ]);
  expect((await failureOf(rowsOf(app.plain(), "things", { where: { uuid: "x" } }))).data.code).toBe("BAD_REQUEST");
  expect(app.errors).toEqual([]);
});

it("refuses a bigint that a number cannot hold, in an array too", async () => {
  const big = () => pg.bigint({ mode: "number" });
  const app = await start(
    { one: big(), many: big().array() },
    "insert into things values (1, null, 9007199254740993, null), (2, null, null, '{9007199254740993}')",
  );
  for (const id of [1, 2])
    await expect(rowsOf(app.plain(), "things", { where: { id } })).rejects.toThrow("cannot hold exactly");
});

it("serves tables in another schema, beside one of the same name", async () => {
  const database = await createDatabase(postgres, {});
  const [{ name }] = await database.sql("select current_schema() || ' Sales' as name");
  onCleanup(() => database.sql(`drop schema "${name}" cascade`));
  const body = "(id serial primary key, owner integer, version integer)";
  await database.sql(`create schema "${name}"; create table "${name}".orders ${body}; create table orders ${body};
    create table "${name}".parts ${body}`);
  const columns = () => ({ id: pg.serial().primaryKey(), owner: pg.integer(), version: pg.integer() });
  const [sales, orders] = [pg.pgSchema(name).table("orders", columns()), pg.pgTable("orders", columns())];
  const service = defineService("shop", {
    parts: defineEntity("Part", pg.pgSchema(name).table("parts", columns())),
    sales: defineEntity("Sale", sales, VERSIONED),
    orders: defineEntity("Order", orders, VERSIONED),
  })
    .associations({ sales: { parts: { many: "parts", by: ["owner"], composition: true } } })
    .rules("sales", { allow: WRITABLE, scope: () => eq(sales.owner, 7) })
    .rules("orders", { allow: WRITABLE })
    .identity(() => ({ id: 1 }))
    .sync();
  const app = await serve(service, database.store);
  const [ann, bob] = [await app.client(), await app.client()];
  await bob.sync();
  ann.parts.add({ owner: ann.sales.add({ owner: 7 }).id });
  ann.orders.add({ owner: 8 });
  await ann.submit();
  await bob.sync();
  expect([bob.sales.list(), bob.orders.list(), bob.parts.list()]).toMatchObject([
    [{ owner: 7 }],
    [{ owner: 8 }],
    [{ owner: 1 }],
  ]);
  await database.sql(`update "${name}".parts set id = 5`);
  bob.sales.remove(bob.sales.get(1));
  expect(await conflictsOf(bob)).toEqual(["delete-update"]);
});
