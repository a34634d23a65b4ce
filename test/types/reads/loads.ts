import { type LoadOptions, type Page, watchAggregate, watchLoad } from "ifmatch/client";
import { useAggregate, useLoad, useRelated } from "ifmatch/react";
import { expectTypeOf } from "vitest";
import { type Album, createShopClient, type Playlist, type ShopClientTypes, type Track } from "./shop.gen.js";

const shop = await createShopClient({ url: "/trpc" });
declare const [album, track, playlist]: [Album, Track, Playlist];
declare const isFirst: boolean;

// Includes
await shop.tracks.load({ include: ["credits", "album.tracks.album.tracks.credits"] });
useLoad(shop.playlists, { include: ["tracks.album.tracks"] });
// @ts-expect-error an album has no credits
await shop.tracks.load({ include: ["album.tracks.album.credits"] });
// @ts-expect-error a wrong step is not hidden by a right path
await shop.tracks.load({ include: ["album", "album.tracks.albun.tracks"] });
// @ts-expect-error nor in a named query
await shop.tracks.queries.long(1, { include: ["album.tracks.albun"] });
// @ts-expect-error nor in a hook
useLoad(shop.tracks, { include: ["album.tracks.albun"] });
// @ts-expect-error nor in an open load
watchLoad(shop.tracks, { include: ["album.tracks.albun"] });
// @ts-expect-error an option is misspelt
await shop.tracks.load({ include: ["album"], wher: {} });
// @ts-expect-error a field is misspelt beside a right one
await shop.tracks.load({ where: { name: "a", secnds: 1 }, count: true });

// The rows that they bring
expectTypeOf(shop.playlists.related(playlist, "tracks")).toEqualTypeOf<readonly Track[]>();
expectTypeOf(useRelated(shop.playlists, playlist, "tracks")).toEqualTypeOf<readonly Track[]>();
expectTypeOf(useRelated(shop.tracks, undefined, "album")).toEqualTypeOf<Album | undefined>();
// @ts-expect-error there is no such association
useRelated(shop.tracks, track, "artist");
// @ts-expect-error the row is another set's
useRelated(shop.tracks, album, "album");
shop.albums.hydrate([{ ...album, tracks: [{ ...track, album: null }] }]);
useLoad(shop.tracks, { include: ["album"] }, { initialData: { rows: [{ ...track, album }] } });
// @ts-expect-error a nested row is whole
shop.albums.hydrate([{ ...album, tracks: [{ id: 1 }] }]);
// @ts-expect-error a track has one album
useLoad(shop.tracks, {}, { initialData: [{ ...track, album: [album] }] });

// Lazy and restricted fields
expectTypeOf(track.cost).toEqualTypeOf<number | undefined>();
expectTypeOf(track.lyrics).toEqualTypeOf<string | null | undefined>();
expectTypeOf<ShopClientTypes["sets"]["tracks"]["restricted"]>().toEqualTypeOf<"cost">();
await shop.tracks.load({ include: ["album.tracks"], with: ["lyrics", "album.cover", "album.tracks.lyrics"] });
useLoad(shop.playlists, { include: ["tracks"], with: ["tracks.lyrics"] });
await createShopClient({
  url: "/trpc",
  syncSets: { tracks: { with: ["lyrics"] }, albums: { with: ["cover"], where: { id: 1 } } },
});
// @ts-expect-error the field is not lazy
await shop.tracks.load({ with: ["cost"] });
// @ts-expect-error nor is that of the album
await shop.tracks.load({ include: ["album"], with: ["album.title"] });
// @ts-expect-error the album is not included
await shop.tracks.load({ include: ["credits"], with: ["album.cover"] });
// @ts-expect-error the field is another set's
await createShopClient({ url: "/trpc", syncSets: { tracks: { with: ["cover"] } } });

// Order
shop.tracks.list({ orderBy: [{ album: { title: "asc" } }, { name: "desc" }] });
// @ts-expect-error an album has many tracks
shop.albums.list({ orderBy: { tracks: { name: "asc" } } });
// @ts-expect-error an album has no name
await shop.tracks.load({ orderBy: { album: { name: "asc" } } });

// Totals and counts
expectTypeOf((await shop.tracks.load({ count: true })).total).toEqualTypeOf<number>();
expectTypeOf((await shop.tracks.queries.long(1, { count: true })).total).toEqualTypeOf<number>();
expectTypeOf((await shop.tracks.load({ count: isFirst })).total).toEqualTypeOf<number | undefined>();
expectTypeOf((await shop.tracks.load({ count: isFirst || undefined })).total).toEqualTypeOf<number | undefined>();
expectTypeOf(await shop.tracks.load()).toEqualTypeOf<Page<Track>>();
expectTypeOf(useLoad(shop.tracks, { count: true }).total).toEqualTypeOf<number | undefined>();

const page = await shop.playlists.load({ counts: ["tracks"], count: true });
expectTypeOf(page.countOf(playlist, "tracks") + page.total).toEqualTypeOf<number>();
expectTypeOf(useLoad(shop.tracks, { counts: ["credits"] }).countOf(track, "credits")).toEqualTypeOf<
  number | undefined
>();
watchLoad(shop.tracks, { query: "long", input: 1, counts: ["credits"] }).countOf(track, "credits");
// @ts-expect-error it was not counted
page.countOf(playlist, "credits");
// @ts-expect-error nothing was
useLoad(shop.tracks, {}).countOf(track, "credits");
// @ts-expect-error a track has one album
await shop.tracks.load({ counts: ["album"] });

const kept: LoadOptions<Track, "album"> = { take: 5, include: ["album"] };
expectTypeOf((await shop.tracks.load(kept)).rows).toEqualTypeOf<readonly Track[]>();
useLoad(shop.tracks, kept);

// Aggregates
const groups = await shop.tracks.aggregate({
  where: { album: { is: { title: "a" } } },
  groupBy: ["albumId"],
  count: true,
  sum: ["price", "seconds"],
  avg: ["price"],
  take: 5,
});
expectTypeOf(groups.next).toEqualTypeOf<string | null>();
for (const each of groups) {
  expectTypeOf(each.group).toEqualTypeOf<{ readonly albumId: number | null }>();
  expectTypeOf(each.count).toEqualTypeOf<number>();
  expectTypeOf(each.sum).toEqualTypeOf<{ readonly price: string | null; readonly seconds: number | null }>();
  // @ts-expect-error it was not asked for
  each.max;
  // @ts-expect-error nor was this field
  each.avg.seconds;
}
expectTypeOf(useAggregate(shop.tracks, isFirst ? { max: ["name"] } : null).groups[0]?.max.name).toEqualTypeOf<
  string | null | undefined
>();
expectTypeOf(watchAggregate(shop.tracks, { count: true }, { live: true }).groups[0]?.count).toEqualTypeOf<
  number | undefined
>();
// @ts-expect-error it was not asked for
useAggregate(shop.tracks, { sum: ["price"] }).groups[0]?.count;
// @ts-expect-error there is no such field
await shop.tracks.aggregate({ groupBy: ["genre"] });
// @ts-expect-error dates cannot be added up
await shop.credits.aggregate({ sum: ["signedAt"] });
// @ts-expect-error an option is misspelt
await shop.tracks.aggregate({ count: true, groupby: ["albumId"] });
// @ts-expect-error a field is misspelt beside a right one
await shop.tracks.aggregate({ count: true, where: { name: "a", secnds: 1 } });

let withCounts = await shop.playlists.load({ counts: ["tracks"] });
// @ts-expect-error a later page would have no countOf
withCounts = await shop.playlists.load({ after: withCounts.next });
