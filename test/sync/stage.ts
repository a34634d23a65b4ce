import { vi } from "vitest";
import { helpdesk } from "../client/desk.js";
import { onCleanup } from "../support/cleanup.js";
import { sqlite } from "../support/dialects.js";
import { clientFactory } from "../support/generated.js";

const NO_ROWS = { layouts: [], rows: [] };
const REPLIES = {
  pull: { rows: NO_ROWS, cursor: "0", reset: false, done: true },
  load: { rows: NO_ROWS, included: NO_ROWS, next: null },
  poll: { server: "only", state: "0" },
};

/** A server that has no rows, and needs no socket, so that its clients can run on a fake clock. */
class Server {
  /** `{ procedure, at }` for each request. */
  requests = [];
  /** The open streams. */
  streams = new Set();
  user = undefined;
  /** May give a response in the server's place. */
  proxy = (_procedure, _init) => undefined;

  fetch = async (url, init) => {
    const procedure = new URL(url).pathname.split(".").at(-1);
    this.requests.push({ procedure, at: Date.now() });
    const response = this.proxy(procedure, init);
    if (response) return response;
    if (procedure === "changes") return this.#stream();
    return Response.json({
      result: { data: { json: JSON.stringify({ v: 1, user: this.user, ...REPLIES[procedure] }) } },
    });
  };

  #stream() {
    let controller: ReadableStreamDefaultController;
    const write = (text) => controller.enqueue(new TextEncoder().encode(text));
    const heartbeat = setInterval(() => write('data: {"json":false}\n\n\n'), 20_000);
    const forget = () => {
      clearInterval(heartbeat);
      this.streams.delete(stream);
    };
    const stream = {
      end(text = "event: return\ndata: \n\n\n") {
        write(text);
        controller.close();
        forget();
      },
    };
    const start = (given) => {
      controller = given;
      write('event: connected\ndata: {}\n\n\ndata: {"json":true}\n\n\n');
    };
    this.streams.add(stream);
    const headers = { "content-type": "text/event-stream" };
    return new Response(new ReadableStream({ start, cancel: forget }), { headers });
  }

  times(procedure) {
    return this.requests.filter((each) => each.procedure === procedure).map(({ at }) => at);
  }
}

/** BroadcastChannel without the event loop. */
function channels() {
  const open = new Set();
  return class {
    constructor(readonly name) {
      open.add(this);
    }

    postMessage(data) {
      for (const other of open)
        if (other !== this && other.name === this.name) queueMicrotask(() => other.onmessage({ data }));
    }

    close() {
      open.delete(this);
    }
  };
}

/** Clients of one such server, on a fake clock and with no jitter. */
export async function stage() {
  const create = await clientFactory(helpdesk(sqlite).synced);
  vi.useFakeTimers({ now: 0, toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date"] });
  vi.stubGlobal("BroadcastChannel", channels());
  const random = vi.spyOn(Math, "random").mockReturnValue(1);
  onCleanup(() => {
    random.mockRestore();
    vi.unstubAllGlobals();
    vi.useRealTimers();
  });
  const server = new Server();
  const pass = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);
  async function running(options = {}) {
    const desk = await create({ url: "http://127.0.0.1/trpc", fetch: server.fetch, ...options });
    onCleanup(() => desk.close());
    desk.startSync();
    await pass();
    return desk;
  }
  return { server, pass, running };
}
