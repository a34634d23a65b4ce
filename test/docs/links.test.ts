import { join } from "node:path";
import { defineEntity, defineService } from "ifmatch/server";
import { expect, it } from "vitest";
import { save } from "../server/changes.js";
import { startApp } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { project } from "../support/project.js";
import { filesOf } from "./blocks.js";

it("runs the samples of the page on links", async () => {
  const { folder, ifmatch, typeErrors } = project(filesOf("docs/links.md"));
  expect((await ifmatch("generate", "music.ts", "--out", "music.gen.ts")).code).toBe(0);
  expect(await typeErrors()).toBe("");
  const sample = (name) => import(join(folder, name));
  const [{ music: service, ...tables }, { swapTrack, copyPlaylist }] = [
    await sample("music.ts"),
    await sample("edit.ts"),
  ];
  const seed = `insert into playlists (name) values ('Road'); insert into tracks (name) values ('A'), ('B'), ('C');
    insert into playlist_tracks values (1, 1), (1, 3)`;
  const app = await startApp(sqlite, tables, service, { seed });
  const links = async () =>
    (await app.sql("select * from playlist_tracks order by 1, 2")).map((row) => Object.values(row).join("-"));

  for (const music of [await app.client(), await app.client()]) {
    const [[playlist], [a, b]] = [(await music.playlists.load()).rows, (await music.tracks.load()).rows];
    await swapTrack(music, playlist, a, b);
  }
  await copyPlaylist(await app.client(), 1, "Copy");
  expect(await links()).toEqual(["1-2", "1-3", "2-2", "2-3"]);
  await save(app.plain(), ...(await sample("plain.ts")).changes);
  expect(await links()).toEqual(["1-2", "2-2", "2-3"]);

  const { members, Member } = await sample("members.ts");
  const [teams, users] = ["teams", "users"].map((name) => sqlite.table(name, { id: sqlite.id() }));
  const sets = { members: Member, teams: defineEntity("Team", teams), users: defineEntity("User", users) };
  const club = defineService("club", sets)
    .associations({ teams: { users: { many: "users", through: "members", by: ["teamId"], to: ["userId"] } } })
    .rules("members", { allow: ["insert", "delete"] });
  const client = await (await startApp(sqlite, { members, teams, users }, club)).client();
  client.teams.link({ id: 5 }, "users", { id: 6 });
  expect((await client.submit()).saved).toMatchObject([{ row: { id: 1, teamId: 5, userId: 6 } }]);
});
