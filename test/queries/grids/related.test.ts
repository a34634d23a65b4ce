import { describe, expect, it } from "vitest";
import { rowsOf, series } from "../../server/changes.js";
import { dialects } from "../../support/dialects.js";
import { barredFrom, CLERK, ids, musicOn, refusalOf } from "./music.js";

const countsOf = async (trpc, set, name, options) =>
  (await rowsOf(trpc, set, { ...options, counts: [name] })).map(({ $counts }) => $counts[name]);

describe.each(dialects)("counts on $name", (d) => {
  const { start } = musicOn(d);

  it("has only the rows that a load would show", async () => {
    const { trpc, clerk } = await start();
    expect(await countsOf(trpc, "invoices", "lines", { take: 4 })).toEqual([3, 1, 1, 0]);
    expect(await countsOf(clerk, "invoices", "lines", { take: 4 })).toEqual([2, 0, 1, 0]);
    expect(await countsOf(clerk, "staff", "reports")).toEqual([1, 1, 0]);
    expect(await countsOf(clerk, "staff", "reports", { where: { id: 0 } })).toEqual([]);
    expect((await rowsOf(clerk, "staff"))[0]).not.toHaveProperty("$counts");
  });

  it("counts a link only if its row and its far row can both be seen", async () => {
    const { trpc, clerk } = await start();
    expect(await countsOf(trpc, "playlists", "tracks")).toEqual([3, 2, 0]);
    expect(await countsOf(clerk, "playlists", "tracks")).toEqual([2, 1, 0]);
    expect(await countsOf(clerk, "tracks", "playlists")).toEqual([2, 1]);
  });

  it("reaches the generated client, and a named query's rows", async () => {
    const { clerk, client } = await start();
    const page = await (await client({ user: CLERK })).invoices.load({ counts: ["lines"], orderBy: { id: "desc" } });
    expect(page.rows.map((row) => page.countOf(row, "lines"))).toEqual([0, 0, 0, 0, 1, 0, 2]);
    const { rows } = await clerk.invoices.queries.in.query({ input: "Chile", counts: ["lines"] });
    expect(rows.map(({ $counts }) => $counts)).toEqual([{ lines: 1 }, { lines: 0 }]);
  });

  it("takes one statement for each association, for 2,000 rows as for one", async () => {
    const seed = `${series(2000)} insert into invoices (id) select i from n;
      insert into lines (id, invoice_id) select id, id from invoices;
      insert into playlists (id) select id from invoices; insert into tracks (id) select id from invoices;
      insert into listings (playlist, track) select id, id from invoices`;
    const { trpc, statementsOf } = await start({ seed });
    for (const take of [1, 2000]) {
      const read = async (set, name) => expect(await countsOf(trpc, set, name, { take })).toEqual(Array(take).fill(1));
      expect(await statementsOf(() => read("invoices", "lines"))).toHaveLength(2);
      expect(await statementsOf(() => read("playlists", "tracks"))).toHaveLength(2);
      expect(await statementsOf(() => rowsOf(trpc, "playlists", { take, include: ["tracks"] }))).toHaveLength(3);
    }
  });

  it("names what cannot be counted, and has a limit", async () => {
    const { plain, clerk } = await start({ limits: { maxCounts: 1 } });
    const refusal = (counts, trpc = clerk) => refusalOf(rowsOf(trpc, "invoices", { counts }));
    expect((await refusal(["customer"])).message).toMatch(/leads to one row/);
    expect((await refusal(["constructor"])).message).toMatch(/no association "constructor" to count/);
    expect((await refusal("lines")).message).toMatch(/"counts" must be an array/);
    expect(await refusal(["lines", "customer"])).toMatchObject({ code: "PAYLOAD_TOO_LARGE", limit: "maxCounts" });
    expect(await refusal(["lines"], plain(barredFrom("lines")))).toMatchObject({ code: "FORBIDDEN" });
  });
});

describe.each(dialects)("a many-to-many association on $name", (d) => {
  const { start } = musicOn(d);

  it("nests the far rows directly, in key order, under both sets' scopes", async () => {
    const { clerk } = await start();
    const rows = await rowsOf(clerk, "playlists", { include: ["tracks.playlists"] });
    const tracks = rows.map((row) => row.tracks.map(({ name, playlists }) => [name, ids(playlists)]));
    expect(tracks).toEqual([
      [
        ["Air", [1, 2]],
        ["Bolero", [1]],
      ],
      [["Air", [1, 2]]],
      [],
    ]);
  });

  it("reads a far row's lazy field only if `with` names it", async () => {
    const { clerk, statementsOf } = await start();
    const options = { where: { id: 2 }, include: ["tracks"] };
    expect((await statementsOf(() => rowsOf(clerk, "playlists", options))).join()).not.toContain("lyrics");
    const rows = await rowsOf(clerk, "playlists", { ...options, with: ["tracks.lyrics"] });
    expect(rows).toMatchObject([{ tracks: [{ lyrics: "la" }] }]);
  });

  it("gives the generated client the link rows and the far rows", async () => {
    const shop = await (await start()).client({ user: CLERK });
    await shop.playlists.load({ where: { id: 2 }, include: ["tracks"] });
    expect(shop.listings.list()).toEqual([{ playlist: 2, track: 1, team: 1 }]);
    expect(ids(shop.tracks.list())).toEqual([1]);
  });

  it("filters by the far rows that can be seen", async () => {
    const { trpc, clerk } = await start();
    const matching = async (caller, tracks) => ids(await rowsOf(caller, "playlists", { where: { tracks } }));
    expect(await matching(trpc, { some: { name: "Bolero" } })).toEqual([1, 2]);
    expect(await matching(clerk, { some: { name: "Bolero" } })).toEqual([1]);
    expect(await matching(clerk, { some: { name: { in: ["Secret", "Gone"] } } })).toEqual([]);
    expect(await matching(clerk, { every: { name: "Air" } })).toEqual([2, 3]);
    expect(await matching(clerk, { none: {} })).toEqual([3]);
  });

  it("needs leave to read the link set and the far set", async () => {
    const { plain } = await start();
    for (const set of ["listings", "tracks"]) {
      for (const options of [{ include: ["tracks"] }, { counts: ["tracks"] }, { where: { tracks: { some: {} } } }]) {
        const refusal = await refusalOf(rowsOf(plain(barredFrom(set)), "playlists", options));
        expect(refusal).toMatchObject({ code: "FORBIDDEN", message: `You may not read ${set}.` });
      }
    }
  });

  it("counts as one step of a path, and its link rows as included rows", async () => {
    const { clerk } = await start({ limits: { maxIncludeDepth: 1, maxIncludedRows: 3 } });
    expect(await rowsOf(clerk, "playlists", { where: { id: 2 }, include: ["tracks"] })).toHaveLength(1);
    const refusal = await refusalOf(rowsOf(clerk, "playlists", { include: ["tracks"] }));
    expect(refusal).toMatchObject({ limit: "maxIncludedRows" });
  });
});
