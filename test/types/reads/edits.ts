import { type IssueOf, openEditor, type Validator } from "ifmatch/client";
import { expectTypeOf } from "vitest";
import { shop as service } from "./service.js";
import { type Album, type Credit, createShopClient, type Playlist, type Track, type TrackPatch } from "./shop.gen.js";

const shop = await createShopClient({ url: "/trpc" });
const editor = openEditor(shop);
declare const [album, track, playlist, patch]: [Album, Track, Playlist, TrackPatch];

// A whole row
expectTypeOf(shop.tracks.update(track, { ...track, name: "New" })).toEqualTypeOf<Track>();
editor.tracks.update(track, { ...track, ...patch });
// @ts-expect-error only the database sets a version
shop.tracks.update(track, { version: 3 });
// @ts-expect-error also beside an edit
shop.tracks.update(track, { name: "New", version: 3 });
// @ts-expect-error a key never changes, also where it is the only closed field
shop.playlists.update(playlist, { id: 2 });
// @ts-expect-error a name is text
shop.tracks.update(track, { ...track, name: 1 });
// @ts-expect-error the field is misspelt
shop.tracks.update(track, { ...track, nmae: "New" });

// Links
editor.playlists.link(playlist, "tracks", track);
// @ts-expect-error the far end is a track
editor.playlists.link(playlist, "tracks", album);
// @ts-expect-error the link set does not allow delete
editor.playlists.unlink(playlist, "tracks", track);
// @ts-expect-error an album's tracks have no link set
editor.albums.link(album, "tracks", track);

// Issues
for (const issue of editor.validate()) {
  if (issue.set === "playlists") expectTypeOf(issue.field).toEqualTypeOf<"id" | "name" | null>();
  // @ts-expect-error a track has no title
  if (issue.set === "tracks" && issue.field === "title") break;
}
expectTypeOf<IssueOf<typeof shop>>().toEqualTypeOf<ReturnType<typeof editor.validate>[number]>();
expectTypeOf(shop.playlists.entry(playlist).errors[0]?.field).toEqualTypeOf<"id" | "name" | null | undefined>();

// One validator on both sides. A credit has JSON, a date, and on the client its parent's version.
const checkTrack: Validator<Track> = ({ row, values }) =>
  row.seconds < 1 || values.cost ? { seconds: "Too short." } : undefined;
const checkAlbum: Validator<Album> = ({ row }) => (row.cover?.length === 0 ? "The cover is empty." : undefined);
const checkCredit: Validator<Credit> = ({ op, row }) => (op === "insert" && !row.signedAt ? "Sign it." : undefined);
await createShopClient({ url: "/trpc", validate: { tracks: checkTrack, albums: checkAlbum, credits: checkCredit } });
service
  .rules("tracks", { validate: checkTrack })
  .rules("albums", { validate: checkAlbum })
  .rules("credits", { validate: checkCredit });

await createShopClient({
  url: "/trpc",
  validate: { tracks: ({ row }) => void expectTypeOf(row).toEqualTypeOf<Track>() },
});
// @ts-expect-error it is synchronous
await createShopClient({ url: "/trpc", validate: { tracks: async () => "No." } });
// @ts-expect-error a track has no title
await createShopClient({ url: "/trpc", validate: { tracks: () => ({ title: "No." }) } });
// @ts-expect-error it is another set's
await createShopClient({ url: "/trpc", validate: { albums: checkTrack } });
