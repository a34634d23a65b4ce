/** Takes the place of the process's timers and of its time, which then pass only when the simulation says so. */
export class Clock {
  #elapsed = 0;
  #timers = new Set();

  /** `random` gives the jitter of retries. The result puts the real ones back. */
  install(random) {
    const start = Date.now();
    const { clearTimeout: clearReal } = globalThis;
    const clear = (timer) => this.#timers.delete(timer) || clearReal(timer);
    const standIns = [
      [globalThis, "setTimeout", (run, delay, ...input) => this.#add(() => run(...input), delay, false)],
      [globalThis, "setInterval", (run, delay) => this.#add(run, delay, true)],
      [globalThis, "clearTimeout", clear],
      [globalThis, "clearInterval", clear],
      [Date, "now", () => start + this.#elapsed],
      [performance, "now", () => this.#elapsed],
      [Math, "random", () => random.below(2 ** 32) / 2 ** 32],
    ];
    const real = standIns.map(([owner, name]) => [owner, name, owner[name]]);
    const put = (members) => {
      for (const [owner, name, value] of members) owner[name] = value;
    };
    put(standIns);
    return () => put(real);
  }

  #add(run, delay = 0, repeats) {
    const timer = { run, delay, repeats, due: this.#elapsed + delay, ref: () => timer, unref: () => timer };
    this.#timers.add(timer);
    return timer;
  }

  /** Jumps ahead, as a machine does that has slept: each timer that is then due fires once. */
  advance(milliseconds) {
    this.#elapsed += milliseconds;
    const due = [...this.#timers].filter((timer) => timer.due <= this.#elapsed).sort((a, b) => a.due - b.due);
    for (const timer of due) {
      if (!this.#timers.has(timer)) continue;
      if (timer.repeats) timer.due = this.#elapsed + timer.delay;
      else this.#timers.delete(timer);
      timer.run();
    }
  }
}
