import { sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { hostOn, VERSION, versionedTable } from "../guest/existing.js";
import { statementLog, WRITABLE } from "../server/changes.js";
import { Network } from "../support/network.js";

/**
 * A record label. Tracks and albums delete softly, and albums own their credits. Each set has a restricted and a lazy field, and a
 * track's `contract` is both. `levels` has each user's access to all the restricted ones, and a test may change it.
 */
export async function startLabel(
  d,
  { secret = (place) => `secret ${place}`, rules = {}, script = "", ...options } = {},
) {
  const albums = versionedTable(d, "albums", {
    title: d.text(),
    budget: d.text(),
    cover: d.text(),
    deleted: d.integer().notNull().default(0),
  });
  const credits = versionedTable(d, "credits", {
    album_id: d.integer().notNull(),
    name: d.text(),
    fee: d.text(),
    portrait: d.text(),
  });
  const tracks = versionedTable(d, "tracks", {
    album_id: d.integer(),
    title: d.text(),
    plays: d.integer(),
    cost: d.text(),
    margin: d.integer(),
    lyrics: d.text(),
    contract: d.text(),
    deleted: d.integer().notNull().default(0),
  });
  const levels = { buyer: "write", auditor: "read", intern: "none" };
  const access =
    (...fields) =>
    ({ ctx }) =>
      Object.fromEntries(fields.map((field) => [field, levels[ctx.user]]));
  const [version, restricted, lazy] = [{ timestamp: true }, { restricted: true }, { lazy: true }];

  const service = defineService("label", {
    albums: defineEntity("Album", albums, {
      fields: { version, budget: restricted, cover: lazy, deleted: { softDelete: true } },
    }),
    credits: defineEntity("Credit", credits, { fields: { version, fee: restricted, portrait: lazy } }),
    tracks: defineEntity("Track", tracks, {
      fields: {
        version,
        cost: restricted,
        margin: restricted,
        lyrics: { lazy: true, merge: "text" },
        contract: { restricted: true, lazy: true },
        deleted: { softDelete: true },
      },
    }),
  })
    .identity(({ ctx }) => ({ id: ctx.user }))
    .associations({
      albums: {
        credits: { many: "credits", by: ["album_id"], composition: true },
        tracks: { many: "tracks", by: ["album_id"] },
      },
      tracks: { album: { one: "albums", by: ["album_id"] } },
    })
    .rules("albums", { allow: WRITABLE, access: access("budget") })
    .rules("credits", { access: access("fee") })
    .rules("tracks", { allow: WRITABLE, access: access("cost", "margin", "contract"), ...rules })
    .action("albums", "replay", z.void(), ({ row, tx, defer }) => {
      defer(tx.update(tracks).set({ plays: sql`coalesce(plays, 0) + 1` }).where(sql`album_id = ${row.id}`));
    })
    .query("tracks", "titled", z.string(), ({ input }) => ({ title: input }))
    .sync();

  const text = (place) => (secret(place) === null ? "null" : `'${secret(place)}'`);
  const margin = (place) => secret(place)?.length ?? "null";
  const track = (id) =>
    `(${id}, ${1 + (id % 2)}, 'track ${id}', ${text(`cost ${id}`)}, ${margin(`margin ${id}`)}, 'one\ntwo\nthree', ${text(`contract ${id}`)})`;
  const tables = `create table albums (id integer primary key, title text, budget text, cover text, deleted integer not null default 0, ${VERSION});
    create table credits (id integer primary key, album_id integer not null references albums on delete cascade,
      name text, fee text, portrait text, ${VERSION});
    create table tracks (id integer primary key, album_id integer, title text, plays integer, cost text, margin integer,
      lyrics text, contract text, deleted integer not null default 0, ${VERSION});
    insert into albums (id, title, budget, cover) values
      (1, 'first', ${text("budget 1")}, 'cover 1'), (2, 'second', ${text("budget 2")}, 'cover 2');
    insert into credits (id, album_id, name, fee, portrait) values
      (1, 1, 'bass', ${text("fee 1")}, 'portrait 1'), (2, 1, 'drums', ${text("fee 2")}, 'portrait 2');
    insert into tracks (id, album_id, title, cost, margin, lyrics, contract) values ${[1, 2, 3, 4].map(track)};`;

  const { statements, logger } = statementLog();
  const app = await hostOn(d, tables + script, service, { drizzle: { logger }, ...options });
  return {
    ...app,
    levels,
    statements,
    stored: async (table, id) => (await app.sql(`select * from ${table} where id = ${id}`))[0],
    /** A generated client, with its traffic. */
    async signIn(user, more) {
      const network = new Network();
      return Object.assign(await app.client({ user, fetch: network.fetch, ...more }), { network });
    },
  };
}

export const loadOne = async (set, id, options) => (await set.load({ where: { id }, ...options })).rows[0];
