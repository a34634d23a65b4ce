import { build } from "esbuild";
import { openEditor } from "ifmatch/client";
import { Devtools } from "ifmatch/react/devtools";
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { describe, expect, it } from "vitest";
import { cellOf } from "../../dist/client/devtools/cells.js";
import { DevtoolsObserver } from "../../dist/client/devtools/devtools-observer.js";
import { failureOf } from "../support/app.js";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { sqlite } from "../support/dialects.js";
import { queue, startShop } from "./shop.js";

async function start() {
  const app = await startShop(sqlite);
  const { shop, network } = await app.connect();
  const model = new DevtoolsObserver(shop, true);
  const unmount = model.mount();
  onCleanup(unmount);
  const view = (tab) => {
    model.showTab(tab);
    return model.getSnapshot().open.view;
  };
  return { ...app, shop, network, model, unmount, view };
}

describe("the devtools' model", () => {
  it("takes a live client offline, and brings it back without waiting for a retry", async () => {
    const { shop, model, names, network } = await start();
    shop.startSync();
    await expect.poll(() => shop.status.isLive).toBe(true);
    model.setOffline(true);
    await expect.poll(() => shop.status).toMatchObject({ isOnline: false, isLive: false });
    await queue(shop, 101, { name: "Coffee" });
    expect((await failureOf(shop.submit())).code).toBe("NETWORK");
    expect(network.messages("submit")).toEqual([]);
    model.setOffline(false);
    await expect.poll(names).toEqual(["Coffee", "Jam"]);
  });

  it("loses the reply of one write, and of no read", async () => {
    const { shop, model, names, view } = await start();
    model.loseNextReply(true);
    await shop.items.load();
    shop.items.add({ name: "Salt" });
    expect((await failureOf(shop.submit())).code).toBe("NETWORK");
    expect([await names(), shop.pending[0].state]).toEqual([["Jam", "Salt", "Tea"], "sent"]);
    await shop.submit();
    expect(view("sync").requests.map(({ outcome }) => outcome)).toEqual(["answered", "lost", "answered"]);
    expect(await names()).toEqual(["Jam", "Salt", "Tea"]);
  });

  it("leaves the client online, and unwatched, when it goes", async () => {
    const { shop, model, unmount, view } = await start();
    model.setOffline(true);
    unmount();
    const { length } = view("sync").requests;
    await shop.items.load();
    expect(view("sync").requests).toHaveLength(length);
  });

  it("shows an editor's edit against its base, and against a row that has moved on", async () => {
    const { shop, sql, view } = await start();
    const editor = openEditor(shop, { keep: "tea" });
    editor.items.update(editor.items.get(101), { name: "Mine" });
    await sql("update items set name = 'Theirs' where id = 101");
    await shop.sync();
    const field = { base: { text: '"Tea"' }, mine: { text: '"Mine"' }, theirs: { text: '"Theirs"' }, clashes: true };
    expect(view("editors").writers.items).toMatchObject([
      { name: "Editor tea", rows: { items: [{ fields: [field] }] } },
    ]);
    await failureOf(editor.submit());
    expect(view("conflicts").conflicts.items[0].fields[0]).toMatchObject(field);
  });

  it("pages and searches 100,000 rows, and describes only 50", async () => {
    const { shop, model, view } = await start();
    shop.notes.hydrate(Array.from({ length: 100_000 }, (_, at) => ({ id: at + 1, itemId: null, text: `Note ${at}` })));
    model.showSet("notes");
    model.showPage("cache", 5000);
    expect(view("cache").rows).toMatchObject({ page: 1999, total: 100_000, items: { length: 50 } });
    model.search("NOTE 9999");
    expect(view("cache").rows).toMatchObject({ page: 0, total: 11 });
  });

  it.each([
    [null, "null"],
    ["null", '"null"'],
    [2n ** 64n, "18446744073709551616"],
    [new Date(Number.NaN), "Invalid Date"],
    [new Uint8Array(3), "3 bytes"],
    [{ big: 1n, tags: new Set(["a"]) }, '{"big":"1","tags":["a"]}'],
    ["x".repeat(1000), `"${"x".repeat(300)}… (1,000 characters)"`],
  ])("shows value %# as text", (value, text) => {
    expect(cellOf(value).text).toBe(text);
  });
});

describe("<Devtools>", () => {
  it("renders nothing on a server, and names what is not a client", async () => {
    const { shop } = await start();
    const render = (client) => renderToString(createElement(Devtools, { client, defaultOpen: true }));
    expect(render(shop)).toBe("");
    expect(() => render(openEditor(shop))).toThrow(/Devtools takes a client/);
  });

  it("is in a development bundle, and absent from a production one", async () => {
    const bundle = async (mode) => {
      const { outputFiles } = await build({
        stdin: { contents: 'export { Devtools } from "ifmatch/react/devtools";', resolveDir: ROOT },
        define: { "process.env.NODE_ENV": JSON.stringify(mode) },
        external: ["react", "react-dom"],
        bundle: true,
        minify: true,
        format: "esm",
        write: false,
      });
      return outputFiles[0].text;
    };
    expect(await bundle("development")).toContain("Lose next reply");
    const production = await bundle("production");
    expect(production.length, production.slice(0, 3000)).toBeLessThan(100);
  });
});
