import fc from "fast-check";
import { IfmatchError, openEditor } from "ifmatch/client";
import { expect, it } from "vitest";
import { countReads } from "../client/list-support.js";
import { edit, ids, musicOn } from "../queries/music.js";
import { sqlite } from "../support/dialects.js";
import { runs } from "../support/runs.js";

const { start } = musicOn(sqlite);
const numbers = (count) => `with recursive n (i) as (select 5 union all select i + 1 from n where i < ${count})`;
const SETS = ["artists", "albums", "tracks", "playlists", "playlistTracks"];

async function withTracks(count) {
  const { shop, sql } = await start();
  await sql(`${numbers(8)} insert into albums (id, artist_id, title) select i, 1 + i % 2, 'T' || (i % 3) from n`);
  await sql(`${numbers(count)} insert into tracks (id, album_id, name) select i, 5 + i % 4, 'N' || (i % 3) from n`);
  await shop.sync();
  return { shop, sql };
}

const pick = (rows, at) => rows[at % rows.length];

/** Each takes an editor, its rows by set, and two numbers. */
const STEPS = [
  (e, all, a, b) => e.artists.update(pick(all.artists, a), { name: `A${b % 4}` }),
  (e, all, a, b) => e.albums.update(pick(all.albums, a), { title: `T${b % 4}` }),
  (e, all, a, b) => e.albums.update(pick(all.albums, a), { artistId: pick(all.artists, b)?.id ?? null }),
  (e, all, a, b) => e.tracks.update(pick(all.tracks, a), { albumId: pick(all.albums, b)?.id ?? null }),
  (e, all, a, b) => e.tracks.update(pick(all.tracks, a), { name: `N${b % 4}` }),
  (e, _, a) => e.albums.add({ title: `T${a % 4}` }),
  (e, all, a) => e.tracks.add({ name: "N0", albumId: pick(all.albums, a)?.id ?? null }),
  (e, all, a) => e.albums.remove(pick(all.albums, a)),
  (e, all, a) => e.tracks.remove(pick(all.tracks, a)),
  (e, all, a) => e.artists.remove(pick(all.artists, a)),
  (e, all, a, b) => e.playlists.link(pick(all.playlists, a), "tracks", pick(all.tracks, b)),
  (e, all, a, b) => e.playlists.link(pick(all.playlists, a), "tracks", pick(all.tracks.toReversed(), b % 3)),
  (e, all, a, b) => e.playlists.unlink(pick(all.playlists, a), "tracks", pick(all.tracks, b % 4)),
  (e) => e.undo(),
  (e) => e.rejectChanges(),
];

it("sorts by associations and follows links as plain JavaScript does, through any edits", async () => {
  const { shop } = await withTracks(40);
  const steps = fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.nat(99), fc.nat(99)), { minLength: 10, maxLength: 30 });
  const property = fc.property(steps, (chosen) => {
    const editor = openEditor(shop);
    const rowsNow = () => Object.fromEntries(SETS.map((name) => [name, editor[name].list()]));
    let last = [];
    for (const [step, a, b] of chosen) {
      try {
        step(editor, rowsNow(), a, b);
      } catch (error) {
        // A set may have no row left to pick.
        if (!(error instanceof IfmatchError)) throw error;
      }
      const all = rowsNow();
      const albumOf = (track) => all.albums.find(({ id }) => id === track.albumId);
      const titleOf = (track) => albumOf(track)?.title ?? "";
      const artistOf = (track) => all.artists.find(({ id }) => id === albumOf(track)?.artistId)?.name ?? "";
      const by = (value) => (x, y) => Number(value(x) > value(y)) - Number(value(x) < value(y));
      const tracksOf = (playlist) =>
        all.tracks.filter(({ id }) =>
          all.playlistTracks.some((link) => link.playlistId === playlist.id && link.trackId === id),
        );

      const answers = [
        editor.tracks.list({ orderBy: { album: { title: "asc" } }, take: 5 }),
        editor.tracks.list({ orderBy: [{ album: { artist: { name: "desc" } } }, { name: "asc" }] }),
        editor.playlists.list({ where: { tracks: { some: { name: "N0" } } } }),
        editor.playlists.list({ where: { tracks: { every: { album: { is: { title: "Red" } } } } } }),
        ...all.playlists.map((playlist) => editor.playlists.related(playlist, "tracks")),
      ];
      expect(answers).toEqual([
        all.tracks.toSorted(by(titleOf)).slice(0, 5),
        all.tracks.toSorted((x, y) => by(artistOf)(y, x) || by(({ name }) => name)(x, y)),
        all.playlists.filter((playlist) => tracksOf(playlist).some(({ name }) => name === "N0")),
        all.playlists.filter((playlist) => tracksOf(playlist).every((track) => titleOf(track) === "Red")),
        ...all.playlists.map(tracksOf),
      ]);
      for (const [at, rows] of last.entries())
        if (rows.length === answers[at].length && rows.every((row, index) => row === answers[at][index]))
          expect(answers[at]).toBe(rows);
      last = answers;
    }
    editor.close();
  });
  fc.assert(property, runs(40));
});

it("reads only the rows whose related row has changed", async () => {
  const { shop, sql } = await withTracks(3000);
  const top = () => ids(shop.tracks.list({ orderBy: { album: { artist: { name: "desc" } } }, take: 2 }));
  await sql("insert into artists (id, name) values (3, 'Bo')");
  await sql("update albums set artist_id = 3 where id = 2");
  await shop.sync();
  expect(top()).toEqual([1, 2]);
  const reads = countReads(shop.tracks);
  edit(shop.playlists, 1, { name: "Unrelated" });
  expect(reads(top).during).toBe(0);
  edit(shop.artists, 3, { name: "Zz" });
  expect(reads(top).during).toBe(1);
  expect(top()).toEqual([3, 1]);
});

it("keeps drafts linked and in their places when they get their keys", async () => {
  const { shop } = await withTracks(5);
  const album = shop.albums.add({ title: "Zulu" });
  const track = shop.tracks.add({ name: "Draft", albumId: album.id });
  const playlist = shop.playlists.add({ name: "New" });
  shop.playlists.link(playlist, "tracks", track);
  const names = () =>
    [shop.tracks.list({ orderBy: { album: { title: "desc" } }, take: 1 }), shop.playlists.related(playlist, "tracks")]
      .flat()
      .map(({ name }) => name);
  const seen = new Set([names().join()]);
  shop.subscribe(() => seen.add(names().join()));
  await shop.submit();
  expect([...seen]).toEqual(["Draft,Draft"]);
  expect(ids(shop.playlists.related(playlist, "tracks"))).toEqual([6]);
});
