/** A `fetch` for one client that records its traffic and fails on request. The requests themselves are real. */
export class Network {
  isOffline = false;
  /** `{ procedure, method, sent, received }` for each request, with both bodies as text. */
  log = [];
  /** How many requests are waiting for their replies. A stream is answered when it opens. */
  unanswered = 0;
  #plans = [];

  fetch = async (url, init = {}) => {
    if (this.isOffline) throw new TypeError("fetch failed");
    const { pathname, searchParams } = new URL(url);
    const procedure = pathname.split(".").at(-1);
    const entry = { procedure, method: init.method ?? "GET", sent: init.body ?? searchParams.get("input") ?? "" };
    this.log.push(entry);
    const send = async () => {
      const response = await fetch(url, init);
      if (response.headers.get("content-type")?.includes("event-stream")) return response;
      entry.received = await response.text();
      return new Response(entry.received, response);
    };
    const at = this.#plans.findIndex((plan) => procedure.startsWith(plan.procedure));
    this.unanswered++;
    try {
      return await (at < 0 ? send() : this.#plans.splice(at, 1)[0].handle(send));
    } finally {
      this.unanswered--;
    }
  };

  /** Hands the next call of a procedure to `handle`, which gets a function that really sends it. */
  once(procedure, handle) {
    this.#plans.push({ procedure, handle });
  }

  /** The server does the work of the next call, and the client never hears of it. */
  dropReply(procedure) {
    this.once(procedure, async (send) => {
      await send();
      throw new TypeError("fetch failed");
    });
  }

  /** Keeps the next call's reply back. `answered` resolves when the server has given it. */
  holdReply(procedure) {
    const [answered, released] = [deferred(), deferred()];
    this.once(procedure, async (send) => {
      const response = await send();
      answered.resolve();
      await released.promise;
      return response;
    });
    return { answered: answered.promise, release: released.resolve };
  }

  /** The packed messages that were sent to a procedure. */
  messages(procedure) {
    return this.log
      .filter((entry) => entry.procedure === procedure)
      .map(({ sent }) => JSON.parse(JSON.parse(sent).json));
  }
}

export function deferred() {
  let resolve = () => {};
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
