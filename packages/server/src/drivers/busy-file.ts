import { setImmediate as afterOtherWork, setTimeout as sleep } from "node:timers/promises";
import { Gate } from "../store/gate.js";

// SQLite waits for another process's lock by sleeping in the thread that called it, which on a synchronous driver is the
// server's only one. So a transaction runs with that wait turned off. If it finds the file locked, it is tried again
// between other requests, for as long as the application's own busy timeout.

const LONGEST_PAUSE_MS = 25;
/** While SQLite waits for readers to finish, it keeps new ones out. Without that moment, they could starve a writer. */
const WAIT_FOR_READERS_MS = 2;

/** A connection's `pragma busy_timeout`, in milliseconds. */
export interface BusyTimeout {
  get(): number;
  set(milliseconds: number): void;
}

/** What the tries of one transaction have found out. */
export interface Findings {
  /**
   * Outside WAL mode, readers have kept it from committing. Its next try must lock them out as it begins, so that its
   * work is not done again and again.
   */
  hasMetReaders: boolean;
}

/** Runs one connection's transactions, and waits for the file without stopping the process. */
export class BusyFile {
  /** Only the first in line tries again, so a hundred waiting requests cost no more than one. */
  readonly #line = new Gate(1);

  constructor(
    private readonly timeout: BusyTimeout,
    private readonly isBusy: (error: unknown) => boolean,
  ) {}

  /** `checkUsable` is called before each try, since the application has the connection between them. */
  async run<T>(checkUsable: () => void, transaction: (findings: Findings) => T): Promise<T> {
    const findings: Findings = { hasMetReaders: false };
    const start = performance.now();
    let leave: (() => void) | undefined;
    try {
      for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
        checkUsable();
        const own = this.timeout.get();
        try {
          return this.#withTimeout(findings.hasMetReaders ? WAIT_FOR_READERS_MS : 0, own, () => transaction(findings));
        } catch (error) {
          const left = start + own - performance.now();
          if (!this.isBusy(error) || left <= 0) throw error;
          if (leave) await sleep(pause);
          else leave = await this.#line.enter(left).then(afterOtherWork);
        }
      }
    } finally {
      leave?.();
    }
  }

  /** Nothing else runs meanwhile, so the application's queries never meet any timeout but their own. */
  #withTimeout<T>(wanted: number, own: number, work: () => T): T {
    if (own <= wanted) return work();
    this.timeout.set(wanted);
    try {
      return work();
    } finally {
      this.timeout.set(own);
    }
  }
}
