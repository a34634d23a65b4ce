import { setTimeout as sleep } from "node:timers/promises";
import { is, SQL } from "drizzle-orm";
import { type Access, ensure, IfmatchError, type Row, type WriteOperation } from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import { definitionError } from "../define/names.js";
import type { Exchange, Identity, Interceptors } from "../define/rules.js";
import { type Path, PlanFailed } from "../store/plan/plan.js";
import { type Database, type Session, unavailable } from "../store/store.js";
import type { Task } from "../store/task.js";
import { StatementTimeout } from "../store/timeout.js";
import type { Operation, Summary } from "../telemetry/telemetry.js";
import { digestOf } from "./digest.js";
import type { Settings } from "./options.js";
import { Projection } from "./projection.js";
import { combineScopes, type Scope, Scopes } from "./scopes.js";
import type { Sight, Sights } from "./sight.js";

/** A service on its database. */
export interface Runtime extends Settings {
  readonly model: ServiceModel;
  readonly database: Database;
  readonly sights: Sights;
  /** Resolves once the database is checked and installed. */
  ready(): Promise<void>;
  /** Tells live clients of this server's own commit without waiting for the next look at the log. */
  onCommit(): void;
  /** For a fault in the wiring, which every request would meet again. */
  warnOnce(message: string): void;
}

/** How interceptors reach the headers of the HTTP exchange. */
export interface HttpAccess {
  /** The request's headers, as the fetch API or Node has them. */
  readonly requestHeaders?: Headers | Readonly<Record<string, string | readonly string[] | undefined>> | undefined;
  /** Sets a header of the reply, as Node's `res.setHeader` does. */
  readonly setResponseHeader?: ((name: string, value: string) => unknown) | undefined;
}

/** What a set's `authorize` is asked about a write. */
export interface WriteQuestion {
  readonly op: WriteOperation | "action";
  readonly isRestore?: boolean;
  readonly action?: string;
  readonly key?: Row;
  readonly values?: Row;
}

const MAX_LOST_RACES = 10;

const NO_HEADERS =
  "An interceptor uses headers, and the router has none. Pass host.router(procedure, { http: (ctx) => ({ requestHeaders, setResponseHeader }) }).";

export { digestOf, type Scopes };

/** One request by one user. Each rule that depends only on the user is asked once. */
export class Call {
  /** Stands for the user's id, which clients keep on disk. Undefined if the service has no identity. */
  user: string | undefined;
  scopeVersion: string = "";
  /** What a reply has of each row, unless the request names lazy fields. Until `identify`, it has no restricted ones. */
  projection: Projection;
  /** The sets that it writes or reads, as far as that is known yet. */
  readonly sets: Set<string> = new Set();
  /** Set once it is known to be a save. */
  changeset: { readonly id: string | undefined; size?: number } | undefined;
  #userId: Identity["id"] | undefined;
  #statements = 0;
  readonly #scopes = new Map<SetModel, Promise<Scope>>();
  readonly #readable = new Map<SetModel, Promise<boolean>>();
  #requestHeaders: Headers | undefined;

  constructor(
    readonly runtime: Runtime,
    readonly ctx: unknown,
    private readonly http: HttpAccess,
  ) {
    this.projection = new Projection(runtime.sights.least);
  }

  get sight(): Sight {
    return this.projection.sight;
  }

  /** Undefined unless the service's `access` rules have answered. */
  get access(): Access | undefined {
    return this.sight === this.runtime.sights.least ? undefined : this.sight.access;
  }

  /** Finds out who the caller is, and which fields it has. */
  async identify(): Promise<void> {
    const { model, sights } = this.runtime;
    if (model.identity) await this.#askIdentity(model.name, model.identity);
    if (sights.least.access) this.projection = new Projection(await sights.of(this.ctx));
  }

  async #askIdentity(name: string, identity: NonNullable<ServiceModel["identity"]>): Promise<void> {
    const { id, scopeVersion } = (await identity({ ctx: this.ctx })) ?? {};
    if (!["string", "number", "bigint"].includes(typeof id))
      throw definitionError(`The identity of ${name} gave no "id". Return { id } for every caller.`);
    this.#userId = id;
    this.user = digestOf(`${name}:${id}`);
    this.scopeVersion = String(scopeVersion ?? "");
  }

  /** Tells the host's `onError`, with all that is known of this request. */
  report(error: unknown, committed: boolean = false): void {
    const changesetId = this.changeset?.id;
    this.runtime.onError(error, {
      committed,
      ...(changesetId !== undefined && { changesetId }),
      ...(this.#userId !== undefined && { user: this.#userId }),
      ...(this.sets.size > 0 && { sets: [...this.sets] }),
    });
  }

  /** Runs the request's work, for the host's telemetry to see if it has any. */
  observe<T>(operation: Operation, work: () => Promise<T>, summarize: (result: T) => Summary): Promise<T> {
    const { telemetry, model } = this.runtime;
    if (!telemetry) return work();
    return telemetry.observe(operation, work, summarize, () => ({
      service: model.name,
      sets: [...this.sets],
      changesetId: this.changeset?.id,
      changes: this.changeset?.size,
      statements: this.#statements,
    }));
  }

  /** Reads as this caller. `size` is as for `Database.read`. */
  read<T>(work: (session: Session) => Task<T>, size?: "one statement"): Promise<T> {
    const { database, model } = this.runtime;
    if (!size || model.onTransaction.length === 0) return database.read(this.#asCaller(work), size);
    return database.read(
      this.#asCaller(function* (session) {
        return (yield* session.together([work(session)], "last"))[0] as T;
      }),
    );
  }

  /** Writes as this caller. `work` may be run again from the start. */
  async write<T>(work: (session: Session) => Task<T>, path: Path = "careful"): Promise<T> {
    for (let losses = 1; ; losses++) {
      try {
        return await this.runtime.database.write(this.#asCaller(work), path);
      } catch (error) {
        if (error instanceof StatementTimeout) throw error.asFailureOfSave();
        // On a driver with only batches, another writer can come between the careful path's reads and its writes.
        if (!(error instanceof PlanFailed) || path === "plan") throw error;
        if (losses === MAX_LOST_RACES) throw unavailable("Other writers kept changing these rows.", undefined);
      }
      await sleep(Math.random() * 2 ** losses);
    }
  }

  #asCaller<T>(work: (session: Session) => Task<T>): (session: Session) => Task<T> {
    const hooked = this.#afterHooks(work);
    return this.runtime.telemetry ? (session) => this.#counting(session, hooked) : hooked;
  }

  *#counting<T>(session: Session, work: (session: Session) => Task<T>): Task<T> {
    try {
      return yield* work(session);
    } finally {
      this.#statements += session.statementCount;
    }
  }

  /** `work`, after the service's `onTransaction`. */
  #afterHooks<T>(work: (session: Session) => Task<T>): (session: Session) => Task<T> {
    const { ctx, runtime } = this;
    if (runtime.model.onTransaction.length === 0) return work;
    return function* (session) {
      yield* session.runHooks(
        runtime.model.onTransaction.map((hook) => (defer) => hook({ ctx, tx: session.tx, defer })),
      );
      return yield* work(session);
    };
  }

  /** The same request, for which every rule is asked anew. */
  async renewed(): Promise<Call> {
    const call = new Call(this.runtime, this.ctx, this.http);
    await call.identify();
    return call;
  }

  /** What every interceptor is handed, with its own details. */
  exchange<T extends object>(details: T): Exchange<unknown> & T {
    const { http, runtime } = this;
    // Only when an interceptor uses them, since many need no headers.
    const wired = <T>(part: T): T => {
      if (!part) runtime.warnOnce(NO_HEADERS);
      return part;
    };
    const requestHeaders = (): Headers => {
      this.#requestHeaders ??= toHeaders(wired(http.requestHeaders));
      return this.#requestHeaders;
    };
    return {
      ...details,
      ctx: this.ctx,
      get requestHeaders() {
        return requestHeaders();
      },
      setResponseHeader: (name, value) => {
        try {
          wired(http.setResponseHeader)?.call(http, name, value);
        } catch (error) {
          runtime.warnOnce(`The response header ${name} could not be set: ${(error as Error).message}`);
        }
      },
    };
  }

  /** The service's interceptors, then the set's. */
  interceptorsOf(set: SetModel): Interceptors[] {
    return [...this.runtime.model.interceptors, ...set.interceptors];
  }

  async scopeOf(set: SetModel): Promise<SQL | undefined> {
    return (await this.wholeScopeOf(set)).visible;
  }

  wholeScopeOf(set: SetModel): Promise<Scope> {
    return ensure(this.#scopes, set, async () => {
      const own = await set.rules.scope?.({ ctx: this.ctx });
      // `false`, or a plain object, must not pass for "no scope".
      if (own !== undefined && !is(own, SQL))
        throw definitionError(`The scope of ${set.name} must give Drizzle SQL, or undefined for all rows.`);
      return combineScopes(set, own, set.parent && (await this.wholeScopeOf(set.parent.set)));
    });
  }

  /** Rules may be async and a SQLite transaction may not, so scopes are worked out before it. */
  async scopesOf(sets: Iterable<SetModel>): Promise<Scopes> {
    const scopes = new Scopes();
    for (const set of sets) scopes.add(set, await this.wholeScopeOf(set));
    return scopes;
  }

  mayRead(set: SetModel): Promise<boolean> {
    return ensure(this.#readable, set, async () => {
      if (set.parent && !(await this.mayRead(set.parent.set))) return false;
      return !set.rules.authorize || (await set.rules.authorize({ ctx: this.ctx, op: "read" })) === true;
    });
  }

  /** An action is its own permission, and needs no `allow`. */
  async permits(set: SetModel, question: WriteQuestion): Promise<boolean> {
    if (question.op !== "action" && !set.description.allow.includes(question.op)) return false;
    return !set.rules.authorize || (await set.rules.authorize({ ctx: this.ctx, ...question })) === true;
  }

  async mustRead(set: SetModel): Promise<void> {
    if (await this.mayRead(set)) return;
    const message = `You may not read ${set.name}.`;
    throw new IfmatchError("FORBIDDEN", message, { issues: [{ change: null, set: set.name, field: null, message }] });
  }
}

function toHeaders(given: HttpAccess["requestHeaders"]): Headers {
  if (given && Symbol.iterator in given) return new Headers([...(given as Headers)]);
  const headers = new Headers();
  for (const [name, value] of Object.entries(given ?? {})) {
    // HTTP/2's pseudo-headers are not legal names.
    if (!name.startsWith(":")) for (const item of [value ?? []].flat()) headers.append(name, item);
  }
  return headers;
}
