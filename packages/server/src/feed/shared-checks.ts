import { setImmediate as nextTurn } from "node:timers/promises";
import { ensure, IfmatchError } from "#protocol";
import { type Database, LogGap, type LogPosition } from "../store/store.js";
import { type Audience, touchedSince } from "./touched.js";

/** The audiences that were asked about from one position, each under its key. */
type Asked = Map<unknown, Audience>;

/** What one round has found. */
interface Findings {
  /** Every write up to here was looked at. */
  position: LogPosition;
  readonly touched: Set<Audience>;
  readonly failures: Map<Audience, unknown>;
}

interface Round {
  readonly asked: Map<LogPosition, Asked>;
  readonly findings: Promise<Findings>;
}

/** An audience, with a key that equal audiences share. Without one it is checked by itself. */
export interface Question extends Audience {
  readonly key: string | undefined;
}

/**
 * Checks the log for all of a server's streams together, in rounds. A round takes the questions that came while the last
 * one ran, and checks each distinct one once. It runs as the host, so it serves only where no `onTransaction` could
 * change the answer. All its streams go on from the same position, which lets them share the next round too.
 */
export class SharedChecks {
  #next: Round | undefined;
  #running: Promise<unknown> = Promise.resolve();

  constructor(private readonly database: Database) {}

  /** The questions whose audiences a write after `from` has touched, or may have. It looks later than it is called. */
  async ask(
    from: LogPosition,
    questions: readonly Question[],
  ): Promise<{ touched: Question[]; position: LogPosition }> {
    this.#next ??= this.#newRound();
    const asked = ensure(this.#next.asked, from, (): Asked => new Map());
    const audiences = questions.map((question) => ensure(asked, question.key ?? question, () => question));
    const { position, touched, failures } = await this.#next.findings;
    for (const audience of audiences) if (failures.has(audience)) throw failures.get(audience);
    return { touched: questions.filter((_, at) => touched.has(audiences[at] as Audience)), position };
  }

  #newRound(): Round {
    const asked = new Map<LogPosition, Asked>();
    const findings = this.#running.then(async () => {
      // The streams that one write has stirred all ask within this turn, unless their rules wait for something.
      await nextTurn();
      this.#next = undefined;
      return this.#run(asked);
    });
    this.#running = findings.catch(() => {});
    return { asked, findings };
  }

  async #run(asked: Round["asked"]): Promise<Findings> {
    const findings: Findings = { position: "", touched: new Set(), failures: new Map() };
    try {
      await this.database.read(function* (session) {
        for (const [from, audiences] of asked) {
          const { touched, position } = yield* touchedSince(session, from, [...audiences.values()]);
          for (const audience of touched) findings.touched.add(audience);
          findings.position = position;
        }
      });
    } catch (error) {
      if (isOutage(error)) throw error;
      // Taken first, so that it is no later than what any of the separate checks sees.
      findings.position = await this.database.read(({ log }) => log.head(), "one statement");
      for (const [from, audiences] of asked) await this.#isolate(from, [...audiences.values()], findings);
    }
    return findings;
  }

  /** Halves the audiences until those that fail are alone, so that one caller's scope or filter affects no other's stream. */
  async #isolate(from: LogPosition, audiences: readonly Audience[], findings: Findings): Promise<void> {
    try {
      const { touched } = await this.database.read((session) => touchedSince(session, from, audiences));
      for (const audience of touched) findings.touched.add(audience);
    } catch (error) {
      if (isOutage(error)) throw error;
      if (audiences.length > 1) {
        const half = audiences.length >> 1;
        for (const part of [audiences.slice(0, half), audiences.slice(half)]) await this.#isolate(from, part, findings);
      } else if (error instanceof LogGap) findings.touched.add(audiences[0] as Audience);
      else findings.failures.set(audiences[0] as Audience, error);
    }
  }
}

const isOutage = (error: unknown): boolean => error instanceof IfmatchError && error.retryable;
