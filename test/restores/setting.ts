import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect } from "vitest";
import { onCleanup } from "../support/cleanup.js";

/** A client's `fetch` that sends each request to the host that `next()` gives. `downloads` counts those that began. */
export function balancer(first, next = () => first) {
  const line = {
    downloads: 0,
    async fetch(url, init) {
      const response = await fetch(String(url).replace(first.url, (await next(String(url))).url), init);
      if (String(url).includes(".pull") && /reset\\*":true/.test(await response.clone().text())) line.downloads++;
      return response;
    },
  };
  return line;
}

export async function expectConverged(client, sql, message?) {
  const stored = await sql("select id, body, version from notes order by id");
  const cached = client.notes.list({ orderBy: { id: "asc" } }).map(({ id, body, version }) => ({ id, body, version }));
  expect(cached, message).toEqual(stored);
}

/** Stands between a pool and the PostgreSQL server at `address`, as a virtual address or a load balancer does. */
export async function proxyTo(address) {
  const target = new URL(address);
  const pairs = new Set();
  let isDeaf = false;
  const server = createServer((near) => {
    const far = connect(Number(target.port), target.hostname);
    const pair = { near, far, isSilent: isDeaf };
    pairs.add(pair);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on("data", (bytes) => (pair.isSilent ? server.emit("swallowed") : to.write(bytes)));
      from.on("error", () => {}).on("close", () => pair.isSilent || to.destroy());
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const cut = () => {
    for (const { near, far } of pairs) for (const socket of [near, far]) socket.destroy();
  };
  onCleanup(() => {
    cut();
    server.close();
  });
  const url = new URL(address);
  url.host = `127.0.0.1:${server.address().port}`;
  return {
    url: url.href,
    cut,
    /** The open connections carry nothing more, and are never closed. */
    silence({ newOnesToo = false } = {}) {
      isDeaf = newOnesToo;
      for (const pair of pairs) {
        pair.isSilent = true;
        pair.far.destroy();
      }
    },
    nextSwallowed: () => once(server, "swallowed"),
    recover() {
      isDeaf = false;
      cut();
    },
    /** The open connections are lost, and new ones reach another server. */
    moveTo(other) {
      target.port = new URL(other).port;
      cut();
    },
  };
}
