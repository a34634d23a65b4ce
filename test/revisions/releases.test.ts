import { beforeEach, describe, expect, it } from "vitest";
import { needsRelease, releases } from "../formats/releases.js";
import { failureOf } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { sqlite as d } from "../support/dialects.js";
import { edit, newStorage, openShop, release, revised } from "./deploys.js";

// The price keeps its name and its type, so nothing but the revision tells dollars from cents.
const first = release(d);
const upgrade = ({ values }) => (values.price ? { ...values, price: values.price * 100 } : values);
const second = release(d, {}, revised(upgrade));

const serveWith = (library) => async (service, _, db) => {
  const host = await library.hostService(service, library.sqliteStore(db));
  const server = await library.listen("shop", host);
  const close = () => Promise.all([host.close(), server.close()]);
  onCleanup(close);
  return { url: server.url, close };
};

describe.each(releases)("beside ifmatch $name", (library) => {
  beforeEach(() => needsRelease(library));

  it("a tab's stored edits and its requests are of the first revision", async () => {
    const [shop, storage] = [await openShop(d, first), newStorage()];
    const open = (kept) => shop.tab(release(d, {}, { library }), kept, library.clientFactory);
    const [staying, closed] = [await open(), await open(storage(library.sqliteStorage))];
    for (const [at, tab] of [staying, closed].entries()) {
      await tab.sync();
      edit(tab, at + 1, { price: 2 });
      await tab.enqueue();
    }
    await closed.close();
    await shop.deploy(second);
    for (const tab of [staying, await shop.tab(second, storage())]) await tab.submit();
    expect(await shop.rows()).toMatchObject([{ price: 200 }, { price: 200 }]);
  });

  it("a tab does not send a newer tab's edit as its own", async () => {
    const [shop, storage] = [await openShop(d, first), newStorage()];
    await shop.deploy(second);
    const old = await shop.tab(release(d, {}, { library }), storage(library.sqliteStorage), library.clientFactory);
    const fresh = await shop.tab(second, storage());
    await fresh.sync();
    edit(fresh, 1, { price: 300 });
    await fresh.enqueue();
    await old.sync();
    expect(await shop.rows()).toMatchObject([{ price: 0.99 }, {}]);
    await fresh.sync();
    expect(await shop.rows()).toMatchObject([{ price: 300 }, {}]);
  });

  it("a host applies an older edit, and leaves a newer one to wait", async () => {
    const [shop, storage] = [await openShop(d, release(d, {}, { library }), serveWith(library)), newStorage()];
    const old = await shop.tab(first, storage());
    await old.sync();
    edit(old, 1, { price: 2 });
    await old.enqueue();
    await old.close();

    const fresh = await shop.tab(second, storage());
    await fresh.items.load();
    edit(fresh, 2, { price: 300 });
    expect(await failureOf(fresh.submit())).toMatchObject({ code: "SERVICE_UNAVAILABLE" });
    expect(fresh.pending).toMatchObject([{ state: "queued" }]);
    expect(await shop.rows()).toMatchObject([{ price: 2 }, { price: 5 }]);
    await shop.deploy(second);
    await fresh.submit();
    expect(await shop.rows()).toMatchObject([{ price: 2 }, { price: 300 }]);
  });
});
