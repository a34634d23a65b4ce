import { createTRPCClient } from "@trpc/client";
import { initTRPC } from "@trpc/server";
import { integer, numeric, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { createHost, defineEntity, defineService, type Store } from "ifmatch/server";
import superjson from "superjson";
import { expectTypeOf } from "vitest";

const id = () => integer().primaryKey();
const version = () => integer().notNull();
const customers = sqliteTable("customers", { id: id(), name: text().notNull() });
const invoices = sqliteTable("invoices", {
  id: id(),
  customerId: integer().notNull(),
  country: text(),
  total: numeric().notNull(),
  points: numeric({ mode: "bigint" }).notNull(),
  issued: integer({ mode: "timestamp" }).notNull(),
});
const lines = sqliteTable("lines", { id: id(), invoiceId: integer().notNull(), trackId: integer().notNull() });
const tracks = sqliteTable("tracks", {
  id: id(),
  name: text().notNull(),
  cost: integer().notNull(),
  lyrics: text().notNull(),
  version: version(),
});
const playlists = sqliteTable("playlists", { id: id() });
const listings = sqliteTable("listings", { playlistId: integer().notNull(), trackId: integer().notNull() });

const sets = defineService("music", {
  customers: defineEntity("Customer", customers),
  invoices: defineEntity("Invoice", invoices),
  lines: defineEntity("Line", lines),
  tracks: defineEntity("Track", tracks, {
    fields: { cost: { restricted: true }, lyrics: { lazy: true }, version: { timestamp: true } },
  }),
  playlists: defineEntity("Playlist", playlists),
  listings: defineEntity("Listing", listings, { fields: { playlistId: { key: true }, trackId: { key: true } } }),
});
const service = sets.associations({
  customers: { invoices: { many: "invoices", by: ["customerId"] } },
  invoices: { customer: { one: "customers", by: ["customerId"] }, lines: { many: "lines", by: ["invoiceId"] } },
  lines: { invoice: { one: "invoices", by: ["invoiceId"] }, track: { one: "tracks", by: ["trackId"] } },
  tracks: { playlists: { many: "playlists", through: "listings", by: ["trackId"], to: ["playlistId"] } },
  playlists: { tracks: { many: "tracks", through: "listings", by: ["playlistId"], to: ["trackId"] } },
});

const same = { one: "lines", by: ["id"] } as const;
const twenty = {
  a: same,
  b: same,
  c: same,
  d: same,
  e: same,
  f: same,
  g: same,
  h: same,
  i: same,
  j: same,
  k: same,
  l: same,
  m: same,
  n: same,
  o: same,
  p: same,
  q: same,
  r: same,
  s: same,
  t: same,
};
const tangled = sets.associations({ lines: twenty });

declare const store: Store<"sync">;
const t = initTRPC.create({ transformer: superjson });
const router = t.router({
  music: createHost(service, store).router(t.procedure),
  tangle: createHost(tangled, store).router(t.procedure),
});
const { music, tangle } = createTRPCClient<typeof router>({ links: [] });

// Order and counts

const page = await music.invoices.load.query({
  orderBy: [{ customer: { name: "asc" } }, { total: "desc" }],
  counts: ["lines"],
});
expectTypeOf(page.rows[0]?.$counts).toEqualTypeOf<{ lines?: number } | undefined>();
await music.lines.load.query({ orderBy: { invoice: { customer: { name: "desc" } } } });
// @ts-expect-error a customer has no such field
await music.invoices.load.query({ orderBy: { customer: { total: "asc" } } });
// @ts-expect-error many lines give no order
await music.invoices.load.query({ orderBy: { lines: { id: "asc" } } });
// @ts-expect-error one customer cannot be counted
await music.invoices.load.query({ counts: ["customer"] });

// Paths

await music.customers.load.query({
  include: ["invoices.lines.track.playlists", "invoices.lines.track.playlists.tracks"],
});
// @ts-expect-error the third step is misspelt
await music.customers.load.query({ include: ["invoices.lines.trak"] });
// @ts-expect-error and here the fourth
await music.customers.load.query({ include: ["invoices.lines.track.playlist"] });
// @ts-expect-error this set has no associations
await music.listings.load.query({ include: ["track"] });
// Four steps of twenty would be more paths than the compiler can list.
await tangle.lines.load.query({ include: ["a.b", "a.b.c.d"] });
// @ts-expect-error two steps are checked all the same
await tangle.lines.load.query({ include: ["a.z"] });

// Links, and fields that a row may lack

const linked = await music.playlists.load.query({
  where: { tracks: { some: { name: "Air" } } },
  include: ["tracks"],
  counts: ["tracks"],
  with: ["tracks.lyrics"],
});
type Track = NonNullable<(typeof linked.rows)[number]["tracks"]>[number];
expectTypeOf<Pick<Track, "name" | "cost" | "lyrics">>().toEqualTypeOf<{
  name: string;
  cost?: number;
  lyrics?: string;
}>();
await music.tracks.load.query({ with: ["lyrics"] });
// @ts-expect-error it is not lazy
await music.tracks.load.query({ with: ["name"] });
// @ts-expect-error a customer has no lyrics
await music.invoices.load.query({ include: ["customer"], with: ["customer.lyrics"] });

// Aggregates

const { groups, next } = await music.invoices.aggregate.query({
  where: { customer: { is: { name: "Ann" } } },
  groupBy: ["country"],
  count: true,
  sum: ["total", "points"],
  orderBy: [{ sum: { total: "desc" } }, { group: { country: "asc" } }],
  take: 10,
});
expectTypeOf(next).toEqualTypeOf<string | null>();
for (const { group, count, sum, avg, max } of groups) {
  expectTypeOf(group.country).toEqualTypeOf<string | null | undefined>();
  expectTypeOf(count).toEqualTypeOf<number | undefined>();
  expectTypeOf(sum?.total).toEqualTypeOf<string | null | undefined>();
  expectTypeOf(sum?.points).toEqualTypeOf<bigint | null | undefined>();
  expectTypeOf(avg?.points).toEqualTypeOf<string | null | undefined>();
  expectTypeOf(avg?.id).toEqualTypeOf<number | null | undefined>();
  expectTypeOf(max?.issued).toEqualTypeOf<Date | null | undefined>();
}
await music.tracks.aggregateByPost.mutate({ where: { lyrics: { contains: "la" } }, sum: ["cost"] });
// @ts-expect-error dates cannot be added up
await music.invoices.aggregate.query({ sum: ["issued"] });
// @ts-expect-error an invoice has no such field
await music.invoices.aggregate.query({ groupBy: ["city"] });
// @ts-expect-error a lazy field makes no groups
await music.tracks.aggregate.query({ groupBy: ["lyrics"] });
// @ts-expect-error the order has a group's shape
await music.invoices.aggregate.query({ groupBy: ["country"], orderBy: { country: "asc" } });
