import type { Call } from "../call/call.js";
import type { SetModel } from "../define/model.js";
import { fingerprintOf } from "../drizzle/fingerprint.js";
import { LogGap, type LogPosition } from "../store/store.js";
import type { Interest } from "./interest.js";
import { isShutOut, readableSets } from "./pull.js";
import type { Question } from "./shared-checks.js";
import { touchedSince } from "./touched.js";
import type { LogWatcher } from "./watcher.js";

/** Decides, each time that the log has moved, whether one stream's client has something to fetch. */
export class Lookout {
  /** Stands for the user, their `scopeVersion` and access, and the sets that they may read. Undefined before the first look. */
  #access: string | undefined;
  /** The client has been told of every write up to here that concerns it. */
  #position: LogPosition = "";

  constructor(
    private readonly opened: Call,
    private readonly interest: Interest,
    private readonly watcher: LogWatcher,
  ) {}

  /** When others write is also theirs to know, so the rules are asked anew each time. */
  async hasNews(): Promise<boolean> {
    const call = await this.opened.renewed();
    const sets = await readableSets(call, this.interest.roots);
    const [known, access] = [
      this.#access,
      JSON.stringify([call.user, call.scopeVersion, call.sight.mark, sets.map(({ name }) => name)]),
    ];
    if (known !== access) {
      // The client fetches after this signal, and so gets all that the watcher has seen by now.
      [this.#access, this.#position] = [access, this.watcher.position];
      // A caller who may now read nothing is not even told of that.
      return known === undefined || !(await isShutOut(call));
    }
    const roots = sets.filter((set) => !set.parent);
    if (roots.length === 0) return false;
    if (call.runtime.model.onTransaction.length > 0) return this.#checkAsCaller(call, roots);
    return (await this.#ask(await this.#questionsOn(call, roots))).length > 0;
  }

  async #ask(questions: readonly Question[]): Promise<Question[]> {
    const { touched, position } = await this.watcher.checks.ask(this.#position, questions);
    this.#position = position;
    return touched;
  }

  async #questionsOn(call: Call, roots: readonly SetModel[]): Promise<Question[]> {
    const { filters } = this.interest;
    const questions: Question[] = [];
    for (const set of roots) {
      const scope = await call.wholeScopeOf(set);
      const rows = scope.access ? fingerprintOf(scope.access) : "all";
      const key = rows && `${set.name} ${filters.digests[set.name]} ${rows}`;
      questions.push({ set, scope, where: filters.of(set), key });
    }
    return questions;
  }

  /**
   * After `onTransaction`, the same SQL can give each caller other rows, through policies, a role or a setting. So the
   * streams share only the question of which sets were written, and each looks at those rows in a transaction of its own.
   */
  async #checkAsCaller(call: Call, roots: readonly SetModel[]): Promise<boolean> {
    const from = this.#position;
    const written = await this.#ask(roots.map((set) => ({ set, scope: undefined, where: [], key: set.name })));
    if (written.length === 0) return false;
    const audiences = await this.#questionsOn(
      call,
      written.map(({ set }) => set),
    );
    try {
      return (await call.read((session) => touchedSince(session, from, audiences))).touched.size > 0;
    } catch (error) {
      if (error instanceof LogGap) return true;
      throw error;
    }
  }
}
