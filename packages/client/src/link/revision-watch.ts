import {
  FIRST_REVISION,
  type IfmatchError,
  markOf,
  type PackedFailure,
  type Reply,
  type SubmitRequest,
} from "#protocol";
import { Refusal, Unsent } from "../net/failures.js";
import type { Procedure } from "../net/transport.js";
import { markConflict, markRows } from "../revisions/foreign-rows.js";
import { MissingFields } from "../revisions/missing-fields.js";
import type { State } from "../state/state.js";
import type { StatusBoard } from "./status.js";
import type { Tabs } from "./tabs.js";

/** What a request and its reply need when the server may be of another schema than this client. */
export class RevisionWatch {
  /**
   * The seam for a client after the first revision: called when a server of that same revision has sent rows, or has
   * refused the changeset with this id over a conflict. The caller waits for it.
   */
  onSameRevision: ((conflicted?: string) => Promise<void>) | undefined;
  /** The same client's seam for when this tab's turn to send or pull begins. */
  onTurn: (() => void) | undefined;
  /** As the latest reply gave it, to this tab or another. */
  #server: number = FIRST_REVISION;
  readonly #own: number;
  readonly #missing: MissingFields;

  constructor(
    private readonly state: State,
    private readonly status: StatusBoard,
    private readonly tabs: Tabs,
  ) {
    this.#own = state.service.revision ?? FIRST_REVISION;
    this.#missing = new MissingFields(state.sets);
    // Another tab may be of another revision, so each works out for itself whether it is outdated.
    tabs.listen({
      onMessage: (message) => {
        if (message === "hello" && this.#server > FIRST_REVISION) tabs.tell(`revision ${this.#server}`);
        if (typeof message === "string" && message.startsWith("revision ")) this.#note(Number(message.split(" ")[1]));
      },
    });
  }

  toSend(procedure: Procedure, body: object): object {
    if (procedure === "pull") return { ...body, revision: markOf(this.#own) };
    const { id, ...rest } = body as Partial<SubmitRequest>;
    return procedure === "submit" && rest.revision ? { revisedId: id, ...rest } : body;
  }

  /** The same reply, if the server is of this client's revision. */
  read<R extends Reply>(procedure: Procedure, given: R): R {
    const revision = this.#hear(given);
    const reply = revision === this.#own ? given : markRows(this.state.sets, revision, given);
    if (procedure !== "load" && procedure !== "pull") return reply;
    this.#missing.look(reply as object, revision > this.#own);
    if (this.status.mismatch !== this.#missing.error) {
      this.status.mismatch = this.#missing.error;
      this.state.tell();
    }
    return reply;
  }

  /** What to throw for a `failure` that the service raised. */
  readFailure(body: Partial<SubmitRequest>, failure: PackedFailure, error: IfmatchError): IfmatchError {
    const revision = this.#hear(failure);
    if (error instanceof Refusal) {
      if (revision === this.#own) return error;
      const { sets } = this.state;
      const conflicts = error.conflicts.map((each) => markConflict(sets, revision, each));
      return Object.assign(error, { conflicts, documents: markRows(sets, revision, error.documents) });
    }
    // A released server finds no id in the request, and a later one says that it is not ready.
    const isTurnedAway = error.code === "BAD_REQUEST" || error.code === "SERVICE_UNAVAILABLE";
    if (!isTurnedAway || !body.changes || (body.revision ?? FIRST_REVISION) <= revision) return error;
    const message = `These edits are of revision ${body.revision}, and the server has ${revision}. They wait for a newer server.`;
    return new Unsent("SERVICE_UNAVAILABLE", message, { cause: error });
  }

  /** Undefined if there is nothing to wait for. */
  catchUp({ revision }: Reply, conflicted?: string): Promise<void> | undefined {
    return revision === this.#own ? this.onSameRevision?.(conflicted) : undefined;
  }

  #hear({ revision = FIRST_REVISION }: Reply): number {
    if (revision !== this.#server) this.tabs.tell(`revision ${revision}`);
    this.#note(revision);
    return revision;
  }

  #note(revision: number): void {
    this.#server = revision;
    this.status.set({ isOutdated: revision > this.#own }, false);
  }
}
