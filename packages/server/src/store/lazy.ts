import { requestsMayShareWork } from "./shared-work.js";

/**
 * A value that takes I/O to make, and is made when it is first needed. If that fails, the next use tries again. Where
 * requests may not share work, each makes its own until one has it.
 */
export class Lazy<T> {
  #making: Promise<T> | undefined;
  #made: T | undefined;

  constructor(
    private readonly make: () => Promise<T>,
    /** For a value that was made in vain, since another request was first. */
    private readonly discard: (value: T) => unknown = () => {},
  ) {}

  /** Undefined until it is made. */
  get value(): T | undefined {
    return this.#made;
  }

  async get(): Promise<T> {
    if (this.#made !== undefined) return this.#made;
    const value = await (requestsMayShareWork ? this.#makeOnce() : this.make());
    this.#made ??= value;
    if (this.#made !== value) await this.discard(value);
    return this.#made;
  }

  /** The value, if it is made or being made. It begins nothing. */
  async ifBegun(): Promise<T | undefined> {
    return this.#made ?? this.#making?.catch(() => undefined);
  }

  #makeOnce(): Promise<T> {
    this.#making ??= this.make().catch((error: unknown) => {
      this.#making = undefined;
      throw error;
    });
    return this.#making;
  }
}
