import { type Access, IfmatchError, MAX_FOLLOWERS, type Reply, readMessage, type SubmitRequest } from "#protocol";
import { explain, packedFailureIn, Refusal, Superseded, Unsent } from "../net/failures.js";
import type { Procedure, Transport } from "../net/transport.js";
import { Held } from "../queue/held.js";
import type { State } from "../state/state.js";
import { Custody } from "./custody.js";
import { signIn } from "./owners.js";
import type { Persistence } from "./persistence.js";
import { RevisionWatch } from "./revision-watch.js";
import type { StatusBoard } from "./status.js";
import type { Tabs } from "./tabs.js";
import { Viewer } from "./viewer.js";

/** Joins a client's state to the server and to its storage. */
export class Link {
  /** Told of each request that succeeds. */
  onAnswer: (() => void) | undefined;
  /** The seam for restricted fields: told what each reply says of the user's access. Requests are numbered in order. */
  onAccess: ((request: number, access: Access) => void) | undefined;
  /** How many changesets may follow the first in a request. It adapts to what gets through. */
  maxFollowers: number = MAX_FOLLOWERS;
  requestCount: number = 0;
  readonly custody: Custody;
  readonly revisions: RevisionWatch;
  readonly viewer: Viewer;
  #held: Held | undefined;
  /** The latest request whose reply has said who the user is. */
  #userAsOf = 0;
  #turn: Promise<unknown> = Promise.resolve();
  /** How many submits and syncs are under way. */
  #tasks = 0;

  constructor(
    readonly state: State,
    readonly status: StatusBoard,
    readonly transport: Transport,
    readonly tabs: Tabs,
    private readonly persistence: Persistence | undefined,
  ) {
    this.custody = new Custody(state, tabs);
    this.viewer = new Viewer(state);
    this.revisions = new RevisionWatch(state, status, tabs);
  }

  get hasStorage(): boolean {
    return !!this.persistence;
  }

  /** The changesets that cannot go. */
  get held(): Held {
    this.#held = this.#held?.current ?? new Held(this.state);
    return this.#held;
  }

  async flush(): Promise<void> {
    await this.persistence?.flush();
  }

  async persist(): Promise<void> {
    await this.persistence?.persist();
  }

  async refresh(): Promise<void> {
    await this.persistence?.refresh();
  }

  async call<R extends Reply = Reply>(procedure: Procedure, body: object): Promise<R> {
    return (await this.callForText<R>(procedure, body)).reply;
  }

  async callForText<R extends Reply>(procedure: Procedure, body: object): Promise<{ reply: R; text: string }> {
    this.state.mustBeOpen();
    const number = ++this.requestCount;
    let text: unknown;
    try {
      text = await this.transport.call(procedure, this.revisions.toSend(procedure, body));
    } catch (thrown) {
      const error = explain(thrown, this.transport.pathOf(procedure));
      if (!(error instanceof Unsent)) this.status.set({ isOnline: error.code !== "NETWORK" });
      const failure = packedFailureIn(thrown);
      if (!failure) throw error;
      this.#meet(number, failure);
      if (error instanceof Refusal && error.conflicts.length > 0)
        await this.revisions.catchUp(failure, (body as SubmitRequest).id);
      throw this.revisions.readFailure(body, failure, error);
    }
    const given = readReply(text) as R;
    this.status.set({ isOnline: true });
    // A reply that says nothing of access is from a server that restricts nothing.
    this.#meet(number, { user: given.user, access: given.access ?? {} });
    const reply = this.revisions.read(procedure, given);
    const catchingUp = (procedure === "load" || procedure === "pull") && this.revisions.catchUp(reply);
    if (catchingUp) await catchingUp;
    this.onAnswer?.();
    return { reply, text: reply === given ? (text as string) : JSON.stringify(reply) };
  }

  #meet(request: number, { user, access }: Reply): void {
    if (!user && !access) return;
    this.viewer.hear(() => {
      this.#meetUser(request, user);
      if (access) this.onAccess?.(request, access);
    });
  }

  #meetUser(request: number, user: string | undefined): void {
    const { state } = this;
    if (!user) return;
    if (user !== state.ledger.user) {
      if (request < this.#userAsOf) throw new Superseded();
      state.run(() => signIn(state, user));
    }
    this.#userAsOf = Math.max(this.#userAsOf, request);
  }

  /** Resolves when the sending or pulling that has begun has ended. */
  async idle(): Promise<void> {
    await this.#turn.catch(() => {});
  }

  /** Runs a submit or a sync, and shows in the status how it ends, unless `stop` has called it off. */
  async reporting(task: () => Promise<unknown>, stop?: AbortSignal): Promise<void> {
    let error: IfmatchError | null = null;
    this.#tasks++;
    try {
      await task();
    } catch (thrown) {
      error = thrown as IfmatchError;
      throw thrown;
    } finally {
      const isLast = --this.#tasks === 0;
      this.status.set({ ...(!stop?.aborted && { error }), ...(isLast && { activity: "idle", progress: null }) });
    }
  }

  /** One tab at a time sends or pulls, and it does one or the other, on the state that the last one left. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    const run = (): Promise<T> =>
      this.tabs.inTurn(async () => {
        this.state.mustBeOpen();
        try {
          await this.refresh();
          this.revisions.onTurn?.();
          return await work();
        } finally {
          // The server's answer holds even if it cannot be written down: its receipt will give it again.
          await this.persist().catch(() => {});
        }
      });
    const result = this.#turn.then(run, run);
    this.#turn = result;
    return result;
  }
}

/** A reply that cannot be read says nothing of what the server did, so it must not pass for a refusal. */
function readReply(text: unknown): unknown {
  try {
    return readMessage(text as string);
  } catch (cause) {
    const reason = text === undefined ? "The links must have the router's transformer." : (cause as Error).message;
    throw new IfmatchError("NETWORK", `The server's reply could not be read. ${reason}`, { cause });
  }
}
