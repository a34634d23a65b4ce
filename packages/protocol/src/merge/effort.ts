const STEPS = 1_500_000;

/** Longer texts are not compared at all. */
export const MAX_TEXT_LENGTH = 2_000_000;

/** The work that one merge or one diff may still do. It counts steps, not time, so every machine gives one answer. */
export class Effort {
  #steps = 0;

  /** All that have been asked for. Work that stops when it is refused ends with few more than the limit. */
  get steps(): number {
    return this.#steps;
  }

  get isSpent(): boolean {
    return this.#steps > STEPS;
  }

  /** False if that was more than is left. */
  spend(steps: number): boolean {
    this.#steps += steps;
    return !this.isSpent;
  }
}
