import type { Cells, Query, QueryLater } from "../../store/driver.js";
import { EarlierFailure } from "../../store/joining.js";
import type { Later, Task } from "../../store/task.js";
import type { PostgresHosted } from "./session.js";
import type { Resolved } from "./table-guard.js";
import { NeedsCare } from "./transact.js";

type Left = [resolved: Resolved, searchPath: string, role: string];

const UNDEFINED_TABLE = "42P01";
/** A WHERE is worked out before the select list. */
const PUT_ROLE_ASIDE = `select set_config('role', $1, true) where set_config('ifmatch.role', current_setting('role'), true) is not null`;
const TAKE_ROLE_AGAIN = "select set_config('role', current_setting('ifmatch.role'), true)";

/** The role and `search_path` that `onTransaction` has given a transaction, and how the host's own statements get past them. */
export class Caller {
  /** Its one row is a `Left`. Undefined if there is no such hook. */
  left: Later<Cells[]> | undefined;
  /** The same, once it is known. */
  #known: Left | undefined;

  constructor(
    private readonly hosted: PostgresHosted,
    private readonly query: Query,
    private readonly queryLater: QueryLater,
  ) {}

  /** Asks what the hooks have left. Unless it `waits`, the host's statements put any role aside, without knowing of one. */
  *look(waits: boolean): Task<void> {
    this.left = yield* this.queryLater(
      `select ${this.hosted.guard.resolving}, current_setting('search_path'), current_setting('role')`,
    );
    if (waits) this.#known = (yield* this.left())[0] as Left;
  }

  get mayHaveOtherRole(): boolean {
    return !!this.left && this.#known?.[2] !== this.hosted.setting.role;
  }

  readonly asHost: Query = (text, params) =>
    this.mayHaveOtherRole ? this.#queryInHostRole(text, params) : this.query(text, params);

  *#queryInHostRole(text: string, params: readonly unknown[] | undefined): Task<Cells[]> {
    const rows = yield* this.asHostLater(this.queryLater)(text, params);
    return yield* rows();
  }

  /** A caller's role has no rights on ifmatch's own tables, so it is put aside for each statement on those. */
  asHostLater(later: QueryLater): QueryLater {
    const { role } = this.hosted.setting;
    function* inHostRole(text: string, params: readonly unknown[] | undefined): Task<Later<Cells[]>> {
      yield* later(PUT_ROLE_ASIDE, [role]);
      const rows = yield* later(text, params);
      yield* later(TAKE_ROLE_AGAIN);
      return rows;
    }
    return (text, params) => (this.mayHaveOtherRole ? inHostRole(text, params) : later(text, params));
  }

  /** What to throw for a transaction's error. It says why if a hook's `search_path` has hidden ifmatch's own tables. */
  explain(error: unknown): unknown {
    const failure = this.hosted.driver.errorIn(error instanceof EarlierFailure ? error.error : error);
    if (!this.left || failure?.code !== UNDEFINED_TABLE || !failure.message.includes("_ifmatch_")) return error;
    if (!this.#known) return new NeedsCare("caller");
    const [resolved, searchPath] = this.#known;
    return this.hosted.guard.outOfReach(resolved, searchPath);
  }
}
