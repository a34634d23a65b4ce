import { openEditor } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { addLine, booksOn, conflictsOf, edit, loaded, rework, screenOf, storedIn } from "../documents/books.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { dialects } from "../support/dialects.js";
import { releases } from "./releases.js";
import { needsServerOf } from "./versions.js";

const release = releases.find(({ name }) => name === "7e6dbcd");

describe.each(dialects)("documents beside 7e6dbcd, on $name", (d) => {
  /** Today's server and the release's, on one database. `moveTo` sends a client's later requests to either. */
  async function start() {
    needsServerOf(release, d);
    const books = booksOn(d, { isSoft: true });
    const app = await books.start();
    const { db, close } = connect(app.address);
    onCleanup(close);
    const { service } = booksOn(d, { isSoft: true, library: release });
    const store = d.name === "sqlite" ? release.sqliteStore(db) : release.postgresStore(db);
    const host = await release.hostService(service, store, { onWarning: () => {} });
    const old = await release.listen("app", host);
    onCleanup(() => host.close().then(old.close));
    let { url } = app;
    const routed = (address, init) => fetch(String(address).replace(app.url, url), init);
    const moveTo = (server) => {
      url = server.url;
    };
    return { app, old, service, moveTo, client: await loaded(app, { fetch: routed }), other: await loaded(app) };
  }

  it("are one partial conflict on its server, which one merge settles", async () => {
    const { app, old, moveTo, client, other } = await start();
    moveTo(old);
    const editor = openEditor(client);
    edit(editor.lines, 2, { item: "Red" });
    addLine(editor, 5, "Tape");
    addLine(editor, 6, "Glue");
    await rework(other);
    const conflicts = await conflictsOf(editor);
    expect(conflicts).toMatchObject([{ set: "invoices", isPartial: true, children: { length: 3 } }]);
    conflicts[0].resolve("Merge");
    await editor.submit();
    expect((await storedIn(app)).lines).toEqual(["Pen 1", "Red 5", "Clip 1", "Tape 1", "Glue 1"]);
  });

  it("have no restore applied as anything else by its server", async () => {
    const { app, old, moveTo, client, other } = await start();
    edit(client.invoices, 1, { title: "Mine" });
    edit(client.lines, 1, { qty: 2 });
    other.invoices.remove(other.invoices.get(1));
    await other.submit();
    for (const conflict of await conflictsOf(client)) conflict.resolve("Restore");
    const stored = () =>
      Promise.all(["invoices", "lines"].map((table) => app.sql(`select * from ${table} order by id`)));
    const before = await stored();
    moveTo(old);
    const conflicts = await conflictsOf(client);
    expect(conflicts).toMatchObject(Array(2).fill({ kind: "update-delete", canRestore: false }));
    expect(() => conflicts[0].resolve("Restore")).toThrow("a server that can");
    expect(await stored()).toEqual(before);
    moveTo(app);
    await client.submit();
    expect(screenOf(client)).toMatchObject({ title: "Mine", lines: ["Pen 2", "Ink 1", "Pad 1"] });
  });

  it("let its client restore with ClientWins", async () => {
    const { app, service, other } = await start();
    const client = await (await release.clientFactory(service))({ url: app.url });
    onCleanup(() => client.close());
    await client.invoices.load();
    edit(client.invoices, 1, { title: "Mine" });
    other.invoices.remove(other.invoices.get(1));
    await other.submit();
    await client.submit({ onConflict: "ClientWins" });
    expect(await storedIn(app)).toMatchObject({ title: "Mine", lines: { length: 3 } });
  });
});
