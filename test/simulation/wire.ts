import assert from "node:assert/strict";
import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { errorFormatter, hostService } from "ifmatch/server";
import superjson from "superjson";
import { SECRET } from "./marks.js";

const t = initTRPC.context().create({ transformer: superjson, errorFormatter });
const page = (status) => new Response("<html>Proxy</html>", { status, headers: { "content-type": "text/html" } });

/** The real server, behind a network on which nothing moves until the simulation says so. */
export class Wire {
  /** Requests on their way to the server, and replies on their way back. */
  packets = [];
  /** While true, requests are answered at once. */
  isPerfect = false;
  counts = { requests: 0, conflicts: 0, faults: 0 };
  host;
  #router;
  #isClosed = false;
  #waiting = [];

  constructor(
    private readonly service,
    private readonly world,
    private readonly random,
    private readonly trace,
  ) {}

  async restart() {
    await this.host?.close();
    // Small pages make a pull take several requests.
    const options = { limits: { maxPageSize: this.random.pick([3, 1000]) }, onError: (error) => this.trace(error) };
    this.host = await hostService(this.service, this.world.database.store, options);
    this.#router = t.router({ world: this.host.router(t.procedure) });
  }

  /** Fails what is still on its way, and all that follows, so that no client is left waiting on a timer. */
  close() {
    this.#isClosed = true;
    for (const reject of this.#waiting) reject(new TypeError("fetch failed"));
    return this.host.close();
  }

  fetchFor(device, user) {
    return (url, { signal, ...init }) =>
      new Promise((resolve, reject) => {
        const packet = { device, user, url, init, resolve, reject };
        this.#waiting.push(reject);
        if (this.#isClosed) reject(new TypeError("fetch failed"));
        else if (this.isPerfect) this.#serve([packet]).then(() => resolve(packet.reply), this.onFault);
        else this.packets.push(packet);
      });
  }

  async #serve(packets) {
    const hidden = await Promise.all(packets.map(({ user }) => this.world.hiddenFrom(user.team)));
    const answer = async (packet, at) => {
      const { url, init, user, device } = packet;
      const req = new Request(url, init);
      const response = await fetchRequestHandler({
        endpoint: "/trpc",
        req,
        router: this.#router,
        createContext: () => ({ user }),
      });
      const text = await response.text();
      this.trace(
        `  ${device} ${new URL(url).pathname.split(".").at(-1)} ${init.body ?? ""} -> ${text}`.replace(/\\*"/g, ""),
      );
      assert(response.status < 500, `The server failed: ${text}`);
      for (const value of [SECRET, ...hidden[at]]) assert(!text.includes(value), `${device} was shown ${value}`);
      this.counts.requests++;
      if (response.status === 409) this.counts.conflicts++;
      packet.reply = new Response(text, response);
    };
    await Promise.all(packets.map(answer));
    const written = await this.world.audit(packets.map(({ device }) => device));
    if (!packets.some(({ reply }) => reply.ok)) assert.deepEqual(written, [], "A refused changeset left something");
  }

  #take() {
    // Mostly in order, so that work gets done; at times not, which delays and reorders.
    const at = this.random.chance(60) ? 0 : this.random.below(this.packets.length);
    return this.packets.splice(at, 1)[0];
  }

  /** Moves one packet, or mishandles it, `faultiness` times in a hundred. */
  async step(faultiness) {
    const packet = this.#take();
    const lost = new TypeError("fetch failed");
    const fault = this.random.chance(faultiness) && this.random.pick(["drop", "drop", "proxy", "repeat", "late"]);
    this.trace(`${fault || "deliver"} ${packet.reply ? "reply to" : "request of"} ${packet.device}`);
    if (fault) this.counts.faults++;
    const ghost = { ...packet, resolve() {}, reject() {} };
    if (fault === "drop") return packet.reject(lost);
    if (fault === "proxy") return packet.resolve(page(packet.reply ? 502 : this.random.pick([502, 413])));
    if (packet.reply) return packet.resolve(packet.reply);
    // The client gives up, or a proxy tries again, and the server gets the request some time later.
    if (fault) this.packets.push(ghost);
    if (fault === "late") return packet.reject(lost);
    const other = this.random.chance(20) ? this.packets.findIndex(({ reply }) => !reply) : -1;
    const together = [packet, ...(other < 0 ? [] : this.packets.splice(other, 1))];
    await this.#serve(together);
    this.packets.push(...together);
  }
}
