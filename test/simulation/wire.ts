import assert from "node:assert/strict";
import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { errorFormatter, hostService } from "ifmatch/server";
import superjson from "superjson";
import { decodeValue } from "../../dist/protocol/values.js";
import { SECRET } from "./marks.js";
import { accessOfUser, COST } from "./orders.js";
import { HttpProxy } from "./proxy.js";

const t = initTRPC.context().create({ transformer: superjson, errorFormatter });
const FAULTS = { drop: 20, errorPage: 15, repeat: 10, late: 10, replay: 10, block: 1 };
const lost = () => new TypeError("fetch failed");

/** The real server, behind a network on which nothing moves until the simulation says so. */
export class Wire {
  /** Requests on their way to the server, and replies on their way back. */
  packets = [];
  /** While true, requests are answered at once. */
  isPerfect = false;
  counts = { requests: 0, conflicts: 0, faults: 0, followers: 0 };
  /** Every conflict that the server has reported. */
  conflicts = [];
  proxy;
  #host;
  #router;
  #isClosed = false;
  #waiting = [];

  constructor(
    private readonly service,
    private readonly world,
    private readonly random,
    private readonly trace,
    private readonly onFault,
  ) {
    this.proxy = new HttpProxy(random);
  }

  async restart() {
    await this.#host?.close();
    // Small pages make a pull take several requests.
    const options = { limits: { maxPageSize: this.random.pick([3, 1000]) }, onError: (error) => this.trace(error) };
    this.#host = await hostService(this.service, this.world.database.store, options);
    this.#router = t.router({ world: this.#host.router(t.procedure) });
  }

  /** Pruning forgets refused ids. It stands for weeks going by, which no submit on its way outlasts. */
  async prune() {
    this.loseSubmits();
    await this.#host.prune({ before: new Date(8e15) });
  }

  /** Fails the submits that have not reached the server. */
  loseSubmits() {
    const isOld = ({ url, reply }) => !reply && url.includes(".submit");
    for (const packet of this.packets.filter(isOld)) packet.reject(lost());
    this.packets = this.packets.filter((packet) => !isOld(packet));
  }

  /** Fails what is still on its way, and all that follows, so that no client is left waiting. */
  close() {
    this.#isClosed = true;
    for (const reject of this.#waiting) reject(lost());
    return this.#host.close();
  }

  send(device, user, url, init) {
    return new Promise((resolve, reject) => {
      const packet = { device, user, url: String(url), init, resolve, reject };
      this.#waiting.push(reject);
      if (this.#isClosed || this.proxy.blocks(packet)) reject(lost());
      else if (this.isPerfect) this.#serve([packet]).then(() => resolve(packet.reply), this.onFault);
      else this.packets.push(packet);
    });
  }

  async #serve(packets) {
    const hidden = await Promise.all(packets.map(({ user }) => this.world.hiddenFrom(user?.team ?? 0)));
    const submits = packets.filter(({ url }) => url.includes(".submit"));
    // What each changeset of a batch has written. While two requests run, their transactions cannot be told apart.
    const parts = [];
    const isAlone = packets.length === 1 && submits.length === 1;
    const devices = submits.map(({ device }) => device);
    const audit = async () => parts.push(await this.world.audit(devices, isAlone));
    const between = isAlone ? () => audit().catch(this.onFault) : undefined;
    await Promise.all(packets.map((packet, at) => this.#answer(packet, hidden[at], between)));
    await audit();
    await this.world.library?.links.served(submits);
    const written = parts.flat();
    // The first part is from before the first changeset, and the second is that changeset's.
    for (const [at, { answer, current }] of (between ? submits[0].followers : []).entries()) {
      if (answer && !current) this.counts.followers++;
      else assert.deepEqual(parts[at + 2], [], "A changeset that its batch did not apply left something");
    }
    const accepted = submits.filter(({ reply }) => reply.ok);
    if (accepted.length === 0) assert.deepEqual(written, [], "A refused changeset left something");
    if (accepted.every(({ user }) => user.isGuest)) assert.deepEqual(written, [], "A queue was sent as another user's");
  }

  async #answer(packet, hidden, beforeChangeset) {
    const { url, init, user, device } = packet;
    // A request that its client has given up still arrives. Only a stream ends with its reader.
    const { signal, ...rest } = init;
    const procedure = new URL(url).pathname.split(".").at(-1);
    const req = new Request(url, procedure === "changes" ? init : rest);
    const response = await fetchRequestHandler({
      endpoint: "/trpc",
      req,
      router: this.#router,
      createContext: () => ({ user, beforeChangeset }),
    });
    this.counts.requests++;
    const input = init.body ?? new URL(url).searchParams.get("input") ?? "";
    if (procedure === "pull" && JSON.parse(JSON.parse(input).json).cursor === "")
      this.world.history.clientSawLoss(device);
    packet.reply = response;
    if (procedure === "changes") return;

    const text = await response.text();
    this.trace(`  ${device} ${procedure} ${init.body ?? ""} -> ${text}`.replace(/\\*"/g, ""));
    assert(response.status < 500, `The server failed: ${text}`);
    for (const value of [SECRET, ...hidden]) assert(!text.includes(value), `${device} was shown ${value}`);
    assert(accessOfUser(user) !== "none" || !text.includes(COST), `A restricted field was shown to ${device}`);
    if (response.status === 409) {
      this.counts.conflicts++;
      this.conflicts.push(...decodeValue(JSON.parse(JSON.parse(text).error.json.data.ifmatch.conflicts ?? '["a"]')));
      // The undo of a soft unlink is a restore, which is an update, and may conflict.
      const link = this.conflicts.find(({ set, kind }) => set === "likes" && !kind.startsWith("update"));
      assert(!link, `A link conflicted: ${link?.kind} on ${device}`);
    }
    const reply = response.ok ? JSON.parse(JSON.parse(text).result.data.json) : {};
    packet.followers = reply.followers ?? [];
    if (url.includes(".submit"))
      Object.assign(packet, { message: JSON.parse(JSON.parse(init.body).json), answers: [reply, ...packet.followers] });
    this.proxy.remember(packet, text, response);
    packet.reply = new Response(text, response);
  }

  #take() {
    // Mostly in order, so that work gets done; at times not, which delays and reorders.
    const at = this.random.chance(60) ? 0 : this.random.below(this.packets.length);
    return this.packets.splice(at, 1)[0];
  }

  /** Moves one packet, or mishandles it, `faultiness` times in a hundred. */
  async step(faultiness) {
    const packet = this.#take();
    const fault = this.random.chance(faultiness) && this.random.weighted(FAULTS);
    this.trace(`${fault || "deliver"} ${packet.reply ? "reply to" : "request of"} ${packet.device}`);
    if (fault) this.counts.faults++;
    if (fault === "block") this.proxy.block(packet);
    if (fault === "drop" || fault === "block") return packet.reject(lost());
    if (fault === "errorPage") return packet.resolve(this.proxy.errorPage());
    const reply = packet.reply ?? (fault === "replay" && this.proxy.replay(packet));
    if (reply) return packet.resolve(reply);
    // The client gives up, or a proxy tries again, and the server gets the request some time later.
    if (fault === "late" || fault === "repeat") this.packets.push({ ...packet, resolve() {}, reject() {} });
    if (fault === "late") return packet.reject(lost());
    const other = this.random.chance(20) ? this.packets.findIndex(({ reply }) => !reply) : -1;
    const together = [packet, ...(other < 0 ? [] : this.packets.splice(other, 1))];
    await this.#serve(together);
    this.packets.push(...together);
  }
}
