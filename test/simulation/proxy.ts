const STATUSES = [400, 401, 403, 404, 405, 407, 408, 409, 410, 413, 414, 418, 429, 431, 500, 501, 502, 503, 504];

/** The ids of the changesets whose changes a request carries. A withdrawal carries none. */
function changesetsIn({ url, init }) {
  const message = url.includes(".submit") && JSON.parse(JSON.parse(init.body).json);
  return message?.changes ? [message, ...(message.followers ?? [])].map(({ id }) => id) : [];
}

/** What stands between the clients and the server, and has ideas of its own. */
export class HttpProxy {
  /** The first reply to each GET of each device, whatever its headers said. */
  #replies = new Map();
  /** Changesets that can never be delivered, as when a 413 without CORS headers makes `fetch` throw, and their devices. */
  #blocked = new Map();

  constructor(private readonly random) {}

  errorPage() {
    const status = this.random.pick(STATUSES);
    const headers = { "content-type": "text/html", ...(this.random.chance(20) && { "retry-after": "20" }) };
    return new Response("<html>Proxy</html>", { status, headers });
  }

  remember({ device, url, init }, text, response) {
    const address = `${device} ${url}`;
    if (init.method === "GET" && response.ok && !this.#replies.has(address))
      this.#replies.set(address, [text, response]);
  }

  /** Undefined if it has seen no such request. */
  replay({ device, url, init }) {
    const reply = init.method === "GET" ? this.#replies.get(`${device} ${url}`) : undefined;
    return reply && new Response(...reply);
  }

  block(packet) {
    const id = changesetsIn(packet).at(-1);
    if (id) this.#blocked.set(id, packet.device);
  }

  blocks(packet) {
    return this.#blocked.size > 0 && changesetsIn(packet).some((id) => this.#blocked.has(id));
  }

  hasBlocked(device) {
    return [...this.#blocked.values()].includes(device);
  }
}
