import * as pg from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import { expect, it } from "vitest";
import { z } from "zod";
import { startApp } from "../support/app.js";
import { postgres } from "../support/dialects.js";

const bytea = pg.customType({ dataType: () => "bytea" });
const hex = pg.customType({
  dataType: () => "bytea",
  toDriver: (text) => Buffer.from(text, "hex"),
  fromDriver: (bytes) => bytes.toString("hex"),
});
const day = pg.customType({
  dataType: () => "text",
  toDriver: (date) => date.toISOString().slice(0, 10),
  fromDriver: (text) => new Date(text),
});
const things = pg.pgTable("things", {
  id: pg.bigint({ mode: "bigint" }).primaryKey(),
  raw: bytea(),
  digest: hex(),
  due: day(),
  times: pg.timestamp({ withTimezone: true }).array(),
  counts: pg.bigint({ mode: "bigint" }).array(),
});
const service = defineService("store", {
  things: defineEntity("Thing", things, { concurrencyCheck: true, fields: { due: { schema: z.date() } } }),
}).rules("things", { allow: ["insert"] });

it("reads back over HTTP what was posted, for bigints, arrays and custom types", async () => {
  const app = await startApp(postgres, { things }, service);
  const row = {
    id: "9007199254740993",
    raw: "AAH/",
    digest: "c0ffee00",
    due: "2026-03-01T00:00:00.000Z",
    times: ["2026-01-02T03:04:05.678Z"],
    counts: ["1", "-9007199254740993"],
  };
  const headers = { "content-type": "application/json" };
  await fetch(`${app.api}/things`, { method: "POST", headers, body: JSON.stringify(row) });
  expect(await (await fetch(`${app.api}/things/9007199254740993`)).json()).toEqual(row);
  expect(await app.sql("select raw, digest from things")).toEqual([
    { raw: Buffer.from([0, 1, 255]), digest: Buffer.from("c0ffee00", "hex") },
  ]);
});
