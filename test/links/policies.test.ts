import { sql } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { ownedDatabase } from "../guest/postgres-sessions.js";
import { refusal, save } from "../server/changes.js";
import { serve } from "../support/app.js";
import { ddlOf } from "../support/database.js";
import { postgres as d } from "../support/dialects.js";
import { link, music, unlink } from "./music.js";

const IS_OWN = "playlist_id in (select id from playlists where owner = current_setting('app.user', true))";
const POLICIES = `alter table playlist_tracks enable row level security;
  create policy reads on playlist_tracks for select using (${IS_OWN});
  create policy links on playlist_tracks for insert with check (${IS_OWN});
  create policy unlinks on playlist_tracks for delete using (${IS_OWN});`;

// A link table is seldom open to updates, and without that PostgreSQL lets nobody lock its rows.
describe("links under row-level security", () => {
  it.each([
    ["no policy", "select, insert, update, delete"],
    ["no right", "select, insert, delete"],
  ])("are no conflict, and stay private, with %s for updates", async (_, rights) => {
    const { owner, login, admin } = await ownedDatabase();
    const { tables, service: base, seed } = music(d);
    const service = base.onTransaction(({ tx, defer }) =>
      d.run(tx.execute(sql`select set_config('app.user', 'ann', true)`), defer),
    );
    await owner.sql(`${await ddlOf(d, tables)}; ${seed}; ${POLICIES}`);
    await (await serve(service, owner.store)).close();
    await owner.sql(`grant select, insert, update, delete on all tables in schema public to ${login.role};
      revoke all on playlist_tracks from ${login.role}; grant ${rights} on playlist_tracks to ${login.role}`);
    const ann = (await serve(service, login.store, { host: { install: false } })).plain();

    await save(ann, link(1, 1), link(1, 2), unlink(2, 2));
    await save(ann, link(1, 2), unlink(1, 1), unlink(3, 1));
    const [stored, absent] = [await refusal(ann, link(3, 1)), await refusal(ann, link(3, 2))];
    expect([stored.code, stored.message]).toEqual(["FORBIDDEN", absent.message]);
    expect(await admin.sql("select playlist_id as p, track_id as t from playlist_tracks order by 1")).toEqual([
      { p: 1, t: 2 },
      { p: 3, t: 1 },
    ]);
  });
});
