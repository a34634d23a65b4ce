import { sql } from "drizzle-orm";
import { expect, it } from "vitest";
import { existingDatabase } from "../../guest/existing.js";
import { ownedDatabase } from "../../guest/postgres-sessions.js";
import { rowsOf } from "../../server/changes.js";
import { serve } from "../../support/app.js";
import { onCleanup } from "../../support/cleanup.js";
import { connect } from "../../support/connect.js";
import { postgres as d } from "../../support/dialects.js";
import { needsServer, needsUsualDriver } from "../../support/needs.js";
import { countTrips } from "../../support/trip-counter.js";
import { ids, musicOn } from "./music.js";

const { service, script, start } = musicOn(d);

it("sorts, counts and adds up only the rows that policies show", async () => {
  needsServer();
  const { owner } = await ownedDatabase();
  const policies = ["customers", "invoices", "lines", "tracks", "listings"].map(
    (table) => `alter table ${table} enable row level security; alter table ${table} force row level security;
      create policy own on ${table} using (team::text = current_setting('app.team', true));`,
  );
  await owner.sql(script + policies.join(""));
  const inTeam = ({ tx, defer }) => d.run(tx.execute(sql`select set_config('app.team', '1', true)`), defer);
  // This caller has no scopes.
  const trpc = (await serve(service.onTransaction(inTeam), owner.store)).plain();

  const invoices = await rowsOf(trpc, "invoices", { orderBy: { customer: { name: "asc" } }, counts: ["lines"] });
  expect(ids(invoices)).toEqual([3, 4, 5, 7, 2, 1, 6]);
  expect(invoices.map(({ $counts }) => $counts.lines)).toEqual([1, 0, 0, 0, 0, 2, 0]);
  const playlists = await rowsOf(trpc, "playlists", { include: ["tracks"], counts: ["tracks"] });
  expect(playlists.map(({ tracks, $counts }) => [ids(tracks), $counts.tracks])).toEqual([
    [[1, 2], 2],
    [[1], 1],
    [[], 0],
  ]);
  expect((await trpc.invoices.aggregate.query({ sum: ["total"] })).groups).toEqual([
    { group: {}, sum: { total: "17.55" } },
  ]);
});

it("reads a small page once, unless it is the first with a very large cell of its table", async () => {
  const { trpc, sql, statementsOf } = await start();
  const long = "x".repeat(500_000);
  const reads = (name) =>
    statementsOf(async () => {
      const rows = await rowsOf(trpc, "playlists", { take: 50 });
      expect(rows.map((row) => row.name)).toEqual(["Calm", name, "Empty"]);
    });
  expect(await reads("Loud")).toHaveLength(1);
  await sql("update playlists set name = ? where id = 2", long);
  expect(await reads(long)).toHaveLength(2);
  expect(await reads(long)).toHaveLength(1);
});

it("sends counts in the round trip of the includes, and an order or an aggregate in one", async () => {
  needsUsualDriver(d);
  const counter = await countTrips((await existingDatabase(d, script)).address);
  onCleanup(counter.close);
  const relayed = connect(counter.url);
  onCleanup(relayed.close);
  const trpc = (await serve(service, relayed.store)).plain();
  const tripsOf = (options) => counter.during(() => rowsOf(trpc, "invoices", options));

  expect(await tripsOf({ orderBy: { customer: { agent: { name: "asc" } } } })).toBe(1);
  expect(await tripsOf({ counts: ["lines"] })).toBe(2);
  expect(await tripsOf({ counts: ["lines"], include: ["customer"], count: true })).toBe(2);
  expect(await tripsOf({ counts: ["lines"], include: ["customer.agent"] })).toBe(3);
  expect(await counter.during(() => trpc.invoices.aggregate.query({ groupBy: ["country"], sum: ["total"] }))).toBe(1);
});
