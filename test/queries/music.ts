import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { VERSIONED, WRITABLE } from "../server/changes.js";
import { startApp } from "../support/app.js";
import { Network } from "../support/network.js";

export const ids = (rows) => rows.map(({ id }) => id);

const SEED = [
  "insert into artists (id, name) values (1, 'Zed'), (2, 'Abe')",
  "insert into albums (id, artist_id, title) values (1, 1, 'Blue'), (2, 2, 'Red'), (3, null, 'Amber')",
  `insert into tracks (id, album_id, name, seconds, owner) values
    (1, 1, 'One', 100, 'ana'), (2, 1, 'Two', 200, 'ana'), (3, 2, 'Three', 300, 'ben'), (4, null, 'Four', 400, 'ben')`,
  "insert into playlists (id, name) values (1, 'Morning'), (2, 'Night'), (3, 'Empty')",
  "insert into playlist_tracks (playlist_id, track_id) values (1, 1), (1, 3), (2, 3)",
];

/** Artists with albums with tracks, and playlists that link to tracks. A signed-in user sees only their own tracks. */
export function musicOn(d) {
  const versioned = (name, columns) =>
    d.table(name, { id: d.id(), ...columns, version: d.integer().notNull().default(1) });
  const artists = versioned("artists", { name: d.text().notNull() });
  const albums = versioned("albums", { artistId: d.integer("artist_id"), title: d.text().notNull() });
  const tracks = versioned("tracks", {
    albumId: d.integer("album_id"),
    name: d.text().notNull(),
    seconds: d.integer().notNull().default(0),
    owner: d.text(),
  });
  const playlists = versioned("playlists", { name: d.text().notNull() });
  const end = (name, table) =>
    d
      .integer(name)
      .notNull()
      .references(() => table.id, { onDelete: "cascade" });
  const playlistTracks = d.table(
    "playlist_tracks",
    { playlistId: end("playlist_id", playlists), trackId: end("track_id", tracks) },
    (table) => [d.primaryKey({ columns: [table.playlistId, table.trackId] })],
  );
  const service = defineService("shop", {
    artists: defineEntity("Artist", artists, VERSIONED),
    albums: defineEntity("Album", albums, VERSIONED),
    tracks: defineEntity("Track", tracks, VERSIONED),
    playlists: defineEntity("Playlist", playlists, VERSIONED),
    playlistTracks: defineEntity("PlaylistTrack", playlistTracks, {
      lastWriteWins: true,
      fields: { playlistId: { key: true }, trackId: { key: true } },
    }),
  })
    .identity(({ ctx }) => ({ id: ctx.user ?? "anyone" }))
    .associations({
      albums: { artist: { one: "artists", by: ["artistId"] }, tracks: { many: "tracks", by: ["albumId"] } },
      tracks: { album: { one: "albums", by: ["albumId"] } },
      playlists: { tracks: { many: "tracks", through: "playlistTracks", by: ["playlistId"], to: ["trackId"] } },
    })
    .rules("artists", { allow: WRITABLE })
    .rules("albums", { allow: WRITABLE })
    .rules("tracks", { allow: WRITABLE, scope: ({ ctx }) => (ctx.user ? eq(tracks.owner, ctx.user) : undefined) })
    .rules("playlists", { allow: WRITABLE })
    .rules("playlistTracks", { allow: ["insert", "delete"] })
    .sync();

  /** A server, and a client on `network` that has no rows yet. */
  async function start(options = {}) {
    const app = await startApp(d, { artists, albums, tracks, playlists, playlistTracks }, service, options);
    for (const statement of SEED) await app.sql(statement);
    const network = new Network();
    const loads = () => network.log.filter(({ procedure }) => /^(load|aggregate)/.test(procedure)).length;
    return { app, network, loads, sql: app.sql, shop: await app.client({ fetch: network.fetch }) };
  }
  return { service, start };
}

export const edit = (set, id, patch) => set.update(set.get(id), patch);
