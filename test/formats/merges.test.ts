import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { hostOn, VERSION, versionedTable } from "../guest/existing.js";
import { failureOf } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { dialects } from "../support/dialects.js";
import { releases } from "./releases.js";
import { needsServerOf } from "./versions.js";

const release = releases.find(({ name }) => name === "7e6dbcd");

describe.each(dialects)("a sum that is overtaken again and again, on 7e6dbcd's server and $name", (d) => {
  const serviceOf = (library) => {
    const fields = { version: { timestamp: true }, hits: { merge: "sum" } };
    const pages = library.defineEntity("Page", versionedTable(d, "pages", { hits: d.integer() }), { fields });
    return library.defineService("app", { pages }).rules("pages", { allow: ["update"] });
  };

  it("is merged by the client alone, stays open after five tries, and counts once", async () => {
    needsServerOf(release, d);
    const script = `create table pages (id integer primary key, hits integer, ${VERSION}); insert into pages (id, hits) values (1, 0);`;
    const app = await hostOn(d, script, serviceOf({ defineEntity, defineService }));
    const { db, close } = connect(app.address);
    onCleanup(close);
    const store = d.name === "sqlite" ? release.sqliteStore(db) : release.postgresStore(db);
    const host = await release.hostService(serviceOf(release), store, { onWarning: () => {} });
    const old = await release.listen("app", host);
    onCleanup(() => host.close().then(old.close));

    let [overtaken, asked] = [0, 0];
    const client = await app.client({
      async fetch(address, init) {
        if (String(address).includes("submit") && overtaken++ < 8) await app.sql("update pages set hits = hits + 10");
        if (String(init?.body).includes("mergeFrom")) asked++;
        return fetch(String(address).replace(app.url, old.url), init);
      },
    });
    client.pages.update((await client.pages.load()).rows[0], { hits: 1 });
    const { conflicts } = await failureOf(client.submit({ onConflict: "Merge" }));
    expect([conflicts[0].merged, asked]).toEqual([{ hits: 61 }, 5]);
    await client.submit({ onConflict: "Merge" });
    expect(await app.sql("select hits from pages")).toEqual([{ hits: 81 }]);
  });
});
