import { createClientProvider, useAggregate, useEditor, useLoad, useRelated, useRow } from "ifmatch/react";
import { StrictMode } from "react";
import { renderToString } from "react-dom/server";
import { describe, expect, it } from "vitest";
import { compileService } from "../../dist/server/internal.js";
import { edit, ids, musicOn } from "../queries/music.js";
import { sqlite } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { deferred, Network } from "../support/network.js";
import { act, eventually, render, renderHook, withDom } from "./dom.js";

withDom();

const { start, service } = musicOn(sqlite);
const names = (rows) => rows.map(({ name }) => name).join();

/** `shown` has what each render gave, without repeats. */
function mount(use, initialProps?) {
  const [shown, renders] = [[], { count: 0 }];
  const useShown = (props) => {
    const value = use(props);
    renders.count++;
    if (value !== shown.at(-1)) shown.push(value);
    return value;
  };
  const hook = renderHook(useShown, { initialProps, wrapper: StrictMode });
  const shows = (value) => eventually(() => expect(hook.result.current).toBe(value));
  return { ...hook, shown, renders, shows };
}

describe("useLoad with an include", () => {
  it("renders again for an included row at any depth, and not for any other row of its set", async () => {
    const { shop } = await start();
    await shop.sync();
    const { result, shows, renders } = mount(() => {
      const { rows } = useLoad(shop.playlists, { where: { id: 2 }, include: ["tracks.album"] });
      const tracks = rows.flatMap((row) => shop.playlists.related(row, "tracks"));
      return tracks.map((track) => `${track.name} (${shop.tracks.related(track, "album").title})`).join();
    });
    await shows("Three (Red)");
    act(() => void edit(shop.tracks, 3, { name: "Tre" }));
    expect(result.current).toBe("Tre (Red)");
    act(() => void edit(shop.albums, 2, { title: "Rød" }));
    expect(result.current).toBe("Tre (Rød)");

    const before = renders.count;
    act(() => void edit(shop.tracks, 1, { name: "En" }));
    expect(renders.count).toBe(before);
    act(() => shop.playlists.link(shop.playlists.get(2), "tracks", shop.tracks.get(1)));
    expect(result.current).toBe("En (Blue),Tre (Rød)");
  });

  it("shows an editor's edit of a child", async () => {
    const { shop } = await start();
    let editor = null;
    const { result, shows } = mount(() => {
      editor = useEditor(shop);
      const { rows } = useLoad(editor.albums, { take: 1, include: ["tracks"] });
      return names(rows.flatMap((row) => editor.albums.related(row, "tracks")));
    });
    await shows("One,Two");
    act(() => void edit(editor.tracks, 1, { name: "En" }));
    act(() => void edit(editor.tracks, 2, { name: "To" }));
    expect(result.current).toBe("En,To");
  });
});

describe("useRelated", () => {
  it("follows the related rows and the row's own key to them, and nothing else", async () => {
    const { shop } = await start();
    await shop.sync();
    const track = shop.tracks.get(1);
    const { result, renders } = mount(() => {
      const album = useRelated(shop.tracks, track, "album");
      return `${album?.title}: ${names(useRelated(shop.albums, album, "tracks"))}`;
    });
    expect(result.current).toBe("Blue: One,Two");
    const before = renders.count;
    act(() => void edit(shop.tracks, 3, { name: "Tre" }));
    expect(renders.count).toBe(before);
    act(() => void edit(shop.tracks, 1, { albumId: 2 }));
    expect(result.current).toBe("Red: One,Tre");
    act(() => void edit(shop.tracks, 1, { albumId: null }));
    expect(result.current).toBe("undefined: ");
  });

  it("waits for its row, and follows links", async () => {
    const { shop } = await start();
    const { result } = mount(() => names(useRelated(shop.playlists, useRow(shop.playlists, 1), "tracks")));
    expect(result.current).toBe("");
    await act(() => shop.sync());
    act(() => shop.playlists.unlink(shop.playlists.get(1), "tracks", shop.tracks.get(1)));
    expect(result.current).toBe("Three");
  });
});

describe("keepPreviousData", () => {
  const flags = ({ isLoading, isPreviousData, error }) =>
    `${isLoading ? " loading" : ""}${isPreviousData ? " previous" : ""}${error ? " failed" : ""}`;

  it("shows the last rows, total and counts, with edits, through any number of new options", async () => {
    const { shop, network } = await start();
    const { shown, shows, rerender } = mount(
      (where) => {
        const load = useLoad(shop.albums, { where, count: true, counts: ["tracks"] }, { keepPreviousData: true });
        return `${load.rows.map((row) => row.title + load.countOf(row, "tracks"))}/${load.total}${flags(load)}`;
      },
      { id: 1 },
    );
    await shows("Blue2/1");
    const held = [network.holdReply("load"), network.holdReply("load")];
    rerender({ id: 2 });
    await held[0].answered;
    rerender({ id: { gt: 1 } });
    act(() => void edit(shop.albums, 1, { title: "Navy" }));
    for (const each of held) each.release();
    await shows("Red1,Amber0/2");
    rerender({ colour: "red" });
    await shows("/undefined failed");
    expect(shown).toEqual([
      "/undefined loading",
      "Blue2/1",
      "Blue2/1 loading previous",
      "Navy2/1 loading previous",
      "Red1,Amber0/2",
      "Red1,Amber0/2 loading previous",
      "/undefined failed",
    ]);
  });

  it("keeps nothing of another client's, nor for no options", async () => {
    const { shop, app } = await start();
    const ben = await app.client({ user: "ben" });
    const { result, shows, rerender } = mount(
      ({ set, options }) => {
        const { rows } = useLoad(set, options, { keepPreviousData: true });
        const { groups } = useAggregate(set, options && { count: true }, { keepPreviousData: true });
        return `${ids(rows)}/${groups[0]?.count}`;
      },
      { set: shop.tracks, options: {} },
    );
    await shows("1,2,3,4/4");
    await ben.sync();
    rerender({ set: ben.tracks, options: {} });
    expect(result.current).toBe("/undefined");
    await shows("3,4/2");
    rerender({ set: ben.tracks, options: null });
    expect(result.current).toBe("/undefined");
  });

  it.each([
    [true, "300 loading previous"],
    [false, "undefined loading"],
  ])("set to %s, shows %j while an aggregate's new options load", async (keepPreviousData, meanwhile) => {
    const { shop, loads } = await start();
    const { shown, shows, rerender } = mount((albumId) => {
      const totals = useAggregate(shop.tracks, { where: { albumId }, sum: ["seconds"] }, { keepPreviousData });
      return `${totals.groups[0]?.sum.seconds}${flags(totals)}`;
    }, 1);
    await shows("300");
    rerender(null);
    await shows("400");
    expect([shown, loads()]).toEqual([["undefined loading", "300", meanwhile, "400"], 2]);
  });

  it("gives way to the cached matches of the new options offline", async () => {
    const { shop, network } = await start();
    await shop.sync();
    const { shows, rerender } = mount((albumId) => {
      const load = useLoad(shop.tracks, { where: { albumId } }, { keepPreviousData: true });
      return `${names(load.rows)}${flags(load)}${load.isFromCache ? " cached" : ""}`;
    }, 1);
    await shows("One,Two");
    network.isOffline = true;
    rerender(2);
    await shows("Three failed cached");
    network.isOffline = false;
    await shows("Three");
  });
});

describe("under a provider", () => {
  async function startPage() {
    const { app, network, loads } = await start();
    const gate = deferred();
    const { Provider, useClient } = createClientProvider(compileService(service).description, async () => {
      await gate.promise;
      return app.client({ fetch: network.fetch });
    });
    const page = (children) => <Provider user="me">{children}</Provider>;
    return { app, loads, gate, useClient, page };
  }

  it("renders a server's included rows and counts, and asks for neither again", async () => {
    const { app, loads, gate, useClient, page } = await startPage();
    const options = { take: 1, include: ["tracks"], counts: ["tracks"] };
    const initialData = await app.plain().albums.load.query(options);
    const shown = new Set();
    let shop = null;
    function Album() {
      shop = useClient();
      const { rows, countOf } = useLoad(shop.albums, options, { initialData });
      const text = `${countOf(rows[0], "tracks")}: ${names(useRelated(shop.albums, rows[0], "tracks"))}`;
      shown.add(text);
      return text;
    }
    expect(renderToString(page(<Album />))).toBe("2: One,Two");
    render(page(<Album />));
    gate.resolve();
    await eventually(() => expect(shop.tracks.get(1)).toBeDefined());
    act(() => void edit(shop.tracks, 1, { name: "En" }));
    expect([[...shown], loads()]).toEqual([["2: One,Two", "2: En,Two"], 0]);
  });

  it("knows the link rows that a server's page implies", async () => {
    const { app, loads, gate, useClient, page } = await startPage();
    const options = { take: 1, include: ["tracks"] };
    const initialData = await app.plain().playlists.load.query(options);
    const shown = new Set();
    let shop = null;
    function Playlist() {
      shop = useClient();
      const { rows } = useLoad(shop.playlists, options, { initialData });
      shown.add(names(useRelated(shop.playlists, rows[0], "tracks")));
      return null;
    }
    render(page(<Playlist />));
    gate.resolve();
    await eventually(() => expect(shop.playlistTracks.list()).toHaveLength(2));
    expect([[...shown], loads()]).toEqual([["One,Three"], 0]);
  });

  it("asks for the counts that a server's page lacks", async () => {
    const { app, gate, useClient, page } = await startPage();
    const initialData = await app.plain().albums.load.query({ take: 1 });
    function Album() {
      const { rows, countOf } = useLoad(useClient().albums, { take: 1, counts: ["tracks"] }, { initialData });
      return `${rows[0].title}: ${countOf(rows[0], "tracks")}`;
    }
    const { container } = render(page(<Album />));
    expect(container.textContent).toBe("Blue: undefined");
    gate.resolve();
    await eventually(() => expect(container.textContent).toBe("Blue: 2"));
  });

  it("lets an aggregate wait for the client", async () => {
    const { gate, useClient, page } = await startPage();
    let early = null;
    function Count() {
      const shop = useClient();
      early ??= shop.tracks.aggregate({ count: true });
      return useAggregate(shop.albums, { count: true }).groups[0]?.count ?? "none";
    }
    const { container } = render(page(<Count />));
    expect(container.textContent).toBe("none");
    gate.resolve();
    await eventually(() => expect(container.textContent).toBe("3"));
    expect(await early).toMatchObject([{ count: 4 }]);
  });
});

describe("previous data", () => {
  it("goes when the server takes the client for another user", async () => {
    const { app } = await start();
    const [network, session] = [new Network(), { user: "ana" }];
    const shop = await app.client({ headers: () => as(session.user), fetch: network.fetch });
    const { rerender, shows } = mount((least) => {
      const options = { where: { seconds: { gt: least } }, groupBy: ["owner"] };
      const { groups } = useAggregate(shop.tracks, options, { keepPreviousData: true });
      return groups.map(({ group }) => group.owner).join();
    }, 0);
    await shows("ana");
    const held = [network.holdReply("aggregate"), network.holdReply("aggregate")];
    rerender(1);
    await held[0].answered;
    session.user = "ben";
    await act(() => shop.artists.load());
    await shows("");
    for (const reply of held) reply.release();
    await shows("ben");
  });

  it("is not kept for an aggregate with other measures", async () => {
    const { shop } = await start();
    const { rerender, result, shows } = mount(
      (options) => useAggregate(shop.tracks, options, { keepPreviousData: true }).groups.length,
      { count: true },
    );
    await shows(1);
    rerender({ sum: ["seconds"] });
    expect(result.current).toBe(0);
    await shows(1);
  });
});
