import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { thrownBy } from "../editors/office.js";
import { startApp } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { music } from "./music.js";

describe("the definition of a many-to-many association", () => {
  const d = sqlite;
  const people = d.table("people", { id: d.id() });
  const clubs = d.table("clubs", { id: d.id() });
  const columns = () => ({ personId: d.integer().notNull(), clubId: d.integer().notNull(), code: d.text() });
  const tables = {
    paired: d.table("members", columns(), (t) => [d.primaryKey({ columns: [t.personId, t.clubId] })]),
    unique: d.table("members", { id: d.id(), ...columns() }, (t) => [d.unique().on(t.clubId, t.personId)]),
    loose: d.table("members", { id: d.id(), ...columns() }),
  };
  const right = { many: "clubs", through: "members", by: ["personId"], to: ["clubId"] };
  const define = (changes, table = "paired", fields = {}) =>
    defineService("town", {
      people: defineEntity("Person", people),
      clubs: defineEntity("Club", clubs),
      members: defineEntity("Member", tables[table], { fields }),
    }).associations({ people: { clubs: { ...right, ...changes } } });

  it.each([
    [[{ through: undefined }], /has "to" and no "through". Name the set/],
    [[{ through: "member" }], /goes through "member", which is not a set. Add it/],
    [[{ through: "clubs" }], /one of its own ends/],
    [[{ many: undefined, one: "clubs" }], /Say "many"/],
    [[{ composition: true }], /declare a composition of "members"/],
    [[{ to: undefined }], /needs "to": one field of Member for each of Club's key \(id\)/],
    [[{ to: "clubId" }], /needs "to"/],
    [[{ by: [] }], /needs "by": one field of Member for each of Person's key/],
    [[{ to: ["club"] }], /Member has no field "club". Correct "to"/],
    [[{ to: ["code"] }], /Member.code and Club.id have different types. List "to"/],
    [[{ to: ["personId"] }], /the same fields in "by" and "to"/],
    [[{}, "loose", { clubId: { exclude: true } }], /would reveal Member.clubId/],
    [[{}, "paired", { clubId: { readOnly: true } }], /Member.clubId is read-only.*Remove "readOnly"/],
    [
      [{}, "unique"],
      /key of Member is id. In its entity, say fields: { personId: { key: true }, clubId: { key: true } }/,
    ],
    [[{}, "loose"], /Give the table a unique constraint on those columns/],
  ])("refuses %j", (given, message) => {
    expect(thrownBy(() => define(...given))).toMatchObject({
      code: "DEFINITION",
      message: expect.stringMatching(message),
    });
  });
});

describe.each(dialects)("links on $name", (d) => {
  it("join a set to itself, in one direction, within a tenant", async () => {
    const people = d.table("people", { org: d.text().notNull(), name: d.text().notNull() }, (t) => [
      d.primaryKey({ columns: [t.org, t.name] }),
    ]);
    const follows = d.table(
      "follows",
      { org: d.text().notNull(), fan: d.text().notNull(), star: d.text().notNull() },
      (t) => [d.primaryKey({ columns: [t.org, t.fan, t.star] })],
    );
    const link = (by, to) => ({ many: "people", through: "follows", by: ["org", by], to: ["org", to] });
    const service = defineService("town", {
      people: defineEntity("Person", people),
      follows: defineEntity("Follow", follows),
    })
      .associations({ people: { stars: link("fan", "star"), fans: link("star", "fan") } })
      .rules("people", { allow: ["insert"] })
      .rules("follows", { allow: ["insert", "delete"] });
    const seed = "insert into people values ('x', 'ann'), ('x', 'bob'), ('y', 'eve')";
    const app = await startApp(d, { people, follows }, service, { seed });
    const client = await app.client();
    const [ann, bob, eve] = (await client.people.load()).rows;
    const dan = client.people.add({ org: "x", name: "dan" });
    client.people.link(ann, "stars", bob);
    client.people.link(bob, "fans", ann);
    client.people.link(ann, "stars", ann);
    client.people.link(ann, "fans", dan);
    client.people.link(bob, "stars", dan);
    client.people.rejectChanges(dan);
    expect(thrownBy(() => client.people.link(ann, "stars", eve)).message).toMatch(/differ in follows.org/);
    await client.submit();
    client.people.unlink(bob, "stars", ann);
    await client.submit();
    expect(await app.sql("select fan, star from follows order by star")).toEqual([
      { fan: "ann", star: "ann" },
      { fan: "ann", star: "bob" },
    ]);
  });

  it("are not made by link where their rows need more than the key", async () => {
    const people = d.table("people", { id: d.id() });
    const ties = d.table(
      "ties",
      { a: d.integer().notNull(), b: d.integer().notNull(), role: d.text().notNull() },
      (t) => [d.primaryKey({ columns: [t.a, t.b] })],
    );
    const service = defineService("town", { people: defineEntity("Person", people), ties: defineEntity("Tie", ties) })
      .associations({ people: { friends: { many: "people", through: "ties", by: ["a"], to: ["b"] } } })
      .rules("ties", { allow: ["insert"] });
    const client = await (await startApp(d, { people, ties }, service)).client();
    const { message } = thrownBy(() => client.people.link({ id: 1 }, "friends", { id: 2 }));
    expect(message).toMatch(/A row of ties needs role. Use ties.add, or give/);
  });
});

it("warns of an association whose ends are swapped", async () => {
  const { playlists, tracks, playlistTracks } = music(sqlite).tables;
  const warningsOf = async (by, to) => {
    const service = defineService("music", {
      playlists: defineEntity("Playlist", playlists),
      tracks: defineEntity("Track", tracks),
      playlistTracks: defineEntity("PlaylistTrack", playlistTracks),
    }).associations({ playlists: { tracks: { many: "tracks", through: "playlistTracks", by: [by], to: [to] } } });
    return (await startApp(sqlite, { playlists, tracks, playlistTracks }, service)).warnings;
  };
  expect(await warningsOf("playlistId", "trackId")).toEqual([]);
  expect(await warningsOf("trackId", "playlistId")).toEqual([
    expect.stringContaining("playlists.tracks takes playlistTracks.trackId to point to playlists"),
  ]);
});
