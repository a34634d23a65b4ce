import { setImmediate as nextTurn } from "node:timers/promises";
import { ensure, IfmatchError } from "#protocol";
import type { Runtime } from "../call/call.js";
import type { LogPosition } from "../store/store.js";
import { type Gathered, gatherTogether, type Pulled } from "./gather.js";

/** They divide one page's bytes between them. */
const MOST_MEMBERS = 50;

interface Convoy {
  readonly members: Pulled[];
  readonly replies: Promise<Map<Pulled, Gathered> | undefined>;
}

/**
 * Lets different audiences share a transaction and its read of the log. A convoy has the pulls that come in one turn of
 * the event loop from one position, and begins after the last of them came. Each has statements of its own for its rows.
 */
export class Convoys {
  readonly #forming = new Map<string, Convoy>();

  constructor(private readonly runtime: Pick<Runtime, "database" | "limits">) {}

  /** Undefined if the pull must read by itself after all. Pulls of one `form` differ only in their scopes' values. */
  async join(form: string, position: LogPosition, pulled: Pulled): Promise<Gathered | undefined> {
    const key = form + position;
    const convoy = ensure(this.#forming, key, () => this.#form(key, position));
    if (convoy.members.push(pulled) === MOST_MEMBERS) this.#forming.delete(key);
    return (await convoy.replies)?.get(pulled);
  }

  #form(key: string, position: LogPosition): Convoy {
    const members: Pulled[] = [];
    const replies = nextTurn().then(() => {
      if (this.#forming.get(key)?.members === members) this.#forming.delete(key);
      return members.length > 1 ? this.#read(members, position) : undefined;
    });
    return { members, replies };
  }

  async #read(members: readonly Pulled[], position: LogPosition): Convoy["replies"] {
    const { database, limits } = this.runtime;
    try {
      return await database.read((session) => gatherTogether(session, limits, members, position));
    } catch (error) {
      if (error instanceof IfmatchError && error.retryable) throw error;
      // One caller's scope or rows may be at fault, which must not fail another's pull.
      return undefined;
    }
  }
}
