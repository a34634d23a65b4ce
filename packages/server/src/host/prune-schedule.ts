/** Soon, since a server that is often redeployed may never be an hour old. */
const FIRST_PRUNE_MS = 300_000;
const PRUNE_EVERY_MS = 3_600_000;

// Registered, because each hot reload brings a new copy of this module.
const TIMERS: unique symbol = Symbol.for("ifmatch.pruning");

/** By a service's name, what stops the timer of its newest host. */
function timerStoppers(): Map<string, () => void> {
  const shared = globalThis as { [TIMERS]?: Map<string, () => void> };
  shared[TIMERS] ??= new Map();
  return shared[TIMERS];
}

/**
 * Prunes every hour. Only a service's newest host keeps a timer for that, so those that hot reloads leave behind keep
 * nothing alive. An older one that is still in use, as on another tenant's database, prunes after a call when it is due.
 */
export class PruneSchedule {
  #dueAt = Number.POSITIVE_INFINITY;
  #timer: NodeJS.Timeout | undefined;
  #pruning: Promise<unknown> | undefined;

  constructor(
    private readonly service: string,
    /** It must not reject. */
    private readonly prune: () => Promise<unknown>,
  ) {}

  start(): void {
    timerStoppers().get(this.service)?.();
    timerStoppers().set(this.service, this.#stopTimer);
    this.#waitFor(FIRST_PRUNE_MS);
  }

  onCall(): void {
    if (performance.now() >= this.#dueAt) this.#run();
  }

  async stop(): Promise<void> {
    this.#dueAt = Number.POSITIVE_INFINITY;
    this.#stopTimer();
    if (this.#isNewest) timerStoppers().delete(this.service);
    await this.#pruning;
  }

  get #isNewest(): boolean {
    return timerStoppers().get(this.service) === this.#stopTimer;
  }

  readonly #stopTimer = (): void => clearTimeout(this.#timer);

  #waitFor(delay: number): void {
    this.#dueAt = performance.now() + delay;
    this.#stopTimer();
    if (this.#isNewest) this.#timer = setTimeout(() => this.#run(), delay).unref();
  }

  #run(): void {
    this.#waitFor(PRUNE_EVERY_MS);
    this.#pruning = this.prune();
  }
}
