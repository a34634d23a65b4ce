import { literal } from "../../drizzle/fragments.js";
import type { DatabaseError } from "../driver.js";
import type { Refusal } from "./plan.js";

const MARK = "ifmatch-guard";

/** The dialect's SQL that is true if `test` is, and otherwise fails with `message`, which is SQL, in its error. */
export type Raise = (test: string, message: string) => string;

/** What became of a plan, by its error. */
export type GuardFailure = { readonly kind: "stale" } | { readonly kind: "refused"; readonly error: Error };

/** Makes one plan's guards, and knows them again in an error. They need no function or trigger to be installed. */
export class Guards {
  readonly #refusals: Refusal[] = [];

  constructor(private readonly raise: Raise) {}

  /** SQL that is true, or fails. A guard with no refusal fails only if someone else has written. `at` is SQL. */
  holds(test: string, refusal?: Refusal, at: string = "0"): string {
    if (!refusal) return this.raise(test, literal(`${MARK}: not as expected`));
    return this.raise(test, `${literal(`${MARK}:${this.#refusals.push(refusal) - 1}:`)} || ${at}`);
  }

  /** Undefined if the error is not a guard's. */
  failureIn({ message }: DatabaseError): GuardFailure | undefined {
    const [isGuard, index, at] = new RegExp(`${MARK}:(?:(\\d+):(\\d+))?`).exec(message) ?? [];
    if (!isGuard) return undefined;
    const refusal = this.#refusals[Number(index)];
    return refusal ? { kind: "refused", error: refusal(Number(at)) } : { kind: "stale" };
  }
}
