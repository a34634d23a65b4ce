import type { Row } from "#protocol";
import type { Runtime } from "../../call/call.js";
import { textOfFragment } from "../../drizzle/fingerprint.js";
import { isSql } from "../../drizzle/fragments.js";
import { isNewKey } from "../../store/plan/plan.js";
import { tokensOf } from "../../store/sql-tokens.js";
import type { HandlerUse, Session } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { WriteWatch } from "../../store/watch.js";

/**
 * | State      | Side effects                                         | It is entered when                                    |
 * | ---------- | ---------------------------------------------------- | ----------------------------------------------------- |
 * | `off`      | There are none                                       | At first                                              |
 * | `deferred` | Are not expected. A plan guards that there are none. | A plan has a deferred statement on some other table   |
 * | `paused`   | The same, and the save's own writes are not noted    | Those writes follow such a statement                  |
 * | `on`       | Are looked for, and told                             | The database, or any other statement, may cause some  |
 */
type State = "off" | "deferred" | "paused" | "on";

/** Words before a bracket that are no function, or one that is known to write no row. */
const HARMLESS =
  /^(now|clock_timestamp|coalesce|nullif|greatest|least|lower|upper|trim|round|cast|gen_random_uuid|nextval|and|or|not|in|when|then|else)$/i;

function callsUnknownFunction(value: unknown): boolean {
  if (!isSql(value) || isNewKey(value)) return false;
  const tokens = tokensOf(textOfFragment(value), "postgres");
  return tokens.some((token, at) => tokens[at + 1] === "(" && /^[\w"]/.test(token) && !HARMLESS.test(token));
}

/** Runs the watch for side effects, and only from when there can be any. A handler that runs no statement costs none. */
export class Watching {
  #state: State = "off";
  /** Undefined if the database lacks what it needs. */
  readonly #watch: WriteWatch | undefined;
  /** It was on before the first write. */
  isThroughout: boolean = false;

  constructor(
    private readonly session: Session,
    private readonly runtime: Pick<Runtime, "model" | "database">,
    mayWatch: boolean,
  ) {
    this.#watch = mayWatch ? session.watch : undefined;
  }

  get isOn(): boolean {
    return this.#state === "on";
  }

  /** Something besides the save's own statements may have written. */
  get hasBegun(): boolean {
    return this.#state !== "off";
  }

  /** Undefined until it has begun. */
  get watch(): WriteWatch | undefined {
    return this.hasBegun ? this.#watch : undefined;
  }

  watchThroughout(): Task<void> {
    this.isThroughout = true;
    return this.#enter("on");
  }

  /** On a synchronous driver a handler can also write through the application's own `db`, and a watch costs no round trip. */
  *beforeHandler(): Task<void> {
    if (!this.runtime.database.isDistant) yield* this.#enter("on");
  }

  /** On PostgreSQL, a function in the SQL that a handler has set may write. */
  *beforeValues(values: Row): Task<void> {
    if (this.runtime.model.dialect === "postgres" && Object.values(values).some(callsUnknownFunction))
      yield* this.#enter("on");
  }

  beforeHandlerStatement(use: HandlerUse): Task<void> {
    const { plan } = this.session;
    const sets = [...this.runtime.model.sets.values()];
    const isOnSet = use.kind === "deferred" && sets.some(({ entity }) => entity.name === use.target);
    const mayStayInPlan = use.kind === "deferred" && plan && (plan.onlyBatches || !isOnSet);
    return this.#enter(mayStayInPlan ? "deferred" : "on");
  }

  *beforeOwnWrite(): Task<void> {
    if (this.#state !== "deferred") return;
    this.#state = "paused";
    if (this.#watch) yield* this.#watch.pause();
  }

  *#enter(state: "deferred" | "on"): Task<void> {
    const before = this.#state;
    if (before === "on") return;
    this.#state = state;
    if (this.#watch && before !== "deferred") yield* before === "off" ? this.#watch.start() : this.#watch.resume();
  }
}
