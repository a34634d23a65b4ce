import { describe, expect, it } from "vitest";
import { openService, versionedTable } from "../guest/existing.js";
import { series } from "../server/changes.js";
import { serve, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { balancer } from "./setting.js";

describe.each(dialects)("two releases that are one optional field apart, on $name", (d) => {
  it("end a download that they answer in turn, and the newer one then brings the field", async () => {
    const before = versionedTable(d, "notes", { body: d.text() });
    const notes = versionedTable(d, "notes", { body: d.text(), tag: d.text() });
    const host = { limits: { maxPageSize: 2 } };
    const seed = `${series(9)} insert into notes (id, body, tag) select i, 'body', 'tag' from n`;
    const newer = await startApp(d, { notes }, openService({ notes }).sync(), { host, seed });
    const older = await serve(openService({ notes: before }).sync(), newer.store, { host });
    let [hosts, requests] = [[newer, older], 0];
    const line = balancer(newer, () => {
      if (++requests > 40) throw new Error("The download does not end.");
      return hosts[requests % hosts.length];
    });
    const client = await newer.client({ fetch: line.fetch });
    await client.sync();
    expect(client.notes.list()).toHaveLength(9);

    hosts = [newer];
    await client.sync();
    expect(client.notes.list().map(({ tag }) => tag)).toEqual(Array(9).fill("tag"));
  });
});
