import { eq, inArray, sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { onPaths } from "../plan/paths.js";
import { serve } from "../support/app.js";
import { createDatabase } from "../support/database.js";

const ALL = ["insert", "update", "delete"];
const pairKey = { playlistId: { key: true }, trackId: { key: true } };

/** The shapes that a link table can have: its further columns, the attributes of its fields, and what it allows. */
const SHAPES = {
  bare: { columns: () => ({}) },
  dated: {
    columns: (d) => ({ addedAt: d.integer("added_at").$defaultFn(() => 7) }),
    options: { concurrencyCheck: true },
  },
  versioned: {
    columns: (d) => ({ version: d.integer("version").notNull().default(1) }),
    fields: { version: { timestamp: true } },
  },
  editable: {
    columns: (d) => ({
      position: d.integer("position").notNull().default(0),
      version: d.integer("version").notNull().default(1),
    }),
    fields: { version: { timestamp: true } },
    allow: ALL,
  },
  soft: {
    columns: (d) => ({
      isDeleted: d.boolean("is_deleted").notNull().default(false),
      version: d.integer("version").notNull().default(1),
    }),
    fields: { version: { timestamp: true }, isDeleted: { softDelete: true } },
  },
  surrogate: {
    columns: (d) => ({ id: d.id("id") }),
    fields: { ...pairKey, id: { readOnly: true } },
    options: { concurrencyCheck: true },
  },
  child: { columns: () => ({}), isChild: true },
};

export const shapes = Object.keys(SHAPES);

/**
 * Playlists 1 and 2 are Ann's, and 3 is Bob's. Tracks 1 to 3 are everyone's. Playlists 1 and 3 have track 1.
 * `scoped` names the sets that have a scope. Without `through`, the link table is a set like any other.
 */
export function music(d, shape = "bare", { through = true, scoped = [], rules = {}, sync = false } = {}) {
  const { columns, fields, options, allow = ["insert", "delete"], isChild } = SHAPES[shape];
  const version = () => d.integer("version").notNull().default(1);
  const playlists = d.table("playlists", {
    id: d.id("id"),
    name: d.text("name").notNull(),
    owner: d.text("owner").notNull().default("ann"),
    version: version(),
  });
  const tracks = d.table("tracks", { id: d.id("id"), title: d.text("title").notNull(), version: version() });
  const end = (name, table) =>
    d
      .integer(name)
      .notNull()
      .references(() => table.id, { onDelete: "cascade" });
  const playlistTracks = d.table(
    "playlist_tracks",
    { playlistId: end("playlist_id", playlists), trackId: end("track_id", tracks), ...columns(d) },
    ({ playlistId, trackId }) => [
      shape === "surrogate" ? d.unique().on(playlistId, trackId) : d.primaryKey({ columns: [playlistId, trackId] }),
    ],
  );
  const tables = { playlists, tracks, playlistTracks };
  const versioned = { fields: { version: { timestamp: true } } };
  const link = (many, by, to) => ({ many, through: "playlistTracks", by: [by], to: [to] });
  const scopes = {
    playlists: ({ ctx }) => eq(playlists.owner, ctx.user.name),
    playlistTracks: ({ ctx }) =>
      inArray(playlistTracks.playlistId, sql`(select id from playlists where owner = ${ctx.user.name})`),
  };
  const scopeOf = (set) => scoped.includes(set) && { scope: scopes[set] };
  const defined = defineService("music", {
    playlists: defineEntity("Playlist", playlists, versioned),
    tracks: defineEntity("Track", tracks, versioned),
    playlistTracks: defineEntity("PlaylistTrack", playlistTracks, { ...options, fields: { ...fields } }),
  })
    .associations({
      playlists: {
        entries: { many: "playlistTracks", by: ["playlistId"], ...(isChild && { composition: true }) },
        ...(through && { tracks: link("tracks", "playlistId", "trackId") }),
      },
      tracks: through ? { playlists: link("playlists", "trackId", "playlistId") } : {},
    })
    .rules("playlists", { allow: ALL, ...scopeOf("playlists") })
    .rules("tracks", { allow: ALL })
    .rules("playlistTracks", { allow, ...scopeOf("playlistTracks"), ...rules });
  const service = sync ? defined.sync() : defined;
  const seed = `
    insert into playlists (id, name, owner) values (1, 'Road', 'ann'), (2, 'Rain', 'ann'), (3, 'Gym', 'bob');
    insert into tracks (id, title) values (1, 'One'), (2, 'Two'), (3, 'Three');
    insert into playlist_tracks (playlist_id, track_id) values (1, 1), (3, 1)`;

  /** With `"careful"`, no save is tried as a plan. */
  async function start(path = "plan") {
    const database = await createDatabase(d, tables);
    const { store, plans } = onPaths(database.store, path);
    const app = { ...database, ...(await serve(service, store)), plans };
    await app.sql(seed);
    const isAlive = shape === "soft" ? "where not is_deleted" : "";
    return {
      ...app,
      /** The stored links, as in "1-2". */
      async links() {
        const rows = await app.sql(`select playlist_id, track_id from playlist_tracks ${isAlive} order by 1, 2`);
        return rows.map((row) => `${row.playlist_id}-${row.track_id}`);
      },
      /** A client that has both ends and, unless `withLinks` is false, the link rows. */
      async loaded({ withLinks = true, ...given } = {}) {
        const client = await app.client(given);
        await client.playlists.load(withLinks ? { include: ["entries"] } : {});
        await client.tracks.load();
        return client;
      },
    };
  }
  return { tables, service, seed, start };
}

/** Calls `link` or `unlink` on the rows that a client or an editor has under these ids. */
export const call = (sets, act, playlistId, trackId) =>
  sets.playlists[act](sets.playlists.get(playlistId), "tracks", sets.tracks.get(trackId));

/** What its pending changes do to link rows. */
export const opsOf = (client) => client.pending.flatMap(({ changes }) => changes.map(({ op }) => op));

export const pair = (playlistId, trackId) => ({ playlistId, trackId });

// As a plain tRPC client writes them.
export const link = (playlistId, trackId) => ({
  set: "playlistTracks",
  op: "insert",
  values: pair(playlistId, trackId),
});
export const unlink = (playlistId, trackId) => ({
  set: "playlistTracks",
  op: "delete",
  key: pair(playlistId, trackId),
});
