import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, startApp } from "../support/app.js";
import { postgres, sqlite } from "../support/dialects.js";
import { edit } from "./desk.js";

const UUID = "0a1b2c3d-0000-4000-8000-00000000abcd";
const money = () => pg.numeric({ precision: 12, scale: 2 });

async function start(d, column) {
  const items = d.table("items", { id: d.id(), value: column() });
  const service = defineService("shop", { items: defineEntity("Item", items, { concurrencyCheck: true }) });
  const app = await startApp(d, { items }, service.rules("items", { allow: ["update"] }), {
    seed: "insert into items (id) values (1)",
  });
  const clients = [await app.client(), await app.client()];
  for (const client of clients) await client.items.load();
  return clients;
}

async function overlapOf(d, column, theirs, mine) {
  const [first, second] = await start(d, column);
  edit(first.items, 1, { value: theirs });
  await first.submit();
  edit(second.items, 1, { value: mine });
  return (await failureOf(second.submit())).conflicts[0].overlap;
}

describe("two spellings of one stored value", () => {
  const SAME = [
    [postgres, money, "10.5"],
    [postgres, money, "+010.500"],
    [postgres, money, "1.05e1"],
    [sqlite, lite.numeric, "10.50"],
    [postgres, pg.uuid, UUID.toUpperCase()],
    [postgres, pg.time, "09:30"],
    [postgres, pg.interval, "90 min"],
    [postgres, pg.date, "2024-3-1"],
    [postgres, () => pg.char({ length: 5 }), "AB"],
    [postgres, () => pg.timestamp({ mode: "string" }), "2024-05-01T09:30:00.500"],
    [postgres, () => pg.timestamp({ mode: "string", withTimezone: true }), "2024-05-01T09:30:00+05:45"],
  ].map(([d, column, value]) => ({ d, column, value }));

  it.each(SAME)("are no overlap: $value on $d.name", async ({ d, column, value }) => {
    expect(await overlapOf(d, column, value, value)).toEqual([]);
  });

  it.each(SAME)("do not make a copy conflict with its own save: $value on $d.name", async ({ d, column, value }) => {
    const [client] = await start(d, column);
    const copy = { ...edit(client.items, 1, { value }) };
    await client.submit();
    client.items.update(copy, { value: null });
    await client.submit();
    expect(client.items.get(1).value).toBe(null);
  });

  it.each([
    [postgres, money, "10.5", "10.51"],
    [postgres, money, "0", "0.01"],
    [postgres, pg.numeric, "9007199254740992", "9007199254740993"],
    [postgres, pg.text, "10.5", "10.50"],
    [sqlite, lite.text, UUID, UUID.toUpperCase()],
    [postgres, pg.time, "09:30", "09:30:10"],
    [postgres, pg.interval, "1 day", "24 hours"],
    [postgres, () => pg.timestamp({ mode: "string" }), "2024-05-01 09:30:00.000001", "2024-05-01 09:30:00.000002"],
  ])("are told from two values, case %#", async (d, column, theirs, mine) => {
    expect(await overlapOf(d, column, theirs, mine)).toEqual(["value"]);
  });
});
