import type { TestContext } from "vitest";

// Scripts load the test helpers too, so this file takes nothing but a type from vitest.

let running: TestContext | undefined;

/** For `each-test.ts`. */
export function setRunningTest(context: TestContext | undefined): void {
  running = context;
}

/**
 * Ends the running test as skipped, with a reason that the run reports. Call it in `beforeEach` to leave out a suite or
 * a file. In a script, it throws the reason.
 */
export function leaveOutIf(condition: boolean, reason: string): void {
  if (!condition) return;
  running?.skip(reason);
  throw new Error(reason);
}
