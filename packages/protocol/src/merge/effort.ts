const STEPS = 1_500_000;

/** Longer texts are not compared at all. */
export const MAX_TEXT_LENGTH = 2_000_000;

/** The work that one merge or one diff may still do. It counts steps, not time, so every machine gives one answer. */
export class Effort {
  #left = STEPS;

  get isSpent(): boolean {
    return this.#left < 0;
  }

  /** False if that was more than is left. */
  spend(steps: number): boolean {
    this.#left -= steps;
    return this.#left >= 0;
  }
}
