import { blob, integer, numeric, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";

const version = () => integer().notNull().default(1);

const albums = sqliteTable("albums", {
  id: integer().primaryKey(),
  title: text().notNull(),
  cover: blob({ mode: "buffer" }),
  version: version(),
});
const tracks = sqliteTable("tracks", {
  id: integer().primaryKey(),
  albumId: integer().references(() => albums.id),
  name: text().notNull(),
  seconds: integer().notNull(),
  price: numeric().notNull(),
  cost: integer().notNull().default(0),
  lyrics: text(),
  version: version(),
});
const credits = sqliteTable("credits", {
  id: integer().primaryKey(),
  trackId: integer()
    .notNull()
    .references(() => tracks.id),
  person: text().notNull(),
  details: text({ mode: "json" }),
  signedAt: integer({ mode: "timestamp" }),
});
const playlists = sqliteTable("playlists", { id: integer().primaryKey(), name: text().notNull() });
const playlistTracks = sqliteTable(
  "playlist_tracks",
  {
    playlistId: integer()
      .notNull()
      .references(() => playlists.id),
    trackId: integer()
      .notNull()
      .references(() => tracks.id),
  },
  (table) => [primaryKey({ columns: [table.playlistId, table.trackId] })],
);

export const shop = defineService("shop", {
  albums: defineEntity("Album", albums, { fields: { cover: { lazy: true }, version: { timestamp: true } } }),
  tracks: defineEntity("Track", tracks, {
    fields: { cost: { restricted: true }, lyrics: { lazy: true }, version: { timestamp: true } },
  }),
  credits: defineEntity("Credit", credits),
  playlists: defineEntity("Playlist", playlists, { lastWriteWins: true }),
  playlistTracks: defineEntity("PlaylistTrack", playlistTracks, {
    fields: { playlistId: { key: true }, trackId: { key: true } },
  }),
})
  .associations({
    albums: { tracks: { many: "tracks", by: ["albumId"] } },
    tracks: {
      album: { one: "albums", by: ["albumId"] },
      credits: { many: "credits", by: ["trackId"], composition: true },
    },
    playlists: { tracks: { many: "tracks", through: "playlistTracks", by: ["playlistId"], to: ["trackId"] } },
  })
  .rules("tracks", { allow: ["insert", "update"] })
  .rules("playlists", { allow: ["update"] })
  .rules("playlistTracks", { allow: ["insert"] })
  .query("tracks", "long", z.number(), ({ input }) => ({ seconds: { gte: input } }))
  .sync();
