import { getTableName } from "drizzle-orm";
import type { ServiceModel } from "../../define/model.js";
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

/** Runs the watch for side effects, and only from when there can be any. A handler that runs no statement costs none. */
export class Watching {
  #state: State = "off";
  /** Undefined if the database lacks what it needs. */
  readonly #watch: WriteWatch | undefined;
  /** It was on before the first write. */
  isThroughout: boolean = false;

  constructor(
    private readonly session: Session,
    private readonly model: ServiceModel,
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

  beforeHandlerStatement(use: HandlerUse): Task<void> {
    const { plan } = this.session;
    const table = use.kind === "deferred" && use.table && getTableName(use.table);
    const isOnSet = [...this.model.sets.values()].some(({ entity }) => entity.name === table);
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
